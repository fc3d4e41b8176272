using Polyserial.Kernels.Bivariate;

namespace Polyserial.Engine;

/// <summary>How to fit a polychoric correlation.</summary>
public sealed record PolychoricOptions
{
    /// <summary>The c that Welz, Mair and Alfons suggest.</summary>
    public const double UsualC = 0.6;

    /// <summary>The default <see cref="Correction"/>, as in lavaan and psych.</summary>
    public const double UsualCorrection = 0.5;

    // By default a cell may also exceed its expected count by so many Poisson deviations.
    private const double Deviations = 1.5;

    /// <summary>The estimator.</summary>
    public Estimator Estimator { get; init; } = Estimator.Of(EstimatorKind.Robust);

    /// <summary>
    /// The part of a row that the one empty cell of a 2 × 2 table is given, with the margins kept. At 0 such a table
    /// has no estimate.
    /// </summary>
    public double Correction { get; init; } = UsualCorrection;

    /// <summary>How the interval for ρ is formed.</summary>
    public IntervalMethod Interval { get; init; }

    /// <summary>The confidence level of the interval.</summary>
    public double Confidence { get; init; } = 0.95;

    /// <summary>For a table that is worth so many independent rows.</summary>
    internal CellLimit LimitFor(double rows) =>
        Estimator.Kind != EstimatorKind.Robust ? CellLimit.None
        : Estimator.C is { } c ? new(c, Allowance: 0)
        : new(UsualC, Deviations / Math.Sqrt(rows));

    /// <summary>Checks the options, as every fit does.</summary>
    /// <exception cref="ArgumentException">An option cannot be used.</exception>
    public void Validate()
    {
        new FitOptions { Interval = Interval, Confidence = Confidence }.Validate([default]);
        BadArgument.ThrowIf(
            Correction is not (>= 0 and < 1),
            $"{Setting.Correct} is a part of a row, from 0 to below 1, not {Correction}. The usual value is 0.5."
        );
    }
}
