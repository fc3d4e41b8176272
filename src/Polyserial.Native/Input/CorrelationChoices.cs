using Polyserial.Engine;

namespace Polyserial.Native.Input;

/// <summary>The options that a polychoric fit and a matrix have in common.</summary>
internal static class CorrelationChoices
{
    // In the order of CorrelationEstimator.
    private static readonly string[] Names = ["robust", "ml", "two-step"];

    public static string Name(this CorrelationEstimator estimator) => Names[(int)estimator];

    public static PolychoricOptions Read(Arguments arguments)
    {
        Argument named = arguments["estimator"];
        CorrelationEstimator estimator = named.Words(FitChoices.EstimatorNames) switch
        {
            null => CorrelationEstimator.Robust,
            [string name] when Names.Contains(name) => (CorrelationEstimator)Array.IndexOf(Names, name),
            _ => throw named.Fault(FitChoices.EstimatorNames),
        };
        return new()
        {
            Estimator = estimator,
            C = Tuning(arguments["c"], estimator, PolychoricOptions.UsualC, "of at least 0.01", c => c >= 0.01),
            Interval = arguments["interval"].Choice<IntervalMethod>() ?? default,
            Confidence = arguments["confidence"].Share("0.95") ?? 0.95,
        };
    }

    /// <summary>A constant of the robust estimator; null for the others.</summary>
    public static double? Tuning(
        Argument argument,
        CorrelationEstimator estimator,
        double usual,
        string range,
        Predicate<double> isValid
    ) =>
        estimator == CorrelationEstimator.Robust ? argument.Number($"must be one number {range}.", isValid) ?? usual
        : argument.IsGiven ? throw argument.Fault(FitChoices.OnlyRobust)
        : null;
}
