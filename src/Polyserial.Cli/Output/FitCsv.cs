using Polyserial.Cli.Analysis;
using Polyserial.Engine;
using Polyserial.Shared;
using FitField = Polyserial.Shared.Field<(
    Polyserial.Cli.Analysis.PairResult Pair,
    Polyserial.Cli.Analysis.FitFigures Own
)>;

namespace Polyserial.Cli.Output;

/// <summary>Fits as one flat table, a row each.</summary>
internal static class FitCsv
{
    public static void Write(TextWriter output, IEnumerable<PairResult> pairs, int mostLevels, bool hasBootstrap)
    {
        IEnumerable<int> thresholds = Enumerable.Range(0, Math.Max(mostLevels - 1, 0));
        FitField[] fields =
        [
            new("x", row => row.Pair.X),
            new("y", row => row.Pair.Y),
            new("group", row => row.Pair.Group),
            Fit("estimator", fit => fit.Estimator.Name),
            Fit("alpha", fit => fit.Estimator.Alpha),
            Fit("n", fit => fit.N),
            new("n_dropped", row => row.Pair.Dropped),
            new("levels", row => string.Join(" < ", row.Pair.Levels)),
            Fit("status", fit => fit.Status.FieldName()),
            Fit("rho", fit => fit.Estimate?.Rho),
            Fit("se_rho", fit => fit.StandardErrors?.Rho),
            .. Ends("ci", own => own.Interval),
            Fit("point_polyserial", fit => fit.PointPolyserial),
            Fit("mu", fit => fit.Estimate?.Mu),
            Fit("se_mu", fit => fit.StandardErrors?.Mu),
            Fit("sigma2", fit => fit.Estimate?.Sigma2),
            Fit("se_sigma2", fit => fit.StandardErrors?.Sigma2),
            .. thresholds.Select(k => Fit($"threshold_{k + 1}", fit => At(fit.Estimate?.Thresholds, k))),
            .. thresholds.Select(k => Fit($"se_threshold_{k + 1}", fit => At(fit.StandardErrors?.Thresholds, k))),
            Fit("objective", fit => fit.Objective),
            new("efficiency", row => row.Own.Efficiency),
            new("normality_statistic", row => row.Own.Normality?.Statistic),
            new("normality_df", row => row.Own.Normality?.DegreesOfFreedom),
            new("normality_p_value", row => row.Own.Normality?.PValue),
            Fit("backend", fit => fit.Backend),
            .. hasBootstrap ? BootstrapFields() : [],
            new("warnings", row => string.Join(' ', row.Pair.WarningsOf(row.Own).Select(own => own.Message))),
            new("warning_codes", row => string.Join(' ', row.Pair.WarningsOf(row.Own).Select(own => own.Code))),
            Fit("p_value", fit => fit.PValue),
            Fit("ci_widened", fit => fit.IsIntervalWidened),
            new("minus_ml", row => row.Own.MinusMl?.Estimate),
            new("minus_ml_se", row => row.Own.MinusMl?.StandardError),
            new("minus_ml_p_value", row => row.Own.MinusMl?.PValue),
            new("transform", row => row.Pair.Transform.ChoiceName()),
            Fit("n_clusters", fit => fit.ClusterCount),
        ];
        CsvRecords.Write(output, fields, pairs.SelectMany(pair => pair.Fits.Select(own => (pair, own))));
    }

    private static FitField[] BootstrapFields() =>
        [
            new("seed", row => row.Own.Bootstrap!.Seed),
            new("resamples", row => row.Own.Bootstrap!.Resamples),
            new("n_failed", row => row.Own.Bootstrap!.Failed),
            new("bootstrap_se", row => row.Own.Bootstrap!.Rho?.StandardError),
            new("bootstrap_bias", row => row.Own.Bootstrap!.Rho?.Bias),
            .. BootstrapFigures.Intervals.SelectMany(interval =>
                Ends(interval.Name, own => interval.Read(own.Bootstrap!.Rho))
            ),
            new("rho_minus_ml", row => row.Own.Bootstrap!.RhoMinusMl?.Estimate),
            .. Ends("rho_minus_ml_percentile", own => own.Bootstrap!.RhoMinusMl?.Percentile),
            .. Ends("rho_minus_ml_bca", own => own.Bootstrap!.RhoMinusMl?.Bca),
        ];

    private static FitField Fit(string name, Func<FitResult, object?> read) => new(name, row => read(row.Own.Fit));

    private static FitField[] Ends(string name, Func<FitFigures, Interval?> read) =>
        [new(name + "_lower", row => read(row.Own)?.Lower), new(name + "_upper", row => read(row.Own)?.Upper)];

    private static double? At(IReadOnlyList<double>? values, int index) => index < values?.Count ? values[index] : null;
}
