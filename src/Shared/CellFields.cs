using Polyserial.Engine.Simulation;
using CellField = Polyserial.Shared.Field<Polyserial.Engine.Simulation.SimulationCell>;

namespace Polyserial.Shared;

/// <summary>A cell's fields, as summary.csv and the JSON output name them.</summary>
internal static class CellFields
{
    public static IReadOnlyList<CellField> DataFactors { get; } =
    [
        new("distribution", cell => cell.Generator ?? cell.Condition.Distribution),
        new("contamination", cell => cell.Generator is null ? cell.Condition.Contamination : null),
        new("n", cell => cell.Condition.N),
        new("rho", cell => cell.Condition.Truth.Rho),
        new("mu", cell => cell.Condition.Truth.Mu),
        new("sigma2", cell => cell.Condition.Truth.Sigma2),
        new("thresholds", cell => cell.Condition.Truth.Thresholds),
        new("epsilon", cell => cell.Condition.Epsilon),
    ];

    public static IReadOnlyList<CellField> FitFactors { get; } =
    [
        new("estimator", cell => cell.Estimator.Name),
        new("alpha", cell => cell.Estimator.Alpha),
        new("start", cell => cell.Options.Start.ChoiceName()),
        new("interval", cell => cell.Options.Interval.ChoiceName()),
        new("confidence", cell => cell.Options.Confidence),
    ];

    public static IReadOnlyList<CellField> Factors { get; } =
    [new("cell", cell => cell.Index), new("condition", cell => cell.Condition.Index), .. DataFactors, .. FitFactors];

    private static IReadOnlyList<(string Name, Func<SimulationCell, Measure?> Read)> Measures { get; } =
    [
        ("mean", cell => cell.Mean),
        ("bias", cell => cell.Bias),
        ("sd", cell => cell.StandardDeviation),
        ("rmse", cell => cell.Rmse),
        ("mean_se", cell => cell.MeanStandardError),
        ("se_bias", cell => cell.StandardErrorBias),
        ("coverage", cell => cell.Coverage),
        ("ci_length", cell => cell.IntervalLength),
        ("point_polyserial_bias", cell => cell.PointPolyserialBias),
        ("angle_rmse", cell => cell.AngleRmse),
    ];

    public static IReadOnlyList<CellField> All { get; } =
    [
        .. Factors,
        new("reps", cell => cell.Repetitions),
        new("n_failed", cell => cell.Failed),
        .. Measures.Select(measure => new CellField(measure.Name, cell => measure.Read(cell)?.Value)),
        .. Measures.Select(measure => new CellField(measure.Name + "_mcse", cell =>
            measure.Read(cell)?.MonteCarloError
        )),
        new("fallback_share", cell => Share(cell, cell.Fallbacks)),
        new("no_convergence_share", cell => Share(cell, cell.Statuses[FitStatus.NoConvergence])),
        new("missing_se_share", cell => Share(cell, cell.MissingStandardErrors)),
        new("unstable_thresholds_share", cell => Share(cell, cell.Statuses[FitStatus.UnstableThresholds])),
        .. Enum.GetValues<FitStatus>()
            .Select(status => new CellField("n_" + status.FieldName(), cell => cell.Statuses[status])),
        new("n_missing_se", cell => cell.MissingStandardErrors),
        new("n_missing_level", cell => cell.MissingLevels),
    ];

    public static double? Share(SimulationCell cell, int count) =>
        cell.Repetitions == 0 ? null : (double)count / cell.Repetitions;
}
