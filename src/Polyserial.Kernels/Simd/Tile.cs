using System.Diagnostics;
using System.Runtime.CompilerServices;
using Polyserial.Kernels.Formula;
using Polyserial.Kernels.Lanes;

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

    // How far the points have been taken: so many categories, and so many points of the next.
    private int _turn,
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
        int categories = Psi.Categories(psi.Length),
            slots = Slot.Count(categories);
        PointVector<T>* rows = _rows.Reserve<PointVector<T>>(Capacity);
        Piece* pieces = _pieces.Reserve<Piece>(Capacity);
        T* sums = _sums.Reserve<T>(2 * slots);
        CutTotals<T>* totals = _totals.Reserve<CutTotals<T>>(1);
        Clear(sums, hasOuterProducts ? 2 * slots : slots);
        _turn = 0;
        while (_turn < categories)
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

    /// <summary>
    /// Takes the next points until the tile is full: those of the last category, of the first, and then of the inner
    /// ones. So the outer categories' vectors, which have a cheaper formula, come first.
    /// </summary>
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
        double origin = source.Origin;
        double scale = source.Scale;
        while (_turn < categories && filled < Capacity)
        {
            int k = (_turn == 0 ? categories : _turn) - 1;
            double lo = psi[Category.LoIndex(k)],
                hi = psi[Category.HiIndex(k, categories)];
            PointSet points = source.For(k);
            int left = points.PaddedCount(k) - _done,
                taken = Math.Min(left, (Capacity - filled) * T.Width),
                vectors = (taken + T.Width - 1) / T.Width;
            Debug.Assert(taken % PointSet.Padding == 0, "A load takes a whole vector of doubles.");
            T middle = T.Of(0.5 * (lo + hi)),
                extent = T.Of(_turn < 2 ? 1 - (2 * _turn) : 0.5 * (hi - lo));
            fixed (
                double* x = &points.FirstX(k),
                    weights = &points.FirstWeight(k)
            )
            {
                PointVector<T>* row = rows + filled;
                for (nint i = _done, end = i + taken; i < end; i += T.Width, row++)
                {
                    row->Z = Cell<T>.Bounded(T.Load(x + i, (int)(end - i), origin, scale));
                    row->Weight = T.Load(weights + i, (int)(end - i), 0, 1);
                    row->A = middle;
                    row->B = extent;
                }
            }

            pieces[pieceCount++] = new(k, vectors, lo, hi);
            filled += vectors;
            outer = _turn < 2 ? filled : outer;
            _turn += taken == left ? 1 : 0;
            _done = taken == left ? 0 : _done + taken;
        }

        return (filled, outer, pieceCount);
    }
}

/// <summary>The points of a sum, which stand at z = (x − Origin)·Scale.</summary>
internal readonly ref struct PointSource(PointSet points, double origin, double scale)
{
    public double Origin { get; } = origin;

    public double Scale { get; } = scale;

    /// <summary>
    /// Nodes that take the place of a category's points, if its entry of the widths is at most the widest.
    /// </summary>
    public PointSet? Nodes { get; init; }

    public ReadOnlySpan<double> Widths { get; init; }

    public double Widest { get; init; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public PointSet For(int category) => Nodes is not null && Widths[category] <= Widest ? Nodes : points;
}
