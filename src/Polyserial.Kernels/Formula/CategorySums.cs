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
/// combination of 1, A, B and their products, times powers of z, so a point costs one multiply-add a sum.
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
/// <para>A field's digit is its power of z: _a2 is Σe·A·z², and _bd1 is Σe·B·D·z.</para>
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
    private T _ab0,
        _ad0,
        _ad1,
        _bd0,
        _bd1,
        _dd2;

    /// <summary>Adds a point with weight e, and with the ratios A and B of its cell.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Add(T e, T z, T a, T b)
    {
        T z2 = z * z;
        T ez2 = e * z2;
        _e0 += e;
        _e1 = T.MulAdd(e, z, _e1);
        _e2 += ez2;
        _e3 = T.MulAdd(ez2, z, _e3);
        _e4 = T.MulAdd(ez2, z2, _e4);

        T d = b - a;
        T zd = z * d;
        _d3 = T.MulAdd(ez2, zd, _d3);
        _dd2 = T.MulAdd(e * zd, zd, _dd2);

        T ea = e * a;
        _a0 += ea;
        _a1 = T.MulAdd(ea, z, _a1);
        _a2 = T.MulAdd(ea, z2, _a2);
        _ad0 = T.MulAdd(ea, d, _ad0);
        _ad1 = T.MulAdd(ea, zd, _ad1);
        _ab0 = T.MulAdd(ea, b, _ab0);

        T eb = e * b;
        _b0 += eb;
        _b1 = T.MulAdd(eb, z, _b1);
        _b2 = T.MulAdd(eb, z2, _b2);
        _bd0 = T.MulAdd(eb, d, _bd0);
        _bd1 = T.MulAdd(eb, zd, _bd1);
    }

    /// <summary>Hands over all sums but the value. Each comment gives the entry for one point.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly void Emit<TSink>(TSink sink, T beta, T lo, T hi, T kappa, T gamma)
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

        // The cuts' block has −(κ − γ)AB off its diagonal. Its rows sum to γaA − (κ − γ)AD and (κ − γ)BD − γbB.
        T excess = kappa - gamma;
        T between = excess * _ab0;
        T loRow0 = T.NegMulAdd(excess, _ad0, gamma * T.NegMulAdd(beta, _a1, lo * _a0)),
            loRow1 = T.NegMulAdd(excess, _ad1, gamma * T.NegMulAdd(beta, _a2, lo * _a1));
        T hiRow0 = T.NegMulAdd(gamma, T.NegMulAdd(beta, _b1, hi * _b0), excess * _bd0),
            hiRow1 = T.NegMulAdd(gamma, T.NegMulAdd(beta, _b2, hi * _b1), excess * _bd1);

        // lo has β·row − κAz with μ, βz·row − κA(z² − 1) with λ, and −z·row with β.
        sink.Add(Slot.Lo + Slot.WithMu, T.NegMulAdd(kappa, _a1, beta * loRow0));
        sink.Add(Slot.Lo + Slot.WithLambda, T.MulAdd(kappa, _a0 - _a2, beta * loRow1));
        sink.Add(Slot.Lo + Slot.WithBeta, zero - loRow1);
        sink.Add(Slot.Lo + Slot.WithItself, loRow0 + between);
        sink.Add(Slot.Lo + Slot.WithNext, zero - between);

        // The same for hi, with B in place of −A.
        sink.Add(Slot.Hi + Slot.WithMu, T.MulAdd(kappa, _b1, beta * hiRow0));
        sink.Add(Slot.Hi + Slot.WithLambda, T.MulAdd(kappa, _b2 - _b0, beta * hiRow1));
        sink.Add(Slot.Hi + Slot.WithBeta, zero - hiRow1);
        sink.Add(Slot.Hi + Slot.WithItself, hiRow0 + between);

        // M(μ, β) = γD − κz²D − βz·shift, M(λ, β) = γzD + κ(z − z³)D − βz²·shift and M(β, β) = z²·shift.
        T shift0 = loRow0 + hiRow0,
            shift1 = loRow1 + hiRow1,
            shift2 = T.MulAdd(excess, _dd2, gamma * T.MulAdd(beta, _d3, T.NegMulAdd(hi, _b2, lo * _a2)));
        T muBeta = T.MulAdd(gamma, d0, zero - T.MulAdd(kappa, d2, beta * shift1));
        T lambdaBeta = T.MulAdd(gamma, d1, T.MulAdd(kappa, d1 - _d3, zero - (beta * shift2)));
        sink.Add(Slot.MuBeta, muBeta);
        sink.Add(Slot.LambdaBeta, lambdaBeta);
        sink.Add(Slot.BetaBeta, shift2);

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
