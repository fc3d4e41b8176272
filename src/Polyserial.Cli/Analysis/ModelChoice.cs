using Polyserial.Cli.Formatting;
using Polyserial.Data.Variables;
using Polyserial.Engine;

namespace Polyserial.Cli.Analysis;

/// <summary>
/// What the command line asked to fit. With a wanted efficiency, each pair gets its own α in place of the usual one.
/// </summary>
internal sealed record ModelChoice(
    Estimator[] Estimators,
    FitOptions Options,
    double? WantedEfficiency,
    double[]? Scores,
    Transform Transform
)
{
    /// <summary>Where <paramref name="warn"/> is given, an efficiency that this pair cannot have is no error.</summary>
    public FitRequest RequestFor(Pair pair, Session session, Action<string>? warn)
    {
        Check(pair, isAlone: warn is null);
        var data = new DataSet(pair.X, pair.Y)
        {
            Frequencies = pair.Frequencies,
            SamplingWeights = pair.SamplingWeights,
            Clusters = pair.Clusters,
            Scores = Scores is null
                ? null
                : pair.LevelPositions.Index().ToDictionary(level => level.Index, level => Scores[level.Item]),
            LevelNames = pair.Levels.Index().ToDictionary(level => level.Index, level => level.Item),
            RowNumbers = pair.Rows,
        }.Transformed(Transform);
        if (WantedEfficiency is not { } wanted)
        {
            return new(data, Estimators, Options);
        }

        Estimator chosen;
        try
        {
            chosen = Estimator.Robust(session.AlphaFor(data, wanted, Options with { Diagnose = false }));
        }
        catch (ArgumentException failure)
        {
            string fault = $"--efficiency, for {pair.Title}: {failure.Message}";
            (warn ?? throw new UsageException(fault))(fault + " It is fitted with alpha 2.");
            chosen = Estimator.Robust(Estimator.MaxAlpha);
        }

        return new(data, [.. Estimators.Select(usual => usual.Alpha > 0 ? chosen : usual).Distinct()], Options);
    }

    private void Check(Pair pair, bool isAlone)
    {
        if (isAlone && Transform == Transform.Log && Array.FindIndex(pair.X, x => x <= 0) is >= 0 and int at)
        {
            throw new UsageException(
                $"'{pair.XName}' is {Captions.Of(pair.X[at])} in row {pair.Rows[at]}, and only numbers above 0 have a "
                    + "logarithm. Use --transform normal-scores instead."
            );
        }

        if (Scores is not null && Scores.Length != pair.ColumnLevelCount)
        {
            throw new UsageException(
                $"--scores, for '{pair.YName}': There are {Scores.Length} scores for {pair.ColumnLevelCount} "
                    + "levels. Give one for each level."
            );
        }

        if (
            Options.InitialValues is { } start
            && start.Thresholds.Count + 1 != pair.Levels.Length
            && pair.Group is null
        )
        {
            throw new UsageException(
                $"--start has {start.Thresholds.Count} thresholds, but '{pair.YName}' has {pair.Levels.Length} "
                    + "levels. Give one fewer than the levels."
            );
        }

        if (Options.StandardErrors == StandardErrorMethod.Opg && pair.SamplingWeights is not null)
        {
            throw new UsageException("--se opg does not hold with --sampling-weights. Use --se sandwich.");
        }
    }
}
