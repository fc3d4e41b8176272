namespace Polyserial.Engine;

/// <summary>Where the optimiser starts. Under heavy contamination this decides which local minimum it finds.</summary>
public enum StartMethod
{
    /// <summary><see cref="ShortestHalf"/> for α &gt; 0, otherwise <see cref="Moments"/>.</summary>
    Auto,

    /// <summary>From the shortest interval that holds half of x, so the fit follows the majority of the data.</summary>
    ShortestHalf,

    /// <summary>From the median, the median absolute deviation and ρ = 0, as the paper's software does.</summary>
    Median,

    /// <summary>From the mean and the standard deviation.</summary>
    Moments,

    /// <summary>From each of the others, keeping the lowest minimum. This is the paper's formal definition.</summary>
    Lowest,
}

/// <summary>How the minimum is searched for. Exact Newton steps confirm what any search finds.</summary>
public enum Optimizer
{
    /// <summary>Newton; where it fails BFGS, then Nelder–Mead.</summary>
    Auto,

    /// <summary>Damped Newton steps of limited length.</summary>
    Newton,

    /// <summary>BFGS, seeded with the exact curvature.</summary>
    Bfgs,

    /// <summary>The Nelder–Mead simplex, within the constraints.</summary>
    NelderMead,
}

/// <summary>How the covariance is estimated.</summary>
public enum StandardErrorMethod
{
    /// <summary><see cref="Sandwich"/>, for every estimator.</summary>
    Auto,

    /// <summary>J⁻¹KJ⁻¹, which holds where the model is wrong too.</summary>
    Sandwich,

    /// <summary>
    /// The inverse outer product of the scores, as in the paper. Only for maximum likelihood without sampling weights.
    /// </summary>
    Opg,
}

/// <summary>How the interval for ρ is formed.</summary>
public enum IntervalMethod
{
    /// <summary>Symmetric in atanh ρ, so it stays within (−1, 1). It allows for rare levels and few clusters.</summary>
    Fisher,

    /// <summary>Symmetric in ρ, as in the paper.</summary>
    Wald,
}

/// <summary>How to fit. The defaults suit most data.</summary>
public sealed record FitOptions
{
    internal static FitOptions Default { get; } = new();

    /// <summary>Where the optimiser starts.</summary>
    public StartMethod Start { get; init; }

    /// <summary>Your own start, in place of <see cref="Start"/>.</summary>
    public ModelParameters? InitialValues { get; init; }

    /// <summary>
    /// Whether to try every other start too, and warn of a second minimum. It never changes the estimate, and takes
    /// about three times as long. Null means yes for a single fit and no for a batch.
    /// </summary>
    public bool? CompareStarts { get; init; }

    /// <summary>
    /// Whether to go through the rows again, to warn where the estimate may mislead and to give a robust fit beside ML
    /// its <see cref="FitResult.MinusMl"/>. It never changes the estimate. Null means yes for a single fit and no for
    /// a batch.
    /// </summary>
    public bool? Diagnose { get; init; }

    /// <summary>How the minimum is searched for.</summary>
    public Optimizer Optimizer { get; init; }

    /// <summary>How the covariance is estimated.</summary>
    public StandardErrorMethod StandardErrors { get; init; }

    /// <summary>How the interval for ρ is formed.</summary>
    public IntervalMethod Interval { get; init; }

    /// <summary>The confidence level of intervals.</summary>
    public double Confidence { get; init; } = 0.95;

    /// <summary>Checks the options, as every fit does.</summary>
    /// <param name="estimators">The estimators that they are for.</param>
    /// <param name="data">
    /// A data set that they must suit too. A fit itself reports such a mismatch in its status or a warning.
    /// </param>
    /// <exception cref="ArgumentException">An option cannot be used.</exception>
    public void Validate(IReadOnlyList<Estimator> estimators, DataSet? data = null)
    {
        BadArgument.ThrowIfUndefined(Start, Setting.Start);
        BadArgument.ThrowIfUndefined(Optimizer, Setting.Optimizer);
        BadArgument.ThrowIfUndefined(StandardErrors, Setting.StandardErrors);
        BadArgument.ThrowIfUndefined(Interval, Setting.Interval);
        BadArgument.ThrowIfNoProbability(Confidence, Setting.Confidence, example: 0.95);
        BadArgument.ThrowIf(
            InitialValues is not null && Start != StartMethod.Auto,
            $"Set either {Setting.Start} or InitialValues, not both."
        );
        BadArgument.ThrowIf(estimators.Count == 0, $"{Setting.Estimator} must name at least one estimator.");
        if (StandardErrors == StandardErrorMethod.Opg)
        {
            BadArgument.ThrowIf(
                estimators.Any(own => own != Estimator.MaximumLikelihood),
                $"{Setting.StandardErrors} can be opg only for maximum likelihood. Add "
                    + $"{Remedy.Use(Setting.Alpha, "0")}, or use the sandwich."
            );
            BadArgument.ThrowIf(data is { SamplingWeights.IsEmpty: false }, NeedsSandwich(Setting.SamplingWeights));
            BadArgument.ThrowIf(data is { Clusters.IsEmpty: false }, NeedsSandwich(Setting.Clusters));
        }
    }

    internal static Phrase NeedsSandwich(Setting design) =>
        $"{Setting.StandardErrors} cannot be opg with {design}, which the outer product of scores ignores. "
        + $"Use {Remedy.Use(Setting.StandardErrors, "sandwich")}.";

    internal FitOptions ForSingleFit() =>
        this with
        {
            CompareStarts = CompareStarts ?? true,
            Diagnose = Diagnose ?? true,
        };
}
