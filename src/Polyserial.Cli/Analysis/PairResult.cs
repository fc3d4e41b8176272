using Polyserial.Data.Variables;

namespace Polyserial.Cli.Analysis;

/// <summary>All that is shown of one pair.</summary>
internal sealed class PairResult(Pair pair, Transform transform, FitFigures[] fits)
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

    public Transform Transform => transform;

    /// <summary>About the pair's rows, as they were read.</summary>
    public IReadOnlyList<Warning> Warnings { get; } = pair.CodedWarnings;

    public FitResult? Ml => Array.Find(fits, own => own.Fit.Estimator == Estimator.MaximumLikelihood)?.Fit;

    public FitFigures[] Fits => fits;

    public long N => fits[0].Fit.N;

    public string Title { get; } = pair.Title;

    public string Summary => $"{FitSentences.Rows(N, Dropped)} Levels: {FitSentences.Order(Levels)}";

    /// <summary>The fit whose weights are shown: the usable robust one nearest the usual α, if there is one.</summary>
    public FitFigures Headline { get; } =
        fits.Aggregate((best, own) => Unfitness(own.Fit) < Unfitness(best.Fit) ? own : best);

    public RowSample? Rows { get; set; }

    /// <summary>Fits of increasing α, for the report.</summary>
    public IReadOnlyList<FitResult> Path { get; set; } = [];

    public string ThresholdName(int k) => $"threshold {Levels[k]} | {Levels[k + 1]}";

    public string Transformed(string name) => FitSentences.Transformed(transform, name);

    public ShownFit Show(FitFigures own) =>
        new(own.Fit, transform, Levels, ShownWarnings.Of([.. Warnings, .. own.Warnings], text => Scope.Fit.Word(text)))
        {
            X = X,
            Y = Y,
            Group = Group,
            Dropped = Dropped,
            Efficiency = own.Efficiency,
            Normality = own.Normality,
            Bootstrap = own.Bootstrap,
        };

    private static double Unfitness(FitResult fit) =>
        (fit.IsUsable ? 0 : 4 * Estimator.MaxAlpha)
        + (fit.Estimator.Alpha > 0 ? Math.Abs(fit.Estimator.Alpha - Estimator.UsualAlpha) : Estimator.MaxAlpha);
}
