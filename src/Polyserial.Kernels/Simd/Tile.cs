using System.Diagnostics;
using Polyserial.Kernels.Formula;

namespace Polyserial.Kernels.Simd;

/// <summary>
/// Sums points in batches that stay in the first-level cache. A batch may span categories, so that the long chains of
/// tails, logarithms and exponentials overlap even where a category has few points.
/// </summary>
internal sealed unsafe class Tile<T>
    where T : unmanaged, IVectorLane<T>
{
    private const int Capacity = 64;

    private readonly PinnedBuffer _rows = new();
    private readonly PinnedBuffer _pieces = new();
    private readonly PinnedBuffer _sums = new();
    private readonly PinnedBuffer _totals = new();

    // How far the points have been taken: so many runs, and so many points of the next.
    private int _run,
        _done;

    /// <summary>
    /// Sums with e = w·p^κ into the request's data, with the value Σw·(p^κ − 1)/κ; or into its integral, with Σe.
    /// </summary>
    [MethodImpl(Stages<T>.Stage)]
    public void Sum(Evaluation request, in PointSource source, bool isIntegral)
    {
        Span<double> psi = request.At;
        double beta = psi[Psi.Beta],
            kappa = isIntegral ? 1 + request.Alpha : request.Alpha;
        bool hasOuterProducts = request.Need == Need.OuterProducts && !isIntegral;
        int slots = Slot.Count(Psi.Categories(psi.Length));
        PointVector<T>* rows = _rows.Reserve<PointVector<T>>(Capacity);
        Piece* pieces = _pieces.Reserve<Piece>(Capacity);
        T* sums = _sums.Reserve<T>(2 * slots);
        CutTotals<T>* totals = _totals.Reserve<CutTotals<T>>(1);
        Clear(sums, hasOuterProducts ? 2 * slots : slots);
        _run = 0;
        while (_run < source.Runs.Length)
        {
            (int count, int outer, int pieceCount) = Fill(source, psi, rows, pieces);
            Stages<T>.OuterCells(rows, outer, beta);
            Stages<T>.InnerCells(rows + outer, count - outer, beta);
            Stages<T>.LogDensities(rows, count);
            sums[Slot.Value] +=
                kappa == 0 ? Stages<T>.UnitPowers(rows, count) : Stages<T>.Powers(rows, count, kappa, !isIntegral);
            if (request.Need >= Need.Derivatives)
            {
                Stages<T>.AddCuts(rows, new(pieces, pieceCount), beta, kappa, gamma: 1, sums, totals);
                Stages<T>.AddHead(rows, count, beta, kappa, gamma: 1, sums, totals);
            }

            if (hasOuterProducts)
            {
                Stages<T>.AddCuts(rows, new(pieces, pieceCount), beta, kappa: 1, gamma: 0, sums + slots, totals);
                Stages<T>.AddHead(rows, count, beta, kappa: 1, gamma: 0, sums + slots, totals);
            }
        }

        Stages<T>.AddLanes(sums, slots, (isIntegral ? request.Integral : request.Data).Slots);
        if (hasOuterProducts)
        {
            Stages<T>.AddLanes(sums + slots, slots, request.OuterProducts.Slots);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Clear(T* sums, int slots)
    {
        Debug.Assert(slots % 2 == 0, "Slots are cleared in pairs.");
        for (T* end = sums + slots; sums < end; sums += 2)
        {
            sums[0] = sums[1] = T.Of(0);
        }
    }

    /// <summary>Takes the next points until the tile is full.</summary>
    [MethodImpl(Stages<T>.Stage)]
    private (int Vectors, int OuterVectors, int Pieces) Fill(
        in PointSource source,
        ReadOnlySpan<double> psi,
        PointVector<T>* rows,
        Piece* pieces
    )
    {
        int categories = Psi.Categories(psi.Length);
        int filled = 0;
        int outer = 0;
        int pieceCount = 0;
        int next = _run;
        int done = _done;
        double origin = source.Origin;
        double scale = source.Scale;
        fixed (double* x = source.Points.X, weights = source.Points.Weights)
        fixed (double* nodes = source.Nodes, nodeWeights = source.NodeWeights)
        {
            while (next < source.Runs.Length && filled < Capacity)
            {
                Run run = source.Runs[next];
                int k = run.Category;
                double lo = psi[Category.LoIndex(k)];
                double hi = psi[Category.HiIndex(k, categories)];
                bool isOuter = k == 0 || k == categories - 1;
                int left = run.Length - done;
                int taken = Math.Min(left, (Capacity - filled) * T.Width);
                int vectors = (int)((uint)(taken + T.Width - 1) / (uint)T.Width);
                Debug.Assert(taken % PointSet.Padding == 0, "A load takes a whole vector of doubles.");
                T middle = T.Of(0.5 * (lo + hi));
                T extent = T.Of(isOuter ? Category.SideOf(k, categories) : 0.5 * (hi - lo));
                double* ownX = (run.IsCondensed ? nodes : x) + run.Start + done;
                double* ownWeights = (run.IsCondensed ? nodeWeights : weights) + run.Start + done;
                PointVector<T>* row = rows + filled;
                for (nint i = 0; i < taken; i += T.Width, row++)
                {
                    row->Z = Cell<T>.Bounded(T.Load(ownX + i, taken - (int)i, origin, scale));
                    row->Weight = T.Load(ownWeights + i, taken - (int)i, 0, 1);
                    row->A = middle;
                    row->B = extent;
                }

                bool goesOn = pieceCount > 0 && pieces[pieceCount - 1].Category == k;
                pieceCount += goesOn ? 0 : 1;
                pieces[pieceCount - 1] = new(k, vectors + (goesOn ? pieces[pieceCount - 1].Vectors : 0), lo, hi);
                filled += vectors;
                outer = isOuter ? filled : outer;
                next += taken == left ? 1 : 0;
                done = taken == left ? 0 : done + taken;
            }
        }

        _run = next;
        _done = done;
        return (filled, outer, pieceCount);
    }
}

/// <summary>Consecutive points of one category, or nodes that stand in for some, with their padding.</summary>
internal readonly record struct Run(int Category, bool IsCondensed, int Start, int Length)
{
    /// <summary>The last and the first category come first, as they have a cheaper formula.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int CategoryAt(int turn, int categories) => (turn == 0 ? categories : turn) - 1;
}

/// <summary>The points of a sum, which stand at z = (x − Origin)·Scale.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly ref struct PointSource(
    PointSet points,
    double[]? nodes,
    double[]? nodeWeights,
    ReadOnlySpan<Run> runs,
    double origin,
    double scale
)
{
    public readonly PointSet Points = points;
    public readonly double[]? Nodes = nodes;
    public readonly double[]? NodeWeights = nodeWeights;
    public readonly ReadOnlySpan<Run> Runs = runs;
    public readonly double Origin = origin;
    public readonly double Scale = scale;
}
