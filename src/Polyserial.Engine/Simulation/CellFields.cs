using Polyserial.Engine.Simulation.Designs;
using CellField = Polyserial.Shared.Field<Polyserial.Engine.Simulation.SimulationCell>;
using MethodField = Polyserial.Shared.Field<Polyserial.Engine.Simulation.Designs.FitMethod>;

namespace Polyserial.Engine.Simulation;

/// <summary>
/// The names of a cell's fields, as summary.csv, JSON, R and Python have them. A <see cref="SimulationCell"/> gives
/// the value of each, which is null where the study has no such thing.
/// </summary>
public static class CellFields
{
    private static readonly (string Name, Func<SimulationCell, Measure?> Read)[] FirstMeasures =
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

    private static readonly (string Name, Func<SimulationCell, Measure?> Read)[] LaterMeasures =
    [
        ("rejection", cell => cell.Rejection),
        ("mae", cell => cell.MeanAbsoluteError),
        ("bias_minus_baseline", cell => cell.BiasMinusBaseline),
        ("mse_minus_baseline", cell => cell.MseMinusBaseline),
        ("definite_share", cell => cell.DefiniteShare),
        ("recall", cell => cell.Recall),
        ("false_flag", cell => cell.FalseFlag),
    ];

    // In the order of summary.csv, whose columns never move.
    internal static readonly CellField[] Fields =
    [
        new("cell", cell => cell.Index),
        new("condition", cell => cell.Condition.Index),
        new("distribution", cell => cell.Generator ?? cell.Condition.Distribution),
        new("contamination", cell => cell.Generator is null ? cell.Condition.Contamination : null),
        new("n", cell => cell.Condition.N),
        new("rho", cell => cell.Model.TakesRho ? cell.Condition.Truth.Rho : null),
        new("mu", cell => cell.Model.HasContinuous ? cell.Condition.Truth.Mu : null),
        new("sigma2", cell => cell.Model.HasContinuous ? cell.Condition.Truth.Sigma2 : null),
        new("thresholds", cell => cell.Model.TakesThresholds ? cell.Condition.Truth.Thresholds : null),
        new("epsilon", cell => cell.Condition.Epsilon),
        .. OfMethod("estimator", "alpha", "start", "interval", "confidence"),
        new("reps", cell => cell.Repetitions),
        new("n_failed", cell => cell.Failed),
        .. WithErrors(FirstMeasures),
        new("fallback_share", cell => cell.ShareOf(cell.Fallbacks)),
        new("no_convergence_share", cell => cell.ShareOf(cell.Statuses[FitStatus.NoConvergence])),
        new("missing_se_share", cell => cell.ShareOf(cell.MissingStandardErrors)),
        new("unstable_thresholds_share", cell => cell.ShareOf(cell.Statuses[FitStatus.UnstableThresholds])),
        .. Enum.GetValues<FitStatus>()
            .Select(status => new CellField("n_" + status.FieldName(), cell => cell.Statuses[status])),
        new("n_missing_se", cell => cell.MissingStandardErrors),
        new("n_missing_level", cell => cell.MissingLevels),
        new("kind", cell => cell.Kind.ChoiceName()),
        new("second_thresholds", cell => cell.Condition.Factors.SecondThresholds),
        new("skew", cell => cell.Condition.Factors.Skew),
        new("kurtosis", cell => cell.Condition.Factors.Kurtosis),
        new("margin", cell => cell.Model.HasContinuous ? cell.Condition.Factors.Margin.ChoiceName() : null),
        new("redraw_empty_levels", cell => cell.Condition.Factors.RedrawsEmptyLevels),
        new("missing", cell => cell.Condition.Factors.Missing),
        .. OfMethod("c", "correct", "se_method", "transform", "screen", "resamples"),
        new("method", cell => cell.Design.MethodLabels[cell.MethodIndex]),
        new("baseline_cell", cell => cell.Baseline),
        new("entries", cell => cell.Entries),
        new("true_rho", cell => cell.TrueRho),
        .. WithErrors(LaterMeasures),
    ];

    private static readonly Dictionary<string, CellField> ByName = Fields.ToDictionary(field => field.Name);

    /// <summary>All fields, in the order of summary.csv.</summary>
    public static IReadOnlyList<string> All { get; } = Array.ConvertAll(Fields, field => field.Name);

    /// <summary>Those that say what was drawn, and which kind of pair the cell is for.</summary>
    public static IReadOnlyList<string> DataFactors { get; } =
    [
        .. "kind distribution contamination n rho mu sigma2 thresholds second_thresholds skew kurtosis".Split(' '),
        .. "margin redraw_empty_levels missing epsilon".Split(' '),
    ];

    /// <summary>Those that say how it was fitted.</summary>
    public static IReadOnlyList<string> FitFactors { get; } =
        "estimator alpha c correct start se_method transform screen interval resamples confidence".Split(' ');

    /// <summary>Those that have a Monte Carlo error, in a field whose name adds "_mcse".</summary>
    public static IReadOnlyList<string> Measures { get; } =
    [.. FirstMeasures.Concat(LaterMeasures).Select(measure => measure.Name)];

    internal static CellField Named(string name) =>
        ByName.GetValueOrDefault(name) ?? throw new ArgumentException($"A cell has no field '{name}'.", nameof(name));

    /// <summary>Each method's estimator, with the settings that tell it from the others of that estimator.</summary>
    internal static string[] Labels(SimulationDesign design)
    {
        MethodField[] settings = [.. FitFactors.Skip(1).Select(name => FieldOf(design, name))];
        ILookup<string, FitMethod> byName = design.Methods.ToLookup(method => method.Name);
        Dictionary<string, MethodField[]> varying = byName.ToDictionary(
            kin => kin.Key,
            kin => Array.FindAll(settings, setting =>
                (setting.Name, kin.Key) == ("alpha", "robust")
                || kin.Select(setting.Read).Distinct().Count(value => value is not null || setting.Name == "c") > 1
            )
        );
        string? Part(MethodField setting, FitMethod method) =>
            setting.Read(method) switch
            {
                null => null,
                string choice when setting.Name == "interval" => choice,
                0.0 when setting.Name == "screen" => null,
                var value => FormattableString.Invariant($"{setting.Name} {value}"),
            };
        IEnumerable<string> Parts(FitMethod method) =>
            varying[method.Name].Select(own => Part(own, method)).OfType<string>().Prepend(method.Name);
        return [.. design.Methods.Select(method => string.Join(", ", Parts(method)))];
    }

    private static IEnumerable<CellField> OfMethod(params string[] names) =>
        names.Select(name => new CellField(name, cell => Read(cell.Design, cell.Method, name)));

    private static MethodField FieldOf(SimulationDesign design, string name) =>
        new(name, method => Read(design, method, name));

    private static object? Read(SimulationDesign design, FitMethod method, string name)
    {
        FactorModel model = design.Model;
        return name switch
        {
            "estimator" => design.Version == 1 ? method.Estimator.Name : method.Name,
            "interval" => method.Interval.ChoiceName(),
            "confidence" => method.Options.Confidence,
            "resamples" when method.Resamples > 0 => method.Resamples,
            _ when method.Rival is not null => null,
            "alpha" when model.HasContinuous => method.Estimator.Alpha,
            "transform" when model.HasContinuous => method.Transform.ChoiceName(),
            "start" when model.IsPolyserialPair => method.Options.Start.ChoiceName(),
            "se_method" when model.IsPolyserialPair => method.Options.StandardErrors.ChoiceName(),
            "c" => method.Estimator.C,
            "correct" when model.Items > 1 => method.Correction,
            "screen" when !model.IsPair => method.Screen,
            _ => null,
        };
    }

    private static IEnumerable<CellField> WithErrors((string Name, Func<SimulationCell, Measure?> Read)[] measures) =>
    [
        .. measures.Select(own => new CellField(own.Name, cell => own.Read(cell)?.Value)),
        .. measures.Select(own => new CellField(own.Name + "_mcse", cell => own.Read(cell)?.MonteCarloError)),
    ];
}
