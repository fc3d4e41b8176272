using Polyserial.Engine.Resampling;

namespace Polyserial.Engine;

/// <summary>
/// The bootstrap distribution of one statistic. Where more than 5% of the resamples failed, the standard error, bias
/// and intervals are withheld as null, since the failures could fill a whole tail.
/// </summary>
public sealed class BootstrapStatistic
{
    internal BootstrapStatistic() { }

    /// <summary>The value in the full sample.</summary>
    public double Estimate { get; internal init; }

    /// <summary>The value in each resample; NaN where the resample gave none.</summary>
    public ReadOnlyMemory<double> Draws { get; internal set; }

    /// <summary>Each resample's own standard error; NaN where it has none, and empty for a difference.</summary>
    public ReadOnlyMemory<double> DrawErrors { get; internal set; }

    /// <summary>The full sample's own standard error, which scales the bootstrap-t interval.</summary>
    public double? FitError { get; internal set; }

    /// <summary>The BCa interval's acceleration, from the influence function.</summary>
    public double? Acceleration { get; internal init; }

    /// <summary>The standard deviation of the draws.</summary>
    public double? StandardError { get; internal set; }

    /// <summary>The mean of the draws minus the estimate.</summary>
    public double? Bias { get; internal set; }

    /// <summary>The quantiles of the draws.</summary>
    public Interval? Percentile { get; internal set; }

    /// <summary>The percentile interval, reflected about the estimate.</summary>
    public Interval? Basic { get; internal set; }

    /// <summary>The bootstrap-t interval.</summary>
    public Interval? Studentized { get; internal set; }

    /// <summary>The bias-corrected and accelerated interval.</summary>
    public Interval? Bca { get; internal set; }

    /// <summary>Whether an interval is withheld because it would end beyond the most extreme draw.</summary>
    internal bool LacksResamples =>
        StandardError is not null && (Percentile is null || (Bca is null && Acceleration is not null));

    /// <summary>Summarises draws that were kept, at any confidence level. NaN stands for what is not known.</summary>
    /// <param name="estimate">The value in the full sample.</param>
    /// <param name="draws">The value in each resample.</param>
    /// <param name="confidence">The level of the intervals.</param>
    /// <param name="acceleration">Needed for the BCa interval.</param>
    /// <param name="drawErrors">Needed for the bootstrap-t interval, with <paramref name="fitError"/>.</param>
    /// <param name="fitError">The full sample's own standard error.</param>
    /// <exception cref="ArgumentException">The level is invalid, or the errors do not match the draws.</exception>
    public static BootstrapStatistic FromDraws(
        double estimate,
        ReadOnlyMemory<double> draws,
        double confidence,
        double? acceleration = null,
        ReadOnlyMemory<double> drawErrors = default,
        double? fitError = null
    )
    {
        new FitOptions { Confidence = confidence }.Validate([Estimator.MaximumLikelihood]);
        if (!drawErrors.IsEmpty && drawErrors.Length != draws.Length)
        {
            throw new ArgumentException("There must be a standard error for each draw, or none.");
        }

        var statistic = new BootstrapStatistic
        {
            Estimate = estimate,
            Draws = draws,
            DrawErrors = drawErrors,
            Acceleration = acceleration is double.NaN ? null : acceleration,
        };
        double? error = drawErrors.IsEmpty || fitError is double.NaN ? null : fitError;
        bool isKnown = double.IsFinite(estimate) && draws.Length > 1;
        return isKnown ? BootstrapIntervals.Complete(statistic, error, confidence) : statistic;
    }

    /// <summary>A copy without the draws, for keeping the figures of many data sets in little memory.</summary>
    public BootstrapStatistic WithoutDraws()
    {
        var copy = (BootstrapStatistic)MemberwiseClone();
        copy.Draws = copy.DrawErrors = default;
        return copy;
    }
}
