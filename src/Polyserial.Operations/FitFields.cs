namespace Polyserial.Operations;

/// <summary>Warnings in a front end's words, beside their codes.</summary>
internal sealed record ShownWarnings(string[] Messages, string[] Codes)
{
    public static ShownWarnings None { get; } = new([], []);

    public Fields Fields => new() { { "warnings", Messages }, { "warning_codes", Codes } };

    public static ShownWarnings Of(IReadOnlyList<Warning> warnings, Func<Phrase, string> word) =>
        warnings.Count == 0
            ? None
            : new([.. warnings.Select(own => word(own.Text))], [.. warnings.Select(own => own.Code)]);
}

/// <summary>A polyserial fit, with what a front end knows of its data and has computed beside it.</summary>
internal sealed record ShownFit(FitResult Fit, Transform Transform, string[] Levels, ShownWarnings Warnings)
{
    public string? X { get; init; }

    public string? Y { get; init; }

    public string? Group { get; init; }

    /// <summary>What the order of the levels rests on.</summary>
    public string? Order { get; init; }

    public long Dropped { get; init; } = Fit.Dropped;

    public double? Efficiency { get; init; }

    public NormalityTest? Normality { get; init; }

    public BootstrapFigures? Bootstrap { get; init; }
}

internal static class FitFields
{
    /// <summary>In the CSV columns' order, so a new field goes last. Names are (JSON, CSV, C interface).</summary>
    /// <param name="thresholds">How many thresholds a table has columns for.</param>
    /// <param name="ofBootstrap">The columns of a bootstrap.</param>
    public static FieldList<ShownFit> Of(int thresholds = 0, IEnumerable<Field<ShownFit>>? ofBootstrap = null) =>
        new()
        {
            { ("x", "x", null), own => own.X },
            { ("y", "y", null), own => own.Y },
            { ("group", "group", null), own => own.Group },
            { ("estimator", "estimator", null), own => own.Fit.Estimator.Name },
            { (null, null, "estimator"), own => HostName(own.Fit.Estimator) },
            { "alpha", own => own.Fit.Estimator.Alpha },
            { "n", own => own.Fit.N },
            { "n_dropped", own => own.Dropped },
            { ("levels", null, "levels"), own => own.Levels },
            { (null, null, "order"), own => own.Order },
            { (null, "levels", null), own => string.Join(" < ", own.Levels) },
            { "status", own => own.Fit.Status.FieldName() },
            { "rho", own => own.Fit.Estimate?.Rho },
            { ("se.rho", "se_rho", "se"), own => own.Fit.StandardErrors?.Rho },
            { "ci", own => own.Fit.Interval },
            { "point_polyserial", own => own.Fit.PointPolyserial },
            { "mu", own => own.Fit.Estimate?.Mu },
            { ("se.mu", "se_mu", null), own => own.Fit.StandardErrors?.Mu },
            { "sigma2", own => own.Fit.Estimate?.Sigma2 },
            { ("se.sigma2", "se_sigma2", null), own => own.Fit.StandardErrors?.Sigma2 },
            ByThreshold(("thresholds", "threshold", "thresholds"), thresholds, fit => fit.Estimate?.Thresholds),
            ByThreshold(("se.thresholds", "se_threshold", null), thresholds, fit => fit.StandardErrors?.Thresholds),
            { ("covariance", null, "covariance"), own => NumberGrid.Of(own.Fit.StandardErrors?.GetCovariance()) },
            { "objective", own => own.Fit.Objective },
            { ("efficiency", "efficiency", null), own => own.Efficiency },
            { ("weight_bound", null, null), own => own.Fit.WeightBound },
            FieldList<ShownFit>.Section("normality", own => own.Normality is not null),
            { ("normality.statistic", "normality_statistic", null), own => own.Normality?.Statistic },
            { ("normality.df", "normality_df", null), own => (object?)own.Normality?.DegreesOfFreedom },
            { ("normality.p_value", "normality_p_value", null), own => own.Normality?.PValue },
            { ("optimizer", null, null), own => own.Fit.Optimizer == default ? null : own.Fit.Optimizer.ChoiceName() },
            { ("fallback", null, null), own => own.Fit.UsedFallback },
            { ("evaluations", null, null), own => own.Fit.Evaluations },
            { ("backend", "backend", null), own => own.Fit.Backend },
            (ofBootstrap ?? []).Select(column => new FieldList<ShownFit>.Entry((null, column.Name, null), column.Read)),
            { "warnings", own => own.Warnings.Messages },
            { "warning_codes", own => own.Warnings.Codes },
            { ("confidence", null, "confidence"), own => own.Fit.Options.Confidence },
            { "p_value", own => own.Fit.PValue },
            { ("ci_widened", "ci_widened", "is_interval_widened"), own => own.Fit.IsIntervalWidened },
            FieldList<ShownFit>.Section("minus_ml", own => own.Fit.MinusMl is not null),
            { ("minus_ml.estimate", "minus_ml", null), own => own.Fit.MinusMl?.Estimate },
            { ("minus_ml.se", "minus_ml_se", null), own => own.Fit.MinusMl?.StandardError },
            { ("minus_ml.p_value", "minus_ml_p_value", null), own => own.Fit.MinusMl?.PValue },
            { "transform", own => own.Transform.ChoiceName() },
            { "n_clusters", own => (object?)own.Fit.ClusterCount },
        };

    /// <summary>Files call the robust estimator dpd.</summary>
    public static string HostName(Estimator estimator) => estimator.Alpha > 0 ? "robust" : estimator.Name;

    /// <summary>That of a fit or a matrix. Its c is the published limit, unless it says otherwise.</summary>
    public static Estimator EstimatorOf(IRecord result) =>
        EstimatorNames.Parse(result.Text("estimator")) is var kind && kind == EstimatorKind.Robust
            ? Estimator.Of(kind, result.Number("alpha"), result.Text("limit") == "auto" ? null : result.Number("c"))
            : Estimator.Of(kind);

    public static Transform TransformOf(IRecord result) =>
        EnumNames.ParseChoice<Transform>(result.Text("transform") ?? "") ?? default;

    private static FieldList<ShownFit>.Entry ByThreshold(
        FieldNames names,
        int count,
        Func<FitResult, IReadOnlyList<double>?> read
    ) =>
        new(names, own => read(own.Fit)?.ToArray() ?? Fields.Unknown(own.Fit.Levels.Count - 1))
        {
            Spread = name =>
                [
                    .. from k in Enumerable.Range(0, count)
                    select new Field<ShownFit>($"{name}_{k + 1}", own =>
                        read(own.Fit) is { } values && k < values.Count ? values[k] : null
                    ),
                ],
        };
}
