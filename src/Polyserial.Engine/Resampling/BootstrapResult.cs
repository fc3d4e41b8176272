namespace Polyserial.Engine;

/// <summary>
/// One estimator's bootstrap of one data set. The statistics are null where the full-sample fit is not usable.
/// </summary>
public sealed class BootstrapResult
{
    internal BootstrapResult(FitResult fit, long seed)
    {
        Fit = fit;
        Seed = seed;
    }

    /// <summary>The fit to the full sample.</summary>
    public FitResult Fit { get; }

    /// <summary>The seed that repeats this bootstrap.</summary>
    public long Seed { get; }

    /// <summary>How each resample's fit ended. Failed resamples are left out, and never drawn again.</summary>
    public IReadOnlyList<FitStatus> Statuses { get; internal init; } = [];

    /// <summary>The number of resamples that gave no usable ρ.</summary>
    public int Failed { get; internal init; }

    /// <summary>Why resamples were left out or intervals are withheld.</summary>
    public IReadOnlyList<string> Warnings => [.. CodedWarnings.Select(warning => warning.Message)];

    /// <summary>The <see cref="Warnings"/>, each with a code that a program can act on.</summary>
    public IReadOnlyList<Warning> CodedWarnings { get; internal init; } = [];

    /// <summary>The polyserial correlation.</summary>
    public BootstrapStatistic? Rho { get; internal init; }

    /// <summary>The mean of x.</summary>
    public BootstrapStatistic? Mu { get; internal init; }

    /// <summary>The variance of x.</summary>
    public BootstrapStatistic? Sigma2 { get; internal init; }

    /// <summary>The thresholds.</summary>
    public IReadOnlyList<BootstrapStatistic> Thresholds { get; internal init; } = [];

    /// <summary>The point polyserial correlation.</summary>
    public BootstrapStatistic? PointPolyserial { get; internal init; }

    /// <summary>This ρ minus that of maximum likelihood in the same resample, where both were asked for.</summary>
    public BootstrapStatistic? RhoMinusMl { get; internal init; }
}
