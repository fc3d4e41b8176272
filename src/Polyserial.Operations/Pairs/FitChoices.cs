using Polyserial.Data.Variables;

namespace Polyserial.Operations;

/// <summary>
/// What a call asked to fit. With a wanted efficiency, each pair gets its own α in place of the usual one.
/// </summary>
internal sealed record FitChoices(Estimator[] Estimators, FitOptions Options, Transform Transform)
{
    private double? WantedEfficiency { get; init; }

    private double[]? Scores { get; init; }

    private bool Resamples { get; init; }

    /// <param name="given">The options of a call on columns in memory.</param>
    /// <param name="isBatch">A batch takes several estimators, and diagnoses only on request.</param>
    public static FitChoices ForColumns(GivenOptions given, bool isBatch)
    {
        Estimator[] estimators = given.Estimators(usualAlphas: [Estimator.UsualAlpha]);
        BadArgument.ThrowIf(
            !isBatch && estimators.Length > 1,
            $"{Setting.Alpha} and {Setting.Estimator} must each be one value here. A batch takes several."
        );
        return new(estimators, given.Fit(estimators, given.Switch(Setting.Diagnose) ?? !isBatch), given.Transform());
    }

    /// <summary>A file's pairs get ML beside the robust fit, unless the options say otherwise.</summary>
    public static FitChoices ForFile(GivenOptions given, bool resamples)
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
            BadArgument.ThrowIf(
                given.Has(Setting.Alpha),
                $"{Setting.Efficiency} chooses alpha. Give either it or {Setting.Alpha}."
            );
            bool hasRobust = estimators.Exists(own => own.Alpha > 0);
            BadArgument.ThrowIf(!hasRobust, EstimatorNames.OnlyRobust(Setting.Efficiency));
            BadArgument.ThrowIf(
                efficiency is not (> 0 and <= 1),
                $"{Setting.Efficiency} must lie between 0 and 1, as in 0.95, not {efficiency}."
            );
        }

        return new([.. estimators], given.Fit(named, diagnose: true), given.Transform())
        {
            Resamples = resamples,
            WantedEfficiency = efficiency,
            Scores = given.Numbers(Setting.Scores),
        };
    }

    public FitRequest For(DataSet data)
    {
        Options.Validate(Estimators, data);
        return new(data.Transformed(Transform), Estimators, Options);
    }

    public DataSet DataOf(Pair pair)
    {
        BadArgument.ThrowIf(
            Scores is not null && Scores.Length != pair.ColumnLevelCount,
            $"{Setting.Scores}, for '{pair.YName}': There are {Scores!.Length} scores for {pair.ColumnLevelCount} "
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
    public FitRequest RequestFor(Pair pair, Session session, Action<Phrase>? warn)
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
            Phrase fault = $"{Setting.Efficiency}, for {pair.Title}: {failure.Message}";
            BadArgument.ThrowIf(warn is null, fault);
            warn!(fault + " It is fitted with alpha 2.");
            chosen = Estimator.Robust(Estimator.MaxAlpha);
        }

        return new(data, [.. Estimators.Select(usual => usual.Alpha > 0 ? chosen : usual).Distinct()], Options);
    }
}
