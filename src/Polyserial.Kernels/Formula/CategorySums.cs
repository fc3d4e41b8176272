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
/// block's row sums and from its total, called "shift" here, by the chain rule.
/// </para>
/// <para>
/// <see cref="CutSums{T}"/> spells out the entries of the cuts, and <see cref="HeadSums{T}"/> those of μ, λ and β.
/// There a field's digit is its power of z: _a2 is Σe·A·z², and _bd1 is Σe·B·D·z.
/// </para>
/// </remarks>
internal struct CategorySums<T>
    where T : unmanaged, ILane<T>
{
    private CutSums<T> _cuts;
    private HeadSums<T> _head;

    /// <summary>Adds a point with weight e, and with the ratios A and B of its cell.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Add(T e, T z, T a, T b)
    {
        _cuts.Add(e, z, a, b);
        _head.Add(e, z, b - a);
    }

    /// <summary>Hands over all sums but the value.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly void Emit<TSink>(TSink sink, T beta, T lo, T hi, T kappa, T gamma)
        where TSink : struct, ISumSink<T> =>
        _head.Emit(sink, _cuts.Emit(sink, beta, lo, hi, kappa, gamma), beta, kappa, gamma);
}
