using System.Diagnostics;
using System.Runtime.Intrinsics;
using Polyserial.Kernels.Formula;

namespace Polyserial.Kernels.Simd;

/// <summary>One vector of points, on its way through the stages.</summary>
internal struct PointVector<T>
    where T : unmanaged
{
    public T Z;

    /// <summary>
    /// An inner category's middle and half width, or an outer one's cut and side; then the cell's A and B.
    /// </summary>
    public T A,
        B;

    /// <summary>w, then w·p^κ, then w·p^2κ.</summary>
    public T Weight;

    /// <summary>The cell's mass, then p^κ.</summary>
    public T Power;

    /// <summary>The cell's factor, then log₂ p.</summary>
    public T Log2;
}

/// <summary>Consecutive vectors of points in one category, with its cuts.</summary>
internal readonly record struct Piece(int Category, int Vectors, double Lo, double Hi);

/// <summary>Adds sums to vectors laid out by <see cref="Slot"/>.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly unsafe struct VectorSink<T>(T* slots) : ISumSink<T>
    where T : unmanaged, ILane<T>
{
    [MethodImpl(AggressiveInlining)]
    public void Add(int slot, T value) => slots[slot] = value + slots[slot];
}

/// <summary>
/// The point formula as short loops. In one long loop the dependency chains outgrow the processor's window, and the
/// locals outgrow the JIT's. Each is compiled once, fully optimised, so its bits never change as the process warms up.
/// </summary>
internal static unsafe class Stages<T>
    where T : unmanaged, IVectorLane<T>
{
    public const MethodImplOptions Stage = NoInlining | AggressiveOptimization;

    [MethodImpl(Stage)]
    public static void InnerCells(PointVector<T>* rows, int count, double beta)
    {
        T slope = T.Of(beta);
        for (PointVector<T>* row = rows, end = rows + count; row < end; row++)
        {
            Store(Cell<T>.Inner<Elementary<T>>(row->Z, slope, middle: row->A, halfWidth: row->B), row);
        }
    }

    [MethodImpl(Stage)]
    public static void OuterCells(PointVector<T>* rows, int count, double beta)
    {
        T slope = T.Of(beta);
        for (PointVector<T>* row = rows, end = rows + count; row < end; row++)
        {
            Store(Cell<T>.Outer(row->Z, slope, cut: row->A, side: row->B), row);
        }
    }

    [MethodImpl(Stage)]
    public static void LogDensities(PointVector<T>* rows, int count)
    {
        for (PointVector<T>* row = rows, end = rows + count; row < end; row++)
        {
            row->Log2 = Cell<T>.Log2Density(row->Power, row->Log2);
        }
    }

    /// <summary>Raises the densities to κ, and returns Σw·(p^κ − 1)/κ or Σw·p^κ.</summary>
    [MethodImpl(Stage)]
    public static T Powers(PointVector<T>* rows, int count, double kappa, bool sumsExcess)
    {
        T exponent = T.Of(kappa),
            excess = T.Of(0),
            total = T.Of(0);
        for (PointVector<T>* row = rows, end = rows + count; row < end; row++)
        {
            Power<T> power = Elementary<T>.Exp2WithExcess(exponent * row->Log2);
            T weighted = row->Weight * power.Value;
            excess = T.MulAdd(row->Weight, power.MinusOne, excess);
            total += weighted;
            row->Power = power.Value;
            row->Weight = weighted;
        }

        return sumsExcess ? excess / exponent : total;
    }

    /// <summary><see cref="Powers"/> at κ = 0, which returns Σwℓ.</summary>
    [MethodImpl(Stage)]
    public static T UnitPowers(PointVector<T>* rows, int count)
    {
        T total = T.Of(0);
        for (PointVector<T>* row = rows, end = rows + count; row < end; row++)
        {
            total = T.MulAdd(row->Weight, row->Log2, total);
            row->Power = T.Of(1);
        }

        return total * T.Of(Constants.Ln2);
    }

    /// <summary>Adds each piece's sums to the blocks of its cuts, and writes the totals that the head needs.</summary>
    [MethodImpl(Stage)]
    public static void AddCuts(
        PointVector<T>* row,
        ReadOnlySpan<Piece> pieces,
        double beta,
        double kappa,
        double gamma,
        T* sums,
        CutTotals<T>* totals
    )
    {
        T slope = T.Of(beta);
        T onOuter = T.Of(kappa);
        T onCurvature = T.Of(gamma);
        CutTotals<T> running = default;
        foreach (ref readonly Piece piece in pieces)
        {
            CutSums<T> cuts = default;
            for (PointVector<T>* end = row + piece.Vectors; row < end; row++)
            {
                cuts.Add(row->Weight, row->Z, row->A, row->B);
            }

            var sink = new VectorSink<T>(sums + (Slot.Block * piece.Category));
            running = running.Plus(cuts.Emit(sink, slope, T.Of(piece.Lo), T.Of(piece.Hi), onOuter, onCurvature));
        }

        *totals = running;
    }

    /// <summary>
    /// Adds the rows' sums to the head, and leaves each weight multiplied by its power for the next call.
    /// </summary>
    [MethodImpl(Stage)]
    public static void AddHead(
        PointVector<T>* rows,
        int count,
        double beta,
        double kappa,
        double gamma,
        T* sums,
        CutTotals<T>* totals
    )
    {
        HeadSums<T> head = default;
        for (PointVector<T>* row = rows, end = rows + count; row < end; row++)
        {
            T weight = row->Weight;
            row->Weight = weight * row->Power;
            head.Add(weight, row->Z, row->B - row->A);
        }

        head.Emit(new VectorSink<T>(sums), *totals, T.Of(beta), T.Of(kappa), T.Of(gamma));
    }

    /// <summary>Each slot has been summed lane by lane. This adds up its lanes, into that slot of the totals.</summary>
    [MethodImpl(Stage)]
    public static void AddLanes(T* vectors, int slots, Span<double> totals)
    {
        // Four at a time, which may run on into the last block.
        Debug.Assert(totals.Length == slots, "The totals are laid out as the vectors are.");
        int lastBlock = slots - Slot.Block;
        for (int slot = 0; slot < lastBlock; slot += 4)
        {
            T* four = vectors + slot;
            LaneSums<T>.Of(four[0], four[1], four[2], four[3]).CopyTo(totals[slot..]);
        }

        // The first and last blocks belong to the infinite cuts, which are no parameters.
        totals.Slice(Slot.Lo, Slot.Block).Clear();
        totals.Slice(lastBlock, Slot.Block).Clear();
    }

    [MethodImpl(AggressiveInlining)]
    private static void Store(Cell<T> cell, PointVector<T>* row)
    {
        row->Power = cell.Mass;
        row->Log2 = cell.Log2Factor;
        row->A = cell.A;
        row->B = cell.B;
    }
}
