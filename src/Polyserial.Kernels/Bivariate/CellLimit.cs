using Polyserial.Kernels.Formula;

namespace Polyserial.Kernels.Bivariate;

/// <summary>
/// The most that a cell of probability p counts for: p + max(C·p, Allowance·√p). With an allowance of z/√n that is z
/// Poisson deviations above the expected count, and with none it is the limit of Welz, Mair and Alfons.
/// </summary>
internal readonly record struct CellLimit(double C, double Allowance)
{
    /// <summary>Every cell counts in full, which is maximum likelihood.</summary>
    public static CellLimit None => new(double.PositiveInfinity, 0);

    public bool IsNone => double.IsInfinity(C);

    public double Of(double p) => IsNone ? C : In<ScalarLane>().Of(new(p), new(Math.Sqrt(p))).Value;

    /// <summary>Whether f is over the limit, without a root.</summary>
    public bool IsPassed(double f, double p) => f > (1 + C) * p && (f - p) * (f - p) > Allowance * Allowance * p;

    /// <inheritdoc cref="LaneLimit{T}.Bend"/>
    public double Bend(double p) => In<ScalarLane>().Bend(new(p), new(Math.Sqrt(p))).Value;

    /// <summary>The loss of a cell that the model gives no probability.</summary>
    public double LossAtZero(double f) => In<ScalarLane>().Loss(new(f), new(0), new(0)).Value;

    public LaneLimit<T> In<T>()
        where T : unmanaged, ILane<T> => new(T.Of(C), T.Of(Allowance));
}

/// <summary>The formulas of a <see cref="CellLimit"/>, which may differ from lane to lane. Each is given √p.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct LaneLimit<T>(T c, T allowance)
    where T : unmanaged, ILane<T>
{
    // For a √p below this, the allowance is the larger term.
    private readonly T _knee = allowance / c;
    private readonly T _perMultiple = T.Of(1) / (T.Of(1) + c);

    [MethodImpl(AggressiveInlining)]
    public T Of(T p, T root) => p + T.Max(c * p, allowance * root);

    /// <summary>limit − p·limit′, the weight of the scores' outer product in the Hessian.</summary>
    [MethodImpl(AggressiveInlining)]
    public T Bend(T p, T root) => T.IfLess(c * p, allowance * root, allowance * root * T.Of(0.5), T.Of(0));

    /// <summary>The loss of a cell with share f, which is the likelihood's f·log(f/p) within the limit.</summary>
    /// <remarks>
    /// A cell counts g = min(f, limit), and the loss has the slope −g/p in p. Let e be the probability whose limit is
    /// f; below the knee, √e solves a quadratic. Integrating the slope from p to e gives a cell over its limit the loss
    /// f·log(f/e) + area(e) − area(p). The area is the integral of limit/p, which is (1 + C)·p + r·(2·Allowance − C·r)
    /// with r the lesser of √p and the knee.
    /// </remarks>
    [MethodImpl(AggressiveInlining)]
    public T Loss(T f, T p, T root)
    {
        T one = T.Of(1),
            rootOfE = (T.Sqrt(T.MulAdd(allowance, allowance, f * T.Of(4))) - allowance) * T.Of(0.5),
            e = T.Min(f * _perMultiple, rootOfE * rootOfE),
            high = T.Min(rootOfE, _knee),
            low = T.Min(root, _knee),
            area = T.MulAdd(one + c, e - p, (high - low) * T.NegMulAdd(c, high + low, allowance + allowance)),
            excess = T.IfLess(T.Of(0), f, f / T.Max(p, e), one);
        return T.MulAdd(f * T.Of(Constants.Ln2), Elementary<T>.Log2(excess), T.IfLess(p, e, area, T.Of(0)));
    }
}
