using System.Diagnostics;
using System.Runtime.CompilerServices;
using Polyserial.Kernels.Formula;
using Polyserial.Kernels.Lanes;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Polyserial.Kernels.Simd;

/// <summary>One vector of points, on its way through the stages.</summary>
internal struct PointVector<T>
    where T : unmanaged
{
    public T Z,
        A,
        B;

    /// <summary>w, then w·p^κ, then w·p^2κ.</summary>
    public T Weight;

    /// <summary>The cell's mass, then p^κ.</summary>
    public T Power;

    /// <summary>The cell's factor, then log₂ p.</summary>
    public T Log2;
}

/// <summary>Adds one category's sums to vectors laid out by <see cref="Slot"/>.</summary>
internal readonly unsafe struct VectorSink<T>(T* sums, int category) : ISumSink<T>
    where T : unmanaged, ILane<T>
{
    private readonly T* _head = sums;
    private readonly T* _cuts = sums + (Slot.Block * category);

    [MethodImpl(AggressiveInlining)]
    public void Add(int slot, T value) => (slot < Slot.Head ? _head : _cuts)[slot] += value;
}

/// <summary>
/// The point formula as short loops. In one long loop the dependency chains outgrow the processor's window, and the
/// locals outgrow the JIT's. Each is compiled once, fully optimised, so its bits never change as the process warms up.
/// </summary>
internal static unsafe class Stages<T>
    where T : unmanaged, IVectorLane<T>
{
    private const MethodImplOptions Stage = NoInlining | AggressiveOptimization;

    [MethodImpl(Stage)]
    public static void Place(double* x, double* weights, int points, PointVector<T>* rows, Placement placement)
    {
        Debug.Assert(points % (T.IsSingle ? T.Width / 2 : T.Width) == 0, "A load takes a whole vector of doubles.");
        for (int i = 0; i < points; i += T.Width, rows++)
        {
            rows->Z = Cell<T>.Bounded(T.Load(x + i, points - i, placement.Origin, placement.Scale));
            rows->Weight = T.Load(weights + i, points - i, 0, placement.WeightScale);
        }
    }

    [MethodImpl(Stage)]
    public static void InnerCells(PointVector<T>* rows, int count, in Category category)
    {
        T beta = T.Of(category.Beta),
            middle = T.Of(category.Middle),
            halfWidth = T.Of(category.HalfWidth);
        for (PointVector<T>* row = rows, end = rows + count; row < end; row++)
        {
            Store(Cell<T>.Inner(row->Z, beta, middle, halfWidth), row);
        }
    }

    [MethodImpl(Stage)]
    public static void OuterCells(PointVector<T>* rows, int count, in Category category)
    {
        T beta = T.Of(category.Beta),
            cut = T.Of(category.Lo),
            side = T.Of(category.Side);
        for (PointVector<T>* row = rows, end = rows + count; row < end; row++)
        {
            Store(Cell<T>.Outer(row->Z, beta, cut, side), row);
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

    /// <summary>
    /// Adds the rows' sums to the sink, and leaves each weight multiplied by its power for the next call.
    /// </summary>
    [MethodImpl(Stage)]
    public static void Accumulate(
        PointVector<T>* rows,
        int count,
        in Category category,
        double kappa,
        double gamma,
        VectorSink<T> sink
    )
    {
        T slope = T.Of(gamma * category.Beta),
            lo = T.Of(gamma * category.Lo),
            hi = T.Of(gamma * category.Hi);
        T excess = T.Of(kappa - gamma);
        CategorySums<T> moments = default;
        for (PointVector<T>* row = rows, end = rows + count; row < end; row++)
        {
            T z = row->Z,
                weight = row->Weight;
            moments.Add(weight, z, T.NegMulAdd(slope, z, lo), T.NegMulAdd(slope, z, hi), row->A, row->B, excess);
            row->Weight = weight * row->Power;
        }

        moments.Emit(sink, T.Of(category.Beta), T.Of(kappa), T.Of(gamma));
    }

    /// <summary>Each slot has been summed lane by lane. This adds up its lanes, into that slot of the totals.</summary>
    [MethodImpl(Stage)]
    public static void AddLanes(T* vectors, Span<double> totals)
    {
        for (int slot = 0; slot < Slot.Head; slot++)
        {
            totals[slot] = T.Sum(vectors[slot]);
        }

        // The first and last blocks belong to the infinite cuts, and stay 0.
        for (int slot = Slot.FirstCut; slot < totals.Length - Slot.Block; slot++)
        {
            totals[slot] = T.Sum(vectors[slot]);
        }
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
