namespace Polyserial.Engine;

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

/// <summary>How to fit a polychoric correlation.</summary>
public sealed record PolychoricOptions
{
    /// <summary>The c that Welz, Mair and Alfons suggest.</summary>
    public const double UsualC = 0.6;

    /// <summary>The estimator.</summary>
    public CorrelationEstimator Estimator { get; init; }

    /// <summary>
    /// The robust estimator counts a cell for at most 1 + c times what the model expects. Null means 0.6, and infinity
    /// gives maximum likelihood.
    /// </summary>
    public double? C { get; init; }

    /// <summary>How the interval for ρ is formed.</summary>
    public IntervalMethod Interval { get; init; }

    /// <summary>The confidence level of the interval.</summary>
    public double Confidence { get; init; } = 0.95;

    internal double Cap => Estimator == CorrelationEstimator.Robust ? 1 + (C ?? UsualC) : double.PositiveInfinity;

    internal void Validate()
    {
        new FitOptions { Interval = Interval, Confidence = Confidence }.Validate([default]);
        string? fault =
            !Enum.IsDefined(Estimator) ? "The estimator must be robust, maximum likelihood or two-step."
            : C is not null && Estimator != CorrelationEstimator.Robust ? "Only the robust estimator takes a c."
            : C is not (null or >= 0.01) ? "c must be at least 0.01. The usual value is 0.6."
            : null;
        if (fault is not null)
        {
            throw new ArgumentException(fault);
        }
    }
}
