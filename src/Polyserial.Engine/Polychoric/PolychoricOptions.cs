using Polyserial.Shared;

namespace Polyserial.Engine;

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

    /// <summary>Checks the options, as every fit does.</summary>
    /// <exception cref="ArgumentException">An option cannot be used.</exception>
    public void Validate()
    {
        new FitOptions { Interval = Interval, Confidence = Confidence }.Validate([default]);
        BadArgument.ThrowIfUndefined(Estimator, Setting.Estimator);
        BadArgument.ThrowIf(
            C is not null && Estimator != CorrelationEstimator.Robust,
            EstimatorNames.OnlyRobust(Setting.C)
        );
        BadArgument.ThrowIf(
            C is not (null or >= 0.01),
            $"{Setting.C} must be at least 0.01, not {C}. The usual value is 0.6."
        );
    }
}
