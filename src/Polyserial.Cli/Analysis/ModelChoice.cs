using Polyserial.Data.Variables;

namespace Polyserial.Cli.Analysis;

/// <summary>
/// What the command line asked to fit. With a wanted efficiency, each pair gets its own α in place of the usual one.
/// </summary>
internal sealed record ModelChoice(Estimator[] Estimators, FitOptions Options, Transform Transform, bool Resamples)
{
    private double? WantedEfficiency { get; init; }

    private double[]? Scores { get; init; }

    public static ModelChoice Read(GivenOptions given, Scope command)
    {
        // LINQ over a struct would have to be compiled at every start.
        Estimator[] named = given.Estimators(usualAlphas: [0, Estimator.UsualAlpha]);
        var estimators = new List<Estimator>();
        foreach (Estimator estimator in named)
        {
            if (!estimators.Contains(estimator))
            {
                estimators.Add(estimator);
            }
        }

        double? efficiency = given.Number(Setting.Efficiency);
        if (efficiency is not null)
        {
            BadArgument.ThrowIf(given.Has(Setting.Alpha), "--efficiency chooses alpha. Give either it or --alpha.");
            bool hasRobust = estimators.Exists(own => own.Alpha > 0);
            BadArgument.ThrowIf(!hasRobust, EstimatorNames.OnlyRobust(Setting.Efficiency));
            BadArgument.ThrowIf(
                efficiency is not (> 0 and <= 1),
                $"--efficiency must lie between 0 and 1, as in 0.95, not {efficiency}."
            );
        }

        return new([.. estimators], given.Fit(named, diagnose: true), given.Transform(), command == Scope.Bootstrap)
        {
            WantedEfficiency = efficiency,
            Scores = given.Numbers(Setting.Scores),
        };
    }

    public DataSet DataOf(Pair pair)
    {
        BadArgument.ThrowIf(
            Scores is not null && Scores.Length != pair.ColumnLevelCount,
            $"--scores, for '{pair.YName}': There are {Scores!.Length} scores for {pair.ColumnLevelCount} "
                + $"levels. Give one for each level."
        );
        return new(pair.X, pair.Y)
        {
            Frequencies = pair.Frequencies,
            SamplingWeights = pair.SamplingWeights,
            Clusters = pair.Clusters,
            Scores = Scores is null
                ? null
                : pair.LevelPositions.Index().ToDictionary(level => level.Index, level => Scores[level.Item]),
            LevelNames = pair.Levels.Index().ToDictionary(level => level.Index, level => level.Item),
            RowNumbers = pair.Rows,
        };
    }

    /// <summary>Where <paramref name="warn"/> is given, an efficiency that this pair cannot have is no error.</summary>
    public FitRequest RequestFor(Pair pair, Session session, Action<string>? warn)
    {
        DataSet data = DataOf(pair).Transformed(Transform);

        // A cluster bootstrap allows for the clusters itself.
        Options.Validate(Estimators, Resamples && pair.SamplingWeights is null ? null : data);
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
            BadArgument.ThrowIf(warn is null, fault);
            warn!(fault + " It is fitted with alpha 2.");
            chosen = Estimator.Robust(Estimator.MaxAlpha);
        }

        return new(data, [.. Estimators.Select(usual => usual.Alpha > 0 ? chosen : usual).Distinct()], Options);
    }
}
