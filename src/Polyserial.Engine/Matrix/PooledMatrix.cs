namespace Polyserial.Engine.Matrix;

/// <summary>A sample's pairs, with their influences.</summary>
internal sealed record FittedSample(MatrixSample Sample, PairEstimate[] Pairs);

/// <summary>The matrix of imputed data sets.</summary>
internal static class PooledMatrix
{
    public static CorrelationMatrix Of(MatrixData data, MatrixMachine machine)
    {
        MatrixOptions options = machine.Options;
        MatrixSample[] samples = [.. Split(data, options).Select(set => MatrixRun.Load(set.Data, machine))];
        PairEstimate[][] fits = MatrixRun.FitPairs(samples, machine);
        PairEstimate[][] byPair = [.. fits[0].Select((_, i) => Array.ConvertAll(fits, set => set[i]))];
        double[]? covariance = null;
        if (options.Covariance)
        {
            covariance = new double[byPair.Length * byPair.Length];
            foreach ((MatrixSample sample, PairEstimate[] pairs) in samples.Zip(fits))
            {
                double[] own = EntryCovariance.Of(
                    Array.ConvertAll(pairs, pair => pair.Influence),
                    sample.Units,
                    machine
                );
                LongSpans.AddScaled(covariance, 1, own);
            }

            RubinsRules.PoolCovariance(covariance, [.. byPair.Select(sets => Each(sets, pair => pair.Rho))]);
        }

        var matrix = new CorrelationMatrix(options, samples[0], Array.ConvertAll(byPair, Pool))
        {
            Data = data,
            N = (long)Math.Round(samples.Average(sample => sample.CountRows().Sum())),
            Fits = [.. samples.Zip(fits, (sample, pairs) => new FittedSample(sample, pairs))],
            Covariance = covariance,
        };
        matrix.Warnings = new MatrixWarnings(matrix, samples[0], []).All(machine.Cancellation);
        return matrix;
    }

    /// <summary>Each imputed data set, with its rows' places among all.</summary>
    /// <exception cref="ArgumentException">There is only one, or an option cannot be pooled.</exception>
    public static (MatrixData Data, int[] Rows)[] Split(MatrixData data, MatrixOptions options)
    {
        BadArgument.ThrowIf(
            options.JudgesRows || options.ScreenedRows.Count > 0,
            $"{(options.RowMisfit ? Setting.RowMisfit : Setting.Screen)} does not apply to imputed data sets, whose "
                + $"rows are partly made up. Screen the original data, and impute the rows that remain."
        );
        BadArgument.ThrowIf(
            options.Resamples > 0,
            $"{Setting.Resamples} does not apply to imputed data sets, since each resample would have to be imputed "
                + $"anew. The intervals by Rubin's rules allow for the missing values."
        );
        BadArgument.ThrowIf(
            options.MinusMl,
            $"{Setting.MinusMl} does not apply to imputed data sets. Ask for it with the original data."
        );
        int[][] sets =
        [
            .. Enumerable.Range(0, data.Rows).GroupBy(row => data.Imputations.Span[row], (_, rows) => rows.ToArray()),
        ];
        BadArgument.ThrowIf(sets.Length < 2, $"Rubin's rules need at least two imputed data sets, and 20 are better.");
        return Array.ConvertAll(sets, rows => (data.Part(rows), rows));
    }

    private static double[] Each(PairEstimate[] sets, Func<PairEstimate, double?> number) =>
        Array.ConvertAll(sets, pair => number(pair) ?? double.NaN);

    /// <summary>A pair has only what it has in every set, since the others are no random part of them.</summary>
    private static PairEstimate Pool(PairEstimate[] sets)
    {
        PairEstimate pooled = (
            Array.Find(sets, pair => pair.Rho is null) ?? Array.Find(sets, pair => pair.Inference is null) ?? sets[0]
        ) with
        {
            N = (long)Math.Round(sets.Average(pair => pair.N)),
            Warnings = [.. sets.SelectMany(pair => pair.Warnings).DistinctBy(warning => warning.Code)],
            MlRho = sets.All(pair => pair.MlRho is not null) ? sets.Average(pair => pair.MlRho) : null,
            Influence = null,
        };
        double[] estimates = Each(sets, pair => pair.Rho);
        double added = RubinsRules.Added(estimates);
        return added > 0
            ? pooled with
            {
                Rho = RubinsRules.Mean(estimates),
                StandardError = pooled.StandardError is null
                    ? null
                    : Math.Sqrt(sets.Average(pair => pair.StandardError * pair.StandardError)!.Value + added),
                Inference = pooled.Inference is null
                    ? null
                    : Infer([.. sets.Select(pair => pair.Inference!.Value)], added),
            }
            : pooled;
    }

    /// <summary>Student's t with ν degrees of freedom is the rule for ν + 1 clusters, less its scaling.</summary>
    private static RhoInference Infer(RhoInference[] sets, double added)
    {
        bool isWald = sets[0].Method == IntervalMethod.Wald;
        double Scaling(double clusters) => isWald || clusters < 2 ? 1 : clusters / (clusters - 1);
        double total = sets.Average(own => own.Error * own.Error * Scaling(own.Clusters)) + added;
        double complete = sets[0].Clusters < 2 ? double.PositiveInfinity : sets[0].Clusters - 1;
        double units = 1 + Math.Clamp(RubinsRules.Freedom(added / total, sets.Length, complete), 1, 1e6);
        return sets[0] with
        {
            Rho = RubinsRules.Mean(Array.ConvertAll(sets, own => own.Rho)),
            Error = Math.Sqrt(total / Scaling(units)),
            Clusters = units,
        };
    }
}
