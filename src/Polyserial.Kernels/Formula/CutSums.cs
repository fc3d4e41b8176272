namespace Polyserial.Kernels.Formula;

/// <summary>What the entries of μ, λ and β need of the cuts' sums: D and the shift, by power of z.</summary>
/// <remarks>Shift2 is only the part of z²·shift that depends on the cuts, γ(lo·A − hi·B)z².</remarks>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct CutTotals<T>(T d0, T d1, T d2, T shift0, T shift1, T shift2)
    where T : unmanaged, ILane<T>
{
    public readonly T D0 = d0,
        D1 = d1,
        D2 = d2;
    public readonly T Shift0 = shift0,
        Shift1 = shift1,
        Shift2 = shift2;

    [MethodImpl(AggressiveInlining)]
    public CutTotals<T> Plus(CutTotals<T> other) =>
        new(
            D0 + other.D0,
            D1 + other.D1,
            D2 + other.D2,
            Shift0 + other.Shift0,
            Shift1 + other.Shift1,
            Shift2 + other.Shift2
        );
}

/// <summary>The part of <see cref="CategorySums{T}"/> that must be kept apart for each category.</summary>
internal struct CutSums<T>
    where T : unmanaged, ILane<T>
{
    private T _a0,
        _a1,
        _a2,
        _ad0,
        _ad1,
        _ab0;
    private T _b0,
        _b1,
        _b2,
        _bd0,
        _bd1;

    [MethodImpl(AggressiveInlining)]
    public void Add(T e, T z, T a, T b)
    {
        T ea = e * a,
            d = b - a;
        _ab0 = T.MulAdd(ea, b, _ab0);
        T eb = e * b;
        _a0 += ea;
        _b0 += eb;
        _ad0 = T.MulAdd(ea, d, _ad0);
        _bd0 = T.MulAdd(eb, d, _bd0);

        ea *= z;
        eb *= z;
        _a1 += ea;
        _b1 += eb;
        _ad1 = T.MulAdd(ea, d, _ad1);
        _bd1 = T.MulAdd(eb, d, _bd1);
        _a2 = T.MulAdd(ea, z, _a2);
        _b2 = T.MulAdd(eb, z, _b2);
    }

    /// <summary>Hands over the blocks of the two cuts. Each comment gives the entry for one point.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly CutTotals<T> Emit<TSink>(TSink sink, T beta, T lo, T hi, T kappa, T gamma)
        where TSink : struct, ISumSink<T>
    {
        // The cuts' block has −(κ − γ)AB off its diagonal. Its rows sum to γaA − (κ − γ)AD and (κ − γ)BD − γbB.
        T zero = T.Of(0),
            excess = kappa - gamma;
        T between = excess * _ab0;
        T loRow0 = T.NegMulAdd(excess, _ad0, gamma * T.NegMulAdd(beta, _a1, lo * _a0)),
            loRow1 = T.NegMulAdd(excess, _ad1, gamma * T.NegMulAdd(beta, _a2, lo * _a1));

        // lo has the score −A, and β·row − κAz with μ, βz·row − κA(z² − 1) with λ, and −z·row with β.
        sink.Add(Slot.Lo, zero - _a0);
        sink.Add(Slot.Lo + Slot.WithMu, T.NegMulAdd(kappa, _a1, beta * loRow0));
        sink.Add(Slot.Lo + Slot.WithLambda, T.MulAdd(kappa, _a0 - _a2, beta * loRow1));
        sink.Add(Slot.Lo + Slot.WithBeta, zero - loRow1);
        sink.Add(Slot.Lo + Slot.WithItself, loRow0 + between);
        sink.Add(Slot.Lo + Slot.WithNext, zero - between);

        // The same for hi, with B in place of −A.
        T hiRow0 = T.NegMulAdd(gamma, T.NegMulAdd(beta, _b1, hi * _b0), excess * _bd0),
            hiRow1 = T.NegMulAdd(gamma, T.NegMulAdd(beta, _b2, hi * _b1), excess * _bd1);
        sink.Add(Slot.Hi, _b0);
        sink.Add(Slot.Hi + Slot.WithMu, T.MulAdd(kappa, _b1, beta * hiRow0));
        sink.Add(Slot.Hi + Slot.WithLambda, T.MulAdd(kappa, _b2 - _b0, beta * hiRow1));
        sink.Add(Slot.Hi + Slot.WithBeta, zero - hiRow1);
        sink.Add(Slot.Hi + Slot.WithItself, hiRow0 + between);

        T shift2 = gamma * T.NegMulAdd(hi, _b2, lo * _a2);
        return new(_b0 - _a0, _b1 - _a1, _b2 - _a2, loRow0 + hiRow0, loRow1 + hiRow1, shift2);
    }
}
