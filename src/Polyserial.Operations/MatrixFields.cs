using Polyserial.Data.Variables;

namespace Polyserial.Operations;

/// <summary>The fields of a matrix and of its parts. Names are (JSON, CSV, C interface).</summary>
internal static class MatrixFields
{
    public static FieldList<MatrixOptions> OfOptions { get; } =
        new()
        {
            { "estimator", options => options.Estimator.Kind.Name() },
            { ("alpha", null, null), options => IfRobust(options, options.Estimator.Alpha) ?? 0 },
            { (null, null, "alpha"), options => IfRobust(options, options.Estimator.Alpha) },
            { "c", options => IfRobust(options, options.Estimator.C ?? PolychoricOptions.UsualC) },
            { "transform", options => options.Transform.ChoiceName() },
            { "confidence", options => options.Confidence },
            { ("screen", null, null), options => options.Screen },
            { "resamples", options => options.Resamples },
            { "seed", options => (object?)options.Seed },
            { "limit", options => LimitOf(options.Estimator) },
            { "correct", options => options.Correction },
            { "screen_by", own => own.Screen is null && !own.RowMisfit ? null : own.ScreenBy.ChoiceName() },
            { "missing", options => options.MissingValues.ChoiceName() },
        };

    public static FieldList<MatrixResult> OfMatrix { get; } =
        new()
        {
            { ("n_rows", null, "n"), own => own.Matrix.N },
            { "correlation", own => own.Square(_ => 1, pair => pair.Rho) },
            { "se", own => own.Square(_ => 0, pair => pair.StandardError) },
            { ("n", null, "counts"), own => own.Square(j => own.Matrix.ColumnCounts[j], pair => pair.N) },
            { "smallest_eigenvalue", own => own.Matrix.SmallestEigenvalue },
            { "repaired", own => NumberGrid.Of(own.Repaired) },
            { "largest_change", own => own.Matrix.LargestChange },
            { ("covariance", null, null), own => Covariance(own.Matrix) },
            { "comparison", own => own.Matrix.MlSummary },
            {
                "screened_reasons",
                own => own.Matrix.ScreenedRows.Select(row => ReasonOf(own.Matrix.Rows[row])).ToArray()
            },
            { "imputations", own => own.Matrix.Imputations },
        };

    public static FieldList<RowFit> OfRow =>
        new()
        {
            { (null, "n_values", "values"), row => row.Values },
            { "misfit", row => row.Misfit },
            { "p_value", row => row.PValue },
            { "reason", ReasonOf },
            { "one_answer", row => row.HasOneAnswer ? 1 : 0 },
        };

    /// <summary>In the order of the CSV columns, so a new field goes last.</summary>
    /// <param name="options">The C interface has the columns of a bootstrap only where there is one.</param>
    public static FieldList<ShownPair> OfPair(MatrixOptions options)
    {
        string? IfResampled(string name) => options.Resamples > 0 ? name : null;
        string? IfCompared(string name) => options.MinusMl ? name : null;
        return new()
        {
            { "first", pair => pair.Of.Matrix.Names[pair.Fit.First] },
            { "second", pair => pair.Of.Matrix.Names[pair.Fit.Second] },
            { "kind", pair => pair.Fit.Kind.FieldName() },
            { "status", pair => pair.Fit.Status.FieldName() },
            { "n", pair => pair.Fit.N },
            { "rho", pair => pair.Fit.Rho },
            { "se", pair => pair.Fit.StandardError },
            { "ci", pair => pair.Fit.Interval },
            { "p_value", pair => pair.Fit.PValue },
            { (null, "repaired", null), pair => pair.Of.Repaired?[pair.Fit.First, pair.Fit.Second] },
            FieldList<ShownPair>.Section("bootstrap", pair => pair.Fit.Bootstrap is not null),
            { ("bootstrap.resamples", null, null), _ => options.Resamples },
            { ("bootstrap.n_failed", null, null), pair => pair.Fit.Bootstrap?.Draws.Span.Count(double.NaN) },
            {
                ("bootstrap.se", "bootstrap_se", IfResampled("bootstrap_se")),
                pair => pair.Fit.Bootstrap?.StandardError
            },
            { ("bootstrap.bias", "bootstrap_bias", null), pair => pair.Fit.Bootstrap?.Bias },
            {
                ("bootstrap.intervals.percentile", "percentile", IfResampled("percentile")),
                pair => pair.Fit.Bootstrap?.Percentile
            },
            { ("bootstrap.intervals.basic", null, null), pair => pair.Fit.Bootstrap?.Basic },
            { ("warnings", null, null), pair => pair.Messages },
            { "warning_codes", pair => pair.Codes },
            FieldList<ShownPair>.Section("minus_ml", pair => pair.Fit.MinusMl is not null),
            { ("minus_ml.estimate", "minus_ml", IfCompared("minus_ml")), pair => pair.Fit.MinusMl?.Estimate },
            { ("minus_ml.se", "minus_ml_se", IfCompared("minus_ml_se")), pair => pair.Fit.MinusMl?.StandardError },
            { ("minus_ml.p_value", "minus_ml_p_value", IfCompared("minus_ml_p_value")), it => it.Fit.MinusMl?.PValue },
            { ("bootstrap.intervals.bca", "bca", IfResampled("bca")), pair => pair.Fit.Bootstrap?.Bca },
        };
    }

    public static Fields OfColumns(IReadOnlyList<Variable> columns) =>
        new()
        {
            { "names", columns.Select(column => column.Name).ToArray() },
            { "kinds", columns.Select(MatrixResult.KindOf).ToArray() },
            { "levels", columns.Select(column => MatrixResult.LevelsOf(column) ?? []).ToArray() },
            { "orders", columns.Select(column => (column as OrdinalVariable)?.Basis.FieldName()).ToArray() },
        };

    public static Fields OfLeftOut(ColumnSummary[] columns, Func<Phrase, string> word) =>
        new()
        {
            { "name", Array.ConvertAll(columns, column => column.Name) },
            { "kind", Array.ConvertAll(columns, column => column.Kind.FieldName()) },
            { "detail", Array.ConvertAll(columns, column => word(column.Detail)) },
            { "advice", Array.ConvertAll(columns, column => column.Advice is { } advice ? word(advice) : null) },
        };

    public static NumberGrid? Covariance(CorrelationMatrix matrix)
    {
        ReadOnlyMemory<double> entries = matrix.Covariance;
        int pairs = matrix.Pairs.Count;
        return entries.IsEmpty ? null : new(pairs, pairs, (i, j) => entries.Span[(i * pairs) + j]);
    }

    /// <summary>Which limit a table's cells had.</summary>
    public static string? LimitOf(Estimator estimator) =>
        estimator.Kind != EstimatorKind.Robust ? null
        : estimator.C is null ? "auto"
        : "published";

    private static string ReasonOf(RowFit row) => row.Reason?.ChoiceName() ?? "";

    private static double? IfRobust(MatrixOptions options, double tuning) =>
        options.Estimator.Kind == EstimatorKind.Robust ? tuning : null;
}
