using Polyserial.Engine.Matrix;

namespace Polyserial.Engine.Sem;

/// <summary>A model's statistics from imputed data sets.</summary>
internal static class PooledStatistics
{
    // A model's tests are those of large samples, which are fair from so many degrees of freedom on.
    private const double LeastFreedom = 20;

    /// <param name="rows">The places of each set's rows among all.</param>
    /// <param name="fit">Gives a set's statistics. They are asked for in turn, so that one covariance is held.</param>
    public static ModelStatistics Of(int[][] rows, Func<int, ModelStatistics> fit)
    {
        var sets = new ModelStatistics[rows.Length];
        double[] covariance = [];
        for (int i = 0; i < sets.Length; i++)
        {
            ModelStatistics own = fit(i);
            sets[i] = own with { Covariance = default };
            ModelStatistics.CheckSameLevels("imputation", [("1", sets[0]), ($"{i + 1}", own)]);
            covariance = i == 0 ? new double[own.Covariance.Length] : covariance;
            LongSpans.AddScaled(covariance, 1, own.Covariance.Span);
        }

        double[][] estimates = [.. sets[0].Statistics.Select((_, k) => Each(set => set.Statistics[k].Estimate))];
        RubinsRules.PoolCovariance(covariance, estimates);
        double Variance(int k) => covariance[k * (estimates.Length + 1)];
        double share = estimates
            .Select((own, k) => Variance(k) > 0 ? RubinsRules.Added(own) / Variance(k) : 0)
            .Average();
        return new()
        {
            N = (long)Math.Round(sets.Average(set => set.N)),
            Variables = Stack(set => set.Variables),
            Predictors = Stack(set => set.Predictors),
            Statistics =
            [
                .. sets[0]
                    .Statistics.Select(
                        (own, k) =>
                            own with
                            {
                                Estimate = RubinsRules.Mean(estimates[k]),
                                StandardError = Math.Sqrt(Math.Max(Variance(k), 0)),
                            }
                    ),
            ],
            Covariance = covariance,
            PredictorMeans = Means(set => set.PredictorMeans),
            PredictorCovariance = Means(set => set.PredictorCovariance),
            Warnings =
            [
                .. sets.SelectMany(set => set.Warnings).DistinctBy(own => own.Code),
                .. IfFew(sets.Length, share),
            ],
        };

        double[] Each(Func<ModelStatistics, double> number) => [.. sets.Select(number)];

        double[] Means(Func<ModelStatistics, ReadOnlyMemory<double>> part) =>
            [
                .. Enumerable
                    .Range(0, part(sets[0]).Length)
                    .Select(k => RubinsRules.Mean(Each(set => part(set).Span[k]))),
            ];

        ModelColumn[] Stack(Func<ModelStatistics, IReadOnlyList<ModelColumn>> part) =>
            [
                .. part(sets[0])
                    .Select((own, j) => new ModelColumn(own.Name, own.CodedLevels, Values(set => part(set)[j]))),
            ];

        double[] Values(Func<ModelStatistics, ModelColumn> column)
        {
            double[] all = new double[rows.Sum(own => own.Length)];
            foreach ((int[] places, ModelColumn own) in rows.Zip(sets.Select(column)))
            {
                for (int i = 0; i < places.Length; i++)
                {
                    all[places[i]] = own.Values.Span[i];
                }
            }

            return all;
        }
    }

    private static IEnumerable<Warning> IfFew(int sets, double share)
    {
        if (RubinsRules.Freedom(share, sets) < LeastFreedom)
        {
            Phrase text =
                $"Missing values make up {100 * share:F0}% of the statistics' variance, and {sets} imputations measure "
                + $"that so roughly that a model's intervals are too short. Impute about "
                + $"{Math.Ceiling(10 * share) * 10} times.";
            yield return new("few_imputations", text);
        }
    }
}
