namespace Polyserial.Kernels.Rules;

/// <summary>
/// The covariance of θ = (ρ, μ, σ², τ) from the sums at ψ, by the delta method. With G = ∂θ/∂ψ, which has at most two
/// entries a row, each column costs two solves and one product, and so the whole is quadratic in the levels.
/// </summary>
/// <param name="psi">Where the sums were taken.</param>
/// <param name="size">The number of parameters.</param>
/// <param name="sigma">exp(λ), which is also the unit of a derivative by μ.</param>
internal readonly ref struct Sandwich<T>(T psi, int size, double sigma)
    where T : struct, INumbers, allows ref struct
{
    private readonly T _psi = psi;
    private readonly double _s = 1 / Math.Sqrt(1 + (psi[Psi.Beta] * psi[Psi.Beta]));

    /// <summary>
    /// scale·G·H⁻¹·K·H⁻¹·Gᵀ, where K = outer − ξξᵀ, ξ is the vector of the data's sums, and H is factored.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public void Write(T factors, T data, T outer, double scale, T row, T filled, T covariance)
    {
        for (int i = 0; i < size; i++)
        {
            WriteRow(i, row);
            Fill<ScalarLane, OneVector<T>>(factors, data, outer, new(row), new(filled));
            WriteColumn(i, filled, scale, covariance);
        }
    }

    /// <summary>filled = H⁻¹·K·H⁻¹·row, for the row of G in each lane. The row is overwritten.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Fill<TLane, TEntries>(T factors, T data, T outer, TEntries row, TEntries filled)
        where TLane : unmanaged, ILane<TLane>
        where TEntries : struct, IEntries<TLane>, allows ref struct
    {
        Arrow<T>.Solve<TLane, TEntries>(factors, size, row);
        Arrow<T>.Multiply<TLane, TEntries>(outer, size, row, filled);
        TLane along = TLane.Of(0);
        for (int j = 0; j < size; j++)
        {
            along = TLane.MulAdd(row.Get(j), TLane.Of(data[Sums.VectorSlot(j)]), along);
        }

        for (int j = 0; j < size; j++)
        {
            filled.Set(j, TLane.NegMulAdd(along, TLane.Of(data[Sums.VectorSlot(j)]), filled.Get(j)));
        }

        Arrow<T>.Solve<TLane, TEntries>(factors, size, filled);
    }

    /// <summary>Entry j of scale·G·solved.</summary>
    [MethodImpl(AggressiveInlining)]
    public TLane Entry<TLane, TEntries>(int j, TEntries solved, double scale)
        where TLane : unmanaged, ILane<TLane>
        where TEntries : struct, IEntries<TLane>, allows ref struct =>
        TLane.Of(scale)
        * ((TLane.Of(OwnSlope(j)) * solved.Get(Own(j))) + (TLane.Of(ThroughBeta(j)) * solved.Get(Psi.Beta)));

    /// <summary>scale·G·M⁻¹·Gᵀ, where M is factored.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void WriteInverse(T factors, double scale, T row, T covariance)
    {
        for (int i = 0; i < size; i++)
        {
            WriteRow(i, row);
            Arrow<T>.Solve(factors, size, row);
            WriteColumn(i, row, scale, covariance);
        }
    }

    /// <summary>Row i of G.</summary>
    [MethodImpl(AggressiveInlining)]
    public void WriteRow(int i, T row)
    {
        for (int j = 0; j < size; j++)
        {
            row[j] = 0;
        }

        row[Own(i)] = OwnSlope(i);
        row[Psi.Beta] += ThroughBeta(i);
    }

    /// <summary>The entry of ψ that stands for θ's entry i: β for ρ, μ for μ, λ for σ², a cut for its τ.</summary>
    [MethodImpl(AggressiveInlining)]
    public static int Own(int i) =>
        i == 0 ? Psi.Beta
        : i < Psi.FirstCut ? i - 1
        : i;

    /// <summary>G's entry for that one. With s = 1/√(1+β²): ρ = βs, σ² = exp(2λ) and τ = cs.</summary>
    [MethodImpl(AggressiveInlining)]
    public double OwnSlope(int i) =>
        i >= Psi.FirstCut ? _s
        : i == 0 ? _s * _s * _s
        : i == 1 ? sigma
        : 2 * sigma * sigma;

    /// <summary>G's other entry in row i: a threshold moves with β too.</summary>
    [MethodImpl(AggressiveInlining)]
    public double ThroughBeta(int i) => i < Psi.FirstCut ? 0 : -_psi[i] * _psi[Psi.Beta] * _s * _s * _s;

    [MethodImpl(AggressiveInlining)]
    private void WriteColumn(int i, T solved, double scale, T covariance)
    {
        for (int j = 0; j <= i; j++)
        {
            double entry = Entry<ScalarLane, OneVector<T>>(j, new(solved), scale).Value;
            covariance[(i * size) + j] = entry;
            covariance[(j * size) + i] = entry;
        }
    }
}
