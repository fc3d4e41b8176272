using System.Runtime.CompilerServices;
using Polyserial.Kernels.Lanes;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Polyserial.Kernels.Formula;

/// <summary>Takes one category's 21 sums, by <see cref="Slot"/>.</summary>
internal interface ISumSink<T>
{
    void Add(int slot, T value);
}

/// <summary>
/// Running sums over one category's points, from which Σe·u and Σe·(κuuᵀ + γ∂²ℓ) follow. Every entry of those is a
/// combination of six terms times powers of z, so a point costs one multiply-add a moment.
/// </summary>
/// <remarks>
/// <para>
/// A point's log density is ℓ = −λ − z²/2 + log P + constant, where P = Φ(b) − Φ(a), a = lo − βz and b = hi − βz. With
/// A = φ(a)/P, B = φ(b)/P and D = B − A, its scores u are
/// <code>
/// μ: z + βD      λ: z² − 1 + βzD      β: −zD      lo: −A      hi: B
/// </code>
/// </para>
/// <para>
/// Call the matrix M = κuuᵀ + γ∂²ℓ. γ is 1 for a Hessian and 0 for a sum of outer products. Its block of the cuts is
/// <code>
/// M(lo, lo) = A·(γa + (κ − γ)A)      M(lo, hi) = −(κ − γ)AB      M(hi, hi) = B·((κ − γ)B − γb)
/// </code>
/// μ, λ and β reach P only by moving both cuts at once, by β, βz and −z a unit. So the rest of M follows from that
/// block's row sums and from its total, called "shift" here, by the chain rule. <see cref="Emit"/> spells it out.
/// </para>
/// <para>A field's digit is its power of z: _a2 is Σe·A·z², and _loHi1 is Σe·M(lo, hi)·z.</para>
/// </remarks>
internal struct CategorySums<T>
    where T : unmanaged, ILane<T>
{
    private T _e0,
        _e1,
        _e2,
        _e3,
        _e4;
    private T _a0,
        _a1,
        _a2,
        _b0,
        _b1,
        _b2,
        _d3;
    private T _loLo0,
        _loLo1,
        _loHi0,
        _loHi1,
        _hiHi0,
        _hiHi1,
        _shift2;

    /// <summary>Adds a point with weight e, where a = γ(lo − βz), b = γ(hi − βz) and excess = κ − γ.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Add(T e, T z, T a, T b, T ratioA, T ratioB, T excess)
    {
        T z2 = z * z;
        T ez2 = e * z2;
        _e0 += e;
        _e1 = T.MulAdd(e, z, _e1);
        _e2 += ez2;
        _e3 = T.MulAdd(ez2, z, _e3);
        _e4 = T.MulAdd(ez2, z2, _e4);

        T ea = e * ratioA;
        T eb = e * ratioB;
        _a0 += ea;
        _a1 = T.MulAdd(ea, z, _a1);
        _a2 = T.MulAdd(ea, z2, _a2);
        _b0 += eb;
        _b1 = T.MulAdd(eb, z, _b1);
        _b2 = T.MulAdd(eb, z2, _b2);
        _d3 = T.MulAdd(eb - ea, z2 * z, _d3);

        T excessB = excess * ratioB;
        T loLo = ea * T.MulAdd(excess, ratioA, a);
        T minusLoHi = ea * excessB;
        T hiHi = eb * (excessB - b);
        _loLo0 += loLo;
        _loLo1 = T.MulAdd(loLo, z, _loLo1);
        _loHi0 -= minusLoHi;
        _loHi1 = T.NegMulAdd(minusLoHi, z, _loHi1);
        _hiHi0 += hiHi;
        _hiHi1 = T.MulAdd(hiHi, z, _hiHi1);
        _shift2 = T.MulAdd(T.NegMulAdd(minusLoHi, T.Of(2), loLo + hiHi), z2, _shift2);
    }

    /// <summary>Hands over all sums but the value. Each comment gives the entry for one point.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly void Emit<TSink>(TSink sink, T beta, T kappa, T gamma)
        where TSink : struct, ISumSink<T>
    {
        T zero = T.Of(0);
        T d0 = _b0 - _a0,
            d1 = _b1 - _a1,
            d2 = _b2 - _a2;

        // The scores: z + βD, z² − 1 + βzD, −zD, −A and B.
        sink.Add(Slot.Mu, T.MulAdd(beta, d0, _e1));
        sink.Add(Slot.Lambda, T.MulAdd(beta, d1, _e2 - _e0));
        sink.Add(Slot.Beta, zero - d1);
        sink.Add(Slot.Lo, zero - _a0);
        sink.Add(Slot.Hi, _b0);

        // With row = M(lo, lo) + M(lo, hi), lo has β·row − κAz with μ, βz·row − κA(z² − 1) with λ, and −z·row with β.
        T loRow0 = _loLo0 + _loHi0,
            loRow1 = _loLo1 + _loHi1;
        sink.Add(Slot.Lo + Slot.WithMu, T.NegMulAdd(kappa, _a1, beta * loRow0));
        sink.Add(Slot.Lo + Slot.WithLambda, T.MulAdd(kappa, _a0 - _a2, beta * loRow1));
        sink.Add(Slot.Lo + Slot.WithBeta, zero - loRow1);
        sink.Add(Slot.Lo + Slot.WithItself, _loLo0);
        sink.Add(Slot.Lo + Slot.WithNext, _loHi0);

        // The same for hi, with B in place of −A.
        T hiRow0 = _hiHi0 + _loHi0,
            hiRow1 = _hiHi1 + _loHi1;
        sink.Add(Slot.Hi + Slot.WithMu, T.MulAdd(kappa, _b1, beta * hiRow0));
        sink.Add(Slot.Hi + Slot.WithLambda, T.MulAdd(kappa, _b2 - _b0, beta * hiRow1));
        sink.Add(Slot.Hi + Slot.WithBeta, zero - hiRow1);
        sink.Add(Slot.Hi + Slot.WithItself, _hiHi0);

        // M(μ, β) = γD − κz²D − βz·shift, M(λ, β) = γzD + κ(z − z³)D − βz²·shift and M(β, β) = z²·shift.
        T shift0 = loRow0 + hiRow0,
            shift1 = loRow1 + hiRow1;
        T muBeta = T.MulAdd(gamma, d0, zero - T.MulAdd(kappa, d2, beta * shift1));
        T lambdaBeta = T.MulAdd(gamma, d1, T.MulAdd(kappa, d1 - _d3, zero - (beta * _shift2)));
        sink.Add(Slot.MuBeta, muBeta);
        sink.Add(Slot.LambdaBeta, lambdaBeta);
        sink.Add(Slot.BetaBeta, _shift2);

        // M(μ, μ) = κz² − γ + β(2κzD + β·shift).
        T normalMuMu = T.NegMulAdd(gamma, _e0, kappa * _e2);
        sink.Add(Slot.MuMu, T.MulAdd(beta, T.MulAdd(kappa, d1 + d1, beta * shift0), normalMuMu));

        // M(μ, λ) = κ(z² − 1)(z + βD) − 2γz − β·M(μ, β).
        T scaleWithMu = T.MulAdd(beta, d2 - d0, _e3 - _e1);
        sink.Add(Slot.MuLambda, T.MulAdd(kappa, scaleWithMu, zero - T.MulAdd(gamma, _e1 + _e1, beta * muBeta)));

        // M(λ, λ) = κ(z² − 1)(z² − 1 + βzD) − 2γz² − β·M(λ, β).
        T scaleWithLambda = T.MulAdd(beta, _d3 - d1, _e4 - _e2 - _e2 + _e0);
        sink.Add(
            Slot.LambdaLambda,
            T.MulAdd(kappa, scaleWithLambda, zero - T.MulAdd(gamma, _e2 + _e2, beta * lambdaBeta))
        );
    }
}
