using System.Runtime.CompilerServices;
using Polyserial.Kernels.Lanes;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Polyserial.Kernels.Formula;

/// <summary>
/// Exponential, logarithm and normal tail, each over the range that the model needs and with a tested error bound.
/// tools/derive_coefficients.py derives the coefficients. Base 2 makes the argument reductions exact.
/// </summary>
internal static class Elementary<T> where T : unmanaged, ILane<T>
{
    /// <summary>Smaller powers become 0, so that no product of up to seven of them is ever a slow denormal.</summary>
    public const double FlushExponent = -144;

    /// <summary>2^x for x ≤ 0, to a relative error of 1e-15; 0 below <see cref="FlushExponent"/>.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Exp2(T x)
    {
        T whole = WholePart(x);
        T scale = Scale(x, whole);
        return T.MulAdd(scale, SmallExp2MinusOne(T.Max(x, T.Of(FlushExponent)) - whole), scale);
    }

    /// <summary>2^x as <see cref="Exp2"/> gives it, and 2^x − 1 to a relative error of 3e-15.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Power<T> Exp2WithExcess(T x)
    {
        T whole = WholePart(x);
        T scale = Scale(x, whole);
        T excess = SmallExp2MinusOne(T.Max(x, T.Of(FlushExponent)) - whole);
        return new(T.MulAdd(scale, excess, scale), T.MulAdd(scale, excess, scale - T.Of(1)));
    }

    /// <summary>log₂ x for x in [1e-300, 1e300], to a relative error of 1e-15.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Log2(T x)
    {
        T exponent = T.Exponent(x * T.Of(1.4142135623730951));
        T nearest = T.PowerOfTwo(exponent);
        T s = (x - nearest) / (x + nearest);
        T q = s * s;
        T p = T.Horner(T.Of(0.24292894703234733), q, 0.26144311408605064);
        p = T.Horner(p, q, 0.3206164257058225);
        p = T.Horner(p, q, 0.41219840147519793);
        p = T.Horner(p, q, 0.5770780172502786);
        p = T.Horner(p, q, 0.9617966939243247);
        p = T.Horner(p, q, 2.885390081777927);
        return T.MulAdd(p, s, exponent);
    }

    /// <summary>
    /// Over <see cref="TailDenominator"/>, this is exp(x²/2)·(1 − Φ(x)), the Mills ratio over √(2π), for x in [0, 1e15]
    /// to a relative error of 2e-14. The two are kept apart so that two tails can share one division.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static T TailNumerator(T x)
    {
        T p = T.Horner(T.Of(0.39894228040143903), x, 8.642664221025628);
        p = T.Horner(p, x, 92.30201025251021);
        p = T.Horner(p, x, 621.1154857685915);
        p = T.Horner(p, x, 2851.930654783656);
        p = T.Horner(p, x, 9116.72702765817);
        p = T.Horner(p, x, 19850.353807843177);
        p = T.Horner(p, x, 27147.691699683422);
        return T.Horner(p, x, 18238.024074767643);
    }

    [MethodImpl(AggressiveInlining)]
    public static T TailDenominator(T x)
    {
        T p = T.Horner(x + T.Of(21.663946504595945), x, 232.36682869435387);
        p = T.Horner(p, x, 1578.5695861370177);
        p = T.Horner(p, x, 7378.096770545328);
        p = T.Horner(p, x, 24365.826309249092);
        p = T.Horner(p, x, 56453.38358993411);
        p = T.Horner(p, x, 88005.50514574905);
        p = T.Horner(p, x, 83399.05905707371);
        return T.Horner(p, x, 36476.0481495347);
    }

    [MethodImpl(AggressiveInlining)]
    private static T WholePart(T x) => T.Round(T.Max(x, T.Of(FlushExponent)));

    [MethodImpl(AggressiveInlining)]
    private static T Scale(T x, T whole) => T.IfLess(x, T.Of(FlushExponent), T.Of(0), T.PowerOfTwo(whole));

    [MethodImpl(AggressiveInlining)]
    private static T SmallExp2MinusOne(T r)
    {
        T p = T.Horner(T.Of(7.0549002486447e-09), r, 1.0205864122788742e-07);
        p = T.Horner(p, r, 1.321554199688757e-06);
        p = T.Horner(p, r, 1.5252673131202786e-05);
        p = T.Horner(p, r, 0.00015403530255526867);
        p = T.Horner(p, r, 0.0013333558200472391);
        p = T.Horner(p, r, 0.009618129107736023);
        p = T.Horner(p, r, 0.05550410866465328);
        p = T.Horner(p, r, 0.24022650695909856);
        return T.Horner(p, r, 0.6931471805599462) * r;
    }
}

/// <summary>A power, and its distance from 1 without cancellation.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct Power<T>(T value, T minusOne) where T : unmanaged
{
    public readonly T Value = value;
    public readonly T MinusOne = minusOne;
}
