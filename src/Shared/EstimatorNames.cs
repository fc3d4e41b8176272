namespace Polyserial.Shared;

/// <summary>The one vocabulary of estimators, for design files, the tool, R and Python.</summary>
internal static class EstimatorNames
{
    /// <summary>"dpd" is an alias of "robust".</summary>
    public static IEnumerable<string> All => ["dpd", "ml", "two-step", "robust"];

    public static EstimatorKind Parse(string? name) =>
        name?.ToLowerInvariant() switch
        {
            "robust" or "dpd" => EstimatorKind.Robust,
            "ml" => EstimatorKind.MaximumLikelihood,
            "two-step" => EstimatorKind.TwoStep,
            _ => throw BadArgument.Of($"{Setting.Estimator} must be robust, ml or two-step, not '{name}'."),
        };

    public static string Name(this EstimatorKind kind) =>
        kind == EstimatorKind.MaximumLikelihood ? "ml" : kind.ChoiceName();

    /// <summary>The polyserial estimators of this kind. Only the robust one has an α.</summary>
    public static Estimator[] At(this EstimatorKind kind, double[] alphas) =>
        kind switch
        {
            EstimatorKind.Robust => Array.ConvertAll(alphas, Estimator.Robust),
            EstimatorKind.MaximumLikelihood => [Estimator.MaximumLikelihood],
            EstimatorKind.TwoStep => [Estimator.TwoStep],
        };

    public static Phrase OnlyRobust(Setting tuning) =>
        $"{tuning} is there to tune the robust estimator, and the others have no {tuning.FieldName()}. Leave it out, "
        + $"or name that one in {Setting.Estimator}.";
}
