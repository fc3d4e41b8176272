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
/// The terms are e, e·A, e·B and the (lo, lo), (lo, hi) and (hi, hi) entries of the matrix; a field's digit is its
/// power of z. γ is 1 for a Hessian and 0 for a sum of outer products.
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
        _slope2;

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
        _slope2 = T.MulAdd(T.NegMulAdd(minusLoHi, T.Of(2), loLo + hiHi), z2, _slope2);
    }

    /// <summary>
    /// Hands over all sums but the value. With D = B − A, the scores of μ, λ, β, lo and hi are z + βD, z² − 1 + βzD,
    /// −zD, −A and B.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public readonly void Emit<TSink>(TSink sink, T beta, T kappa, T gamma)
        where TSink : struct, ISumSink<T>
    {
        T zero = T.Of(0);
        T d0 = _b0 - _a0,
            d1 = _b1 - _a1,
            d2 = _b2 - _a2;
        sink.Add(Slot.Mu, T.MulAdd(beta, d0, _e1));
        sink.Add(Slot.Lambda, T.MulAdd(beta, d1, _e2 - _e0));
        sink.Add(Slot.Beta, zero - d1);
        sink.Add(Slot.Lo, zero - _a0);
        sink.Add(Slot.Hi, _b0);

        T lo0 = _loLo0 + _loHi0,
            lo1 = _loLo1 + _loHi1;
        sink.Add(Slot.Lo + Slot.WithMu, T.NegMulAdd(kappa, _a1, beta * lo0));
        sink.Add(Slot.Lo + Slot.WithLambda, T.MulAdd(kappa, _a0 - _a2, beta * lo1));
        sink.Add(Slot.Lo + Slot.WithBeta, zero - lo1);
        sink.Add(Slot.Lo + Slot.WithItself, _loLo0);
        sink.Add(Slot.Lo + Slot.WithNext, _loHi0);

        T hi0 = _hiHi0 + _loHi0,
            hi1 = _hiHi1 + _loHi1;
        sink.Add(Slot.Hi + Slot.WithMu, T.MulAdd(kappa, _b1, beta * hi0));
        sink.Add(Slot.Hi + Slot.WithLambda, T.MulAdd(kappa, _b2 - _b0, beta * hi1));
        sink.Add(Slot.Hi + Slot.WithBeta, zero - hi1);
        sink.Add(Slot.Hi + Slot.WithItself, _hiHi0);

        // The entries of μ and λ with β; their entries with each other reuse these.
        T muBeta = T.MulAdd(gamma, d0, zero - T.MulAdd(kappa, d2, beta * (lo1 + hi1)));
        T lambdaBeta = T.MulAdd(gamma, d1, T.MulAdd(kappa, d1 - _d3, zero - (beta * _slope2)));
        sink.Add(Slot.MuBeta, muBeta);
        sink.Add(Slot.LambdaBeta, lambdaBeta);
        sink.Add(Slot.BetaBeta, _slope2);

        T muMu = T.MulAdd(beta, T.MulAdd(kappa, d1 + d1, beta * (lo0 + hi0)), T.NegMulAdd(gamma, _e0, kappa * _e2));
        T muLambda = T.MulAdd(
            kappa,
            T.MulAdd(beta, d2 - d0, _e3 - _e1),
            zero - T.MulAdd(gamma, _e1 + _e1, beta * muBeta)
        );
        T lambdaLambda = T.MulAdd(
            kappa,
            T.MulAdd(beta, _d3 - d1, _e4 - _e2 - _e2 + _e0),
            zero - T.MulAdd(gamma, _e2 + _e2, beta * lambdaBeta)
        );
        sink.Add(Slot.MuMu, muMu);
        sink.Add(Slot.MuLambda, muLambda);
        sink.Add(Slot.LambdaLambda, lambdaLambda);
    }
}
