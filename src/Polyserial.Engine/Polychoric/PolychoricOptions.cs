using Polyserial.Kernels.Bivariate;

namespace Polyserial.Engine;

/// <summary>How to fit a polychoric correlation.</summary>
public sealed record PolychoricOptions
{
    /// <summary>The c that Welz, Mair and Alfons suggest.</summary>
    public const double UsualC = 0.6;

    // By default a cell may also exceed its expected count by so many Poisson deviations.
    private const double Deviations = 1.5;

    /// <summary>The estimator.</summary>
    public CorrelationEstimator Estimator { get; init; }

    /// <summary>
    /// A number gives the published robust estimator, which counts a cell that expects m rows for at most m + c·m, and
    /// infinity gives maximum likelihood. Null allows for chance in sparse cells, with m + max(0.6·m, 1.5·√m).
    /// </summary>
    public double? C { get; init; }

    /// <summary>
    /// The part of a row, usually 0.5, that the one empty cell of a 2 × 2 table is given, with the margins kept. At 0
    /// such a table has no estimate.
    /// </summary>
    public double Correction { get; init; }

    /// <summary>How the interval for ρ is formed.</summary>
    public IntervalMethod Interval { get; init; }

    /// <summary>The confidence level of the interval.</summary>
    public double Confidence { get; init; } = 0.95;

    /// <summary>For a table that is worth so many independent rows.</summary>
    internal CellLimit LimitFor(double rows) =>
        Estimator != CorrelationEstimator.Robust ? CellLimit.None
        : C is { } c ? new(c, Allowance: 0)
        : new(UsualC, Deviations / Math.Sqrt(rows));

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
        BadArgument.ThrowIf(
            Correction is not (>= 0 and < 1),
            $"{Setting.Correct} is a part of a row, from 0 to below 1, not {Correction}. The usual value is 0.5."
        );
    }
}
