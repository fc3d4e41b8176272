namespace Polyserial.Kernels.Formula;

/// <summary>
/// Near-minimax approximations, from tools/derive_coefficients.py. They are spelled out because a GPU kernel cannot
/// read a table.
/// </summary>
internal static class Polynomials<T>
    where T : unmanaged, ILane<T>
{
    /// <summary>(2^r − 1)/r for |r| ≤ ½.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Exp2Slope(T r)
    {
        T p;
        if (T.IsSingle)
        {
            p = T.Horner(T.Of(0.0013333493299572156), r, 0.009666245258285418);
            p = T.Horner(p, r, 0.05550500326632953);
            p = T.Horner(p, r, 0.2402235134626291);
            return T.Horner(p, r, 0.6931471434711669);
        }

        p = T.Horner(T.Of(7.0549002486447e-09), r, 1.0205864122788742e-07);
        p = T.Horner(p, r, 1.321554199688757e-06);
        p = T.Horner(p, r, 1.5252673131202786e-05);
        p = T.Horner(p, r, 0.00015403530255526867);
        p = T.Horner(p, r, 0.0013333558200472391);
        p = T.Horner(p, r, 0.009618129107736023);
        p = T.Horner(p, r, 0.05550410866465328);
        p = T.Horner(p, r, 0.24022650695909856);
        return T.Horner(p, r, 0.6931471805599462);
    }

    /// <summary>log₂((1+s)/(1−s))/s in q = s², for |s| ≤ 0.1716.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Log2Slope(T q)
    {
        T p;
        if (T.IsSingle)
        {
            p = T.Horner(T.Of(0.5957806355161486), q, 0.9615883285506525);
            return T.Horner(p, q, 2.88539042422674);
        }

        p = T.Horner(T.Of(0.24292894703234733), q, 0.26144311408605064);
        p = T.Horner(p, q, 0.3206164257058225);
        p = T.Horner(p, q, 0.41219840147519793);
        p = T.Horner(p, q, 0.5770780172502786);
        p = T.Horner(p, q, 0.9617966939243247);
        return T.Horner(p, q, 2.885390081777927);
    }

    /// <summary>
    /// Over <see cref="TailDenominator"/>, exp(x²/2)·(1 − Φ(x)), which is the Mills ratio over √(2π). The relative
    /// error is 2e-14 for x in [0, 1e15] (floats: 1e-6 up to 1e7). The two stay apart so that two tails can share one
    /// division.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static T TailNumerator(T x)
    {
        T p;
        if (T.IsSingle)
        {
            p = T.Horner(T.Of(0.39894229728565794), x, 3.554730363884483);
            p = T.Horner(p, x, 14.892941911930874);
            p = T.Horner(p, x, 33.44467306351222);
            return T.Horner(p, x, 35.23720115317717);
        }

        p = T.Horner(T.Of(0.39894228040143903), x, 8.642664221025628);
        p = T.Horner(p, x, 92.30201025251021);
        p = T.Horner(p, x, 621.1154857685915);
        p = T.Horner(p, x, 2851.930654783656);
        p = T.Horner(p, x, 9116.72702765817);
        p = T.Horner(p, x, 19850.353807843177);
        p = T.Horner(p, x, 27147.691699683422);
        return T.Horner(p, x, 18238.024074767643);
    }

    /// <summary>See <see cref="TailNumerator"/>.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T TailDenominator(T x)
    {
        T p;
        if (T.IsSingle)
        {
            p = T.Horner(x + T.Of(8.910407311264574), x, 38.329649966347084);
            p = T.Horner(p, x, 92.78237523724019);
            p = T.Horner(p, x, 123.11996672751012);
            return T.Horner(p, x, 70.47439932277493);
        }

        p = T.Horner(x + T.Of(21.663946504595945), x, 232.36682869435387);
        p = T.Horner(p, x, 1578.5695861370177);
        p = T.Horner(p, x, 7378.096770545328);
        p = T.Horner(p, x, 24365.826309249092);
        p = T.Horner(p, x, 56453.38358993411);
        p = T.Horner(p, x, 88005.50514574905);
        p = T.Horner(p, x, 83399.05905707371);
        return T.Horner(p, x, 36476.0481495347);
    }
}
