using Polyserial.Cli.Formatting;
using Polyserial.Data.Variables;
using Polyserial.Engine;

namespace Polyserial.Cli.Analysis;

/// <summary>All that is shown of one pair.</summary>
internal sealed class PairResult(Pair pair, FitFigures[] fits)
{
    /// <summary>More fits than this get a row each in place of a column.</summary>
    public const int MostSideBySide = 4;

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
            fits.SelectMany(own => own.Warnings.Select(warning => (own.Label, warning: warning.Message)))
                .GroupBy(entry => entry.warning, entry => entry.Label)
                .Select(group =>
                    (named ? Title + ": " : "")
                    + (group.Count() == fits.Length ? "" : string.Join("; ", group) + ": ")
                    + group.Key
                )
        );

    private static double Unfitness(FitResult fit) =>
        (fit.IsUsable ? 0 : 4 * Estimator.MaxAlpha)
        + (fit.Estimator.Alpha > 0 ? Math.Abs(fit.Estimator.Alpha - Estimator.UsualAlpha) : Estimator.MaxAlpha);
}

/// <summary>One fit, with the diagnostics that go beside it.</summary>
internal sealed class FitFigures(DataSet data, FitResult fit, BootstrapFigures? bootstrap = null)
{
    public FitResult Fit { get; } = fit;

    public BootstrapFigures? Bootstrap => bootstrap;

    public NormalityTest? Normality { get; } = NormalityTest.Run(data, fit);

    public double? Efficiency { get; } = fit.GetEfficiency();

    public IEnumerable<FitWarning> Warnings => Fit.CodedWarnings.Concat(Bootstrap?.Warnings ?? []);

    public string Label => Captions.Of(Fit.Estimator);
}
