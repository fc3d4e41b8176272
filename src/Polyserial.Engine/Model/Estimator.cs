namespace Polyserial.Engine;

/// <summary>The family that an <see cref="Estimator"/> belongs to.</summary>
public enum EstimatorKind
{
    /// <summary>Joint maximum likelihood, which is the density power divergence at α = 0.</summary>
    MaximumLikelihood,

    /// <summary>Minimum density power divergence with α &gt; 0 (Welz 2026).</summary>
    DensityPowerDivergence,

    /// <summary>Mean, variance and thresholds from the margins, then ρ by likelihood.</summary>
    TwoStep,
}

/// <summary>How a polychoric correlation, or each entry of a matrix, is estimated.</summary>
public enum CorrelationEstimator
{
    /// <summary>
    /// For a table, the estimator of Welz, Mair and Alfons (arXiv:2407.18835), which caps each cell's count. Otherwise,
    /// minimum density power divergence.
    /// </summary>
    Robust,

    /// <summary>Joint maximum likelihood, which for two continuous columns is Pearson's correlation.</summary>
    MaximumLikelihood,

    /// <summary>The margins first, then ρ by likelihood.</summary>
    TwoStep,
}

/// <summary>An estimator of the polyserial model, with its tuning constant.</summary>
public readonly record struct Estimator
{
    /// <summary>The largest α.</summary>
    public const double MaxAlpha = 2;

    /// <summary>The α that the paper suggests.</summary>
    public const double UsualAlpha = 0.5;

    private Estimator(EstimatorKind kind, double alpha)
    {
        Kind = kind;
        Alpha = alpha;
    }

    /// <summary>Joint maximum likelihood.</summary>
    public static Estimator MaximumLikelihood => default;

    /// <summary>The two-step estimator of Olsson, Drasgow and Dorans (1982).</summary>
    public static Estimator TwoStep => new(EstimatorKind.TwoStep, 0);

    /// <summary>The estimator's family.</summary>
    public EstimatorKind Kind { get; }

    /// <summary>The tuning constant α. It is 0 for maximum likelihood and two-step.</summary>
    public double Alpha { get; }

    /// <summary>The estimator's name in files: ml, dpd or two-step.</summary>
    public string Name =>
        Kind switch
        {
            EstimatorKind.MaximumLikelihood => "ml",
            EstimatorKind.TwoStep => "two-step",
            _ => "dpd",
        };

    /// <summary>The density power divergence estimator. A larger α is more robust and less efficient.</summary>
    /// <param name="alpha">From 0 to 2. Zero gives maximum likelihood; the paper suggests 0.5.</param>
    /// <exception cref="ArgumentOutOfRangeException">α is outside [0, 2].</exception>
    public static Estimator Robust(double alpha)
    {
        if (!IsAlpha(alpha))
        {
            Phrase reason = OutOfRange(alpha);
            throw reason.AttachTo(new ArgumentOutOfRangeException(nameof(alpha), alpha, reason.ToString()));
        }

        return alpha == 0 ? MaximumLikelihood : new(EstimatorKind.DensityPowerDivergence, alpha);
    }

    internal static bool IsAlpha(double alpha) => alpha is >= 0 and <= MaxAlpha;

    internal static Phrase OutOfRange(double alpha) => $"{Setting.Alpha} must be from 0 to 2, not {alpha}.";
}
