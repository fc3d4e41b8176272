using ILGPU;
using Polyserial.Kernels.Formula;

namespace Polyserial.Kernels.Gpu;

/// <summary>One thread's sums over points of one category, with the exponent κ.</summary>
internal struct PointSums<T, TElementary>(Category category, double kappa, bool isIntegral, int need)
    where T : unmanaged, IScalarLane<T>
    where TElementary : struct, IElementary<T>
{
    private readonly T _beta = T.Of(category.Beta),
        _lo = T.Of(category.Lo),
        _hi = T.Of(category.Hi),
        _side = T.Of(category.Side),
        _middle = T.Of(category.Middle),
        _halfWidth = T.Of(category.HalfWidth),
        _kappa = T.Of(kappa);

    private readonly bool _hasPowers = kappa > 0,
        _hasOuterProducts = !isIntegral && need == (int)Need.OuterProducts;

    private T _value;
    private CategorySums<T> _moments,
        _outerProducts;

    /// <summary>The data's value lacks its factor, which is 1/α for powers and log 2 for logarithms.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Add(T z, T weight)
    {
        z = Cell<T>.Bounded(z);
        T reach = OuterReach(T.NegMulAdd(_beta, z, _lo));
        Cell<T> cell = Cell<T>.Inner<TElementary>(z, _beta, T.MulAdd(_side, reach, _middle), _halfWidth + reach);
        T log2 = TElementary.Log2(cell.Mass) + cell.Log2Factor;

        // The card's own 2^x would lose 2^x − 1 at a small α.
        Power<T> power = Elementary<T>.Exp2WithExcess(_kappa * log2);
        T term =
            isIntegral ? power.Value
            : _hasPowers ? power.MinusOne
            : log2;
        _value = T.MulAdd(weight, term, _value);
        T e = weight * power.Value;
        _moments.Add(e, z, cell.A, cell.B);
        if (_hasOuterProducts)
        {
            _outerProducts.Add(e * power.Value, z, cell.A, cell.B);
        }
    }

    /// <summary>Writes a column of the partial sums, whose rows have this width.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly void Emit(ArrayView<T> partials, int column, int width)
    {
        var sink = new Column(partials, column, width);
        sink.Add(Slot.Value, _value);
        _moments.Emit(sink, _beta, _lo, _hi, _kappa, T.Of(1));
        if (_hasOuterProducts)
        {
            sink = new(partials, column + (Slot.PerCategory * width), width);
            sink.Add(Slot.Value, T.Of(0));
            _outerProducts.Emit(sink, _beta, _lo, _hi, T.Of(1), T.Of(0));
        }
    }

    /// <summary>
    /// Half the width of an inner category that stands in for an outer one, and 0 for an inner one. A warp that held
    /// both kinds would run both formulas. The far cut lies so far beyond the point that its tail is lost in rounding.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    private readonly T OuterReach(T edge) =>
        T.Max(T.Of(0) - (_side * edge), T.Of(0)) + (T.Abs(_side) * T.Of(T.IsSingle ? 4 : 8));

    private readonly struct Column(ArrayView<T> partials, int first, int width) : ISumSink<T>
    {
        [MethodImpl(AggressiveInlining)]
        public void Add(int slot, T value) => partials[first + (slot * width)] = value;
    }
}
