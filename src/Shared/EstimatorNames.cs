namespace Polyserial.Shared;

/// <summary>The one vocabulary of estimators, for design files, the tool, R and Python.</summary>
internal static class EstimatorNames
{
    /// <summary>"dpd" is an alias of "robust".</summary>
    public static IEnumerable<string> All => ["dpd", "ml", "two-step", "robust"];

    public static CorrelationEstimator Parse(string? name) =>
        name?.ToLowerInvariant() switch
        {
            "robust" or "dpd" => CorrelationEstimator.Robust,
            "ml" => CorrelationEstimator.MaximumLikelihood,
            "two-step" => CorrelationEstimator.TwoStep,
            _ => throw BadArgument.Of($"{Setting.Estimator} must be robust, ml or two-step, not '{name}'."),
        };

    public static string Name(this CorrelationEstimator kind) =>
        kind == CorrelationEstimator.MaximumLikelihood ? "ml" : kind.ChoiceName();

    /// <summary>The polyserial estimators of this kind. Only the robust one has an α.</summary>
    public static Estimator[] At(this CorrelationEstimator kind, double[] alphas) =>
        kind switch
        {
            CorrelationEstimator.Robust => Array.ConvertAll(alphas, Estimator.Robust),
            CorrelationEstimator.MaximumLikelihood => [Estimator.MaximumLikelihood],
            CorrelationEstimator.TwoStep => [Estimator.TwoStep],
        };

    public static Phrase OnlyRobust(Setting tuning) =>
        $"{tuning} is there to tune the robust estimator, and the others have no {tuning.FieldName()}. Leave it out, "
        + $"or name that one in {Setting.Estimator}.";
}
