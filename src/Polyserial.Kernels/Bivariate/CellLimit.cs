namespace Polyserial.Kernels.Bivariate;

/// <summary>
/// The most that a cell of probability p counts for: p + max(C·p, Allowance·√p). With an allowance of z/√n that is z
/// Poisson deviations above the expected count, and with none it is the limit of Welz, Mair and Alfons.
/// </summary>
/// <remarks>
/// A cell with share f counts g = min(f, limit), and the loss has the slope −g/p in p. Let e be the probability whose
/// limit is f. Integrating that slope from p to e, where the loss is the likelihood's, gives a cell over its limit the
/// loss f·log(f/e) + area(e) − area(p), with area the integral of limit/p.
/// </remarks>
internal readonly record struct CellLimit(double C, double Allowance)
{
    // Below this probability the allowance is the larger term.
    private readonly double _knee = Allowance / C * (Allowance / C);

    /// <summary>Every cell counts in full, which is maximum likelihood.</summary>
    public static CellLimit None => new(double.PositiveInfinity, 0);

    public bool IsNone => double.IsInfinity(C);

    public double Of(double p) => IsNone ? C : p < _knee ? p + (Allowance * Math.Sqrt(p)) : (1 + C) * p;

    /// <summary>Whether f is over the limit, without a root.</summary>
    public bool IsPassed(double f, double p) => f > (1 + C) * p && (f - p) * (f - p) > Allowance * Allowance * p;

    /// <summary>The limit over p.</summary>
    public double Ratio(double p) => 1 + (p < _knee ? Allowance / Math.Sqrt(p) : C);

    /// <summary>limit − p·limit′, the weight of the scores' outer product in the Hessian.</summary>
    public double Bend(double p) => p < _knee ? 0.5 * Allowance * Math.Sqrt(p) : 0;

    /// <summary>The probability whose limit is f. Below the knee it solves a quadratic in √p.</summary>
    public double Inverse(double f)
    {
        if (f >= (1 + C) * _knee)
        {
            return f / (1 + C);
        }

        double root = 2 * f / (Math.Sqrt((Allowance * Allowance) + (4 * f)) + Allowance);
        return root * root;
    }

    public double Area(double p) => p < _knee ? p + (2 * Allowance * Math.Sqrt(p)) : ((1 + C) * p) + (C * _knee);

    /// <summary>The loss of a cell that the model gives no probability.</summary>
    public double LossAtZero(double f) => f > 0 ? (f * Math.Log(f / Inverse(f))) + Area(Inverse(f)) : 0;
}
