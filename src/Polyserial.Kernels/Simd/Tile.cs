using System.Diagnostics;
using System.Runtime.InteropServices;
using Polyserial.Kernels.Formula;
using Polyserial.Kernels.Lanes;

namespace Polyserial.Kernels.Simd;

/// <summary>Turns stored points into z = (x − Origin)·Scale, with weight w·WeightScale.</summary>
internal readonly record struct Placement(double Origin, double Scale, double WeightScale);

/// <summary>
/// Sums points in batches that stay in the first-level cache. A batch may span categories, so that the long chains of
/// logarithm and exponential overlap even where a category has few points.
/// </summary>
internal sealed unsafe class Tile<T>
    where T : unmanaged, IVectorLane<T>
{
    private const int Capacity = 64;
    private const int CacheLine = 64;

    private readonly (int Index, Category Category, int End)[] _pieces = new (int, Category, int)[Capacity];
    private byte[] _memory = [];
    private PointVector<T>* _rows;
    private T* _sums;
    private T* _outerProducts;
    private int _slots,
        _pieceCount,
        _filled;
    private double _kappa;
    private Need _need;
    private bool _sumsExcess;

    /// <summary>
    /// Starts a sum with e = w·p^κ, whose value is Σw·(p^κ − 1)/κ if <paramref name="sumsExcess"/>, else Σe.
    /// </summary>
    public void Begin(int categories, double kappa, Need need, bool sumsExcess)
    {
        (_kappa, _need, _sumsExcess, _slots) = (kappa, need, sumsExcess, Slot.Count(categories));
        int bytes = (Capacity * sizeof(PointVector<T>)) + (2 * _slots * sizeof(T)) + CacheLine;
        if (_memory.Length < bytes)
        {
            _memory = GC.AllocateArray<byte>(bytes, pinned: true);
            _rows = (PointVector<T>*)((Marshal.UnsafeAddrOfPinnedArrayElement(_memory, 0) + CacheLine - 1) & -CacheLine);
            _sums = (T*)(_rows + Capacity);
        }

        _outerProducts = _sums + _slots;
        new Span<T>(_sums, need == Need.OuterProducts ? 2 * _slots : _slots).Clear();
    }

    /// <summary>Adds points of one category. Their number is a multiple of <see cref="PointSet.Padding"/>.</summary>
    public void Add(
        int index,
        in Category category,
        ReadOnlySpan<double> x,
        ReadOnlySpan<double> weights,
        in Placement placement
    )
    {
        Debug.Assert(x.Length % PointSet.Padding == 0 && weights.Length == x.Length, "No loop has a remainder.");
        Debug.Assert(Slot.Count(index + 1) <= _slots, "The category's blocks lie within the sums.");
        fixed (
            double* firstX = x,
                firstWeight = weights
        )
        {
            for (int done = 0; done < x.Length;)
            {
                int points = Math.Min(x.Length - done, (Capacity - _filled) * T.Width),
                    count = (points + T.Width - 1) / T.Width;
                Stages<T>.Place(firstX + done, firstWeight + done, points, _rows + _filled, placement);
                if (category.Side == 0)
                {
                    Stages<T>.InnerCells(_rows + _filled, count, category);
                }
                else
                {
                    Stages<T>.OuterCells(_rows + _filled, count, category);
                }

                done += points;
                _filled += count;
                _pieces[_pieceCount++] = (index, category, _filled);
                if (_filled == Capacity)
                {
                    Flush();
                }
            }
        }
    }

    public void End(Sums sums, Sums outerProducts)
    {
        Debug.Assert(sums.Slots.Length == _slots, "The totals are read from as many vectors as were cleared.");
        Flush();
        Stages<T>.AddLanes(_sums, sums.Slots);
        if (_need == Need.OuterProducts)
        {
            Stages<T>.AddLanes(_outerProducts, outerProducts.Slots);
        }
    }

    private void Flush()
    {
        Stages<T>.LogDensities(_rows, _filled);
        _sums[Slot.Value] +=
            _kappa == 0 ? Stages<T>.UnitPowers(_rows, _filled) : Stages<T>.Powers(_rows, _filled, _kappa, _sumsExcess);
        if (_need >= Need.Derivatives)
        {
            SumPieces(_sums, _kappa, gamma: 1);
        }

        if (_need == Need.OuterProducts)
        {
            SumPieces(_outerProducts, kappa: 1, gamma: 0);
        }

        _pieceCount = _filled = 0;
    }

    private void SumPieces(T* sums, double kappa, double gamma)
    {
        for (int piece = 0, start = 0; piece < _pieceCount; start = _pieces[piece++].End)
        {
            ref (int Index, Category Category, int End) current = ref _pieces[piece];
            Stages<T>.Accumulate(
                _rows + start,
                current.End - start,
                current.Category,
                kappa,
                gamma,
                new(sums, current.Index)
            );
        }
    }
}
