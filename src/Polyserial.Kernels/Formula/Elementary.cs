namespace Polyserial.Kernels.Formula;

internal static class Constants
{
    public const double Log2E = 1.4426950408889634;
    public const double Ln2 = 0.6931471805599453;
    public const double InverseSqrtTwoPi = 0.3989422804014327;
    public const double Log2SqrtTwoPi = 1.3257480647361595;
}

/// <summary>The two functions that a cell's density takes, which a GPU has as instructions for floats.</summary>
internal interface IElementary<T>
{
    static abstract T Exp2(T x);

    static abstract T Log2(T x);
}

/// <summary>
/// Exponential and logarithm, over the ranges that the model needs and with tested error bounds. Base 2 makes the
/// argument reductions exact.
/// </summary>
internal readonly struct Elementary<T> : IElementary<T>
    where T : unmanaged, ILane<T>
{
    /// <summary>Smaller powers become 0, so that products of several of them are never slow denormals.</summary>
    public static double FlushExponent
    {
        [MethodImpl(AggressiveInlining)]
        get => T.IsSingle ? -30 : -144;
    }

    /// <summary>
    /// 2^x for x in [−1e25, 0], to a relative error of 1e-15 (floats: 1e-6); 0 below <see cref="FlushExponent"/>.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static T Exp2(T x)
    {
        T whole = T.Round(x),
            scale = Scale(x, whole),
            rest = x - whole;
        return T.MulAdd(scale * rest, Polynomials<T>.Exp2Slope(rest), scale);
    }

    /// <summary>2^x as <see cref="Exp2"/> gives it, and 2^x − 1 to a relative error of 3e-15 (floats: 1e-6).</summary>
    [MethodImpl(AggressiveInlining)]
    public static Power<T> Exp2WithExcess(T x)
    {
        T whole = T.Round(x),
            scale = Scale(x, whole),
            rest = x - whole;
        T step = scale * rest,
            slope = Polynomials<T>.Exp2Slope(rest);
        return new(T.MulAdd(step, slope, scale), T.MulAdd(step, slope, scale - T.Of(1)));
    }

    /// <summary>
    /// log₂ x for x in [1e-300, 1e300], to a relative error of 1e-15 (floats: 1e-6 in [1e-37, 1e37]).
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static T Log2(T x)
    {
        T exponent = T.Exponent(x * T.Of(1.4142135623730951));
        T nearest = T.PowerOfTwo(exponent);
        T s = (x - nearest) / (x + nearest);
        return T.MulAdd(Polynomials<T>.Log2Slope(s * s), s, exponent);
    }

    [MethodImpl(AggressiveInlining)]
    private static T Scale(T x, T whole) => T.IfLess(x, T.Of(FlushExponent), T.Of(0), T.PowerOfTwo(whole));
}

/// <summary>A power, and its distance from 1 without cancellation.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct Power<T>(T value, T minusOne)
    where T : unmanaged
{
    public readonly T Value = value;
    public readonly T MinusOne = minusOne;
}
