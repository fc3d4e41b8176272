using Polyserial.Cli.Variables;
using Polyserial.Engine;

namespace Polyserial.Cli.Analysis;

/// <summary>All that is shown of one pair.</summary>
internal sealed class PairResult(Pair pair, FitFigures[] fits)
{
    public string X { get; } = pair.XName;

    public string Y { get; } = pair.YName;

    public string? GroupColumn { get; } = pair.GroupColumn;

    public string? Group { get; } = pair.Group;

    public long Dropped { get; } = pair.Dropped;

    public string[] Levels { get; } = pair.Levels;

    public int[] LevelPositions { get; } = pair.LevelPositions;

    public IReadOnlyList<string> Warnings { get; } = pair.Warnings;

    public FitFigures[] Fits => fits;

    public long N => fits[0].Fit.N;

    public string Title { get; } = pair.Title;

    public string Summary =>
        $"{N} rows used, {Dropped} dropped for missing values. Levels: {(Levels.Length == 0 ? "none" : string.Join(" < ", Levels))}";

    /// <summary>The fit whose weights are shown: the usable robust one nearest the usual α, if there is one.</summary>
    public FitFigures Headline { get; } =
        fits.Aggregate((best, own) => Unfitness(own.Fit) < Unfitness(best.Fit) ? own : best);

    public RowSample? Rows { get; set; }

    /// <summary>Fits of increasing α, for the report.</summary>
    public IReadOnlyList<FitResult> Path { get; set; } = [];

    public string ThresholdName(int k) => $"threshold {Levels[k]} | {Levels[k + 1]}";

    /// <summary>Each warning once, after the names of the fits that it concerns.</summary>
    public IEnumerable<string> AllWarnings(bool named) =>
        Warnings.Concat(
            fits.SelectMany(own => own.Warnings.Select(warning => (own.Label, warning)))
                .GroupBy(entry => entry.warning, entry => entry.Label)
                .Select(group =>
                    (named ? Title + ": " : "")
                    + (group.Count() == fits.Length ? "" : string.Join("; ", group) + ": ")
                    + group.Key
                )
        );

    private static double Unfitness(FitResult fit) =>
        (fit.IsUsable ? 0 : 4 * Estimator.MaxAlpha)
        + (fit.Estimator.Alpha > 0 ? Math.Abs(fit.Estimator.Alpha - ModelChoice.UsualAlpha) : Estimator.MaxAlpha);
}

/// <summary>One fit, with the diagnostics that go beside it.</summary>
internal sealed record FitFigures(FitResult Fit, NormalityTest? Normality, BootstrapFigures? Bootstrap)
{
    public double? Efficiency { get; } =
        Fit.Estimator == Estimator.MaximumLikelihood ? 1
        : Fit is { Status: FitStatus.Converged, Estimator.Alpha: > 0 } ? EfficiencyOf(Fit)
        : null;

    public IEnumerable<string> Warnings => Fit.Warnings.Concat(Bootstrap?.Warnings ?? []);

    public string Label => Output.Labels.Of(Fit.Estimator);

    private static double? EfficiencyOf(FitResult fit)
    {
        try
        {
            return Engine.Efficiency.At(fit.Estimate!, fit.Estimator.Alpha);
        }
        catch (ArgumentException)
        {
            // A level too improbable to integrate over leaves the efficiency unknown.
            return null;
        }
    }
}
