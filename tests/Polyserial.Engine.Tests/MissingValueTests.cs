using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Polyserial.Engine.Tests;

public sealed class MissingValueTests
{
    private static readonly MatrixOptions TwoStep = new() { Estimator = Estimator.TwoStep, Covariance = true };

    [Theory]
    [InlineData("high scorers drop out", "lack 'v2' differ from the others on 'v0'", "mean of 'v")]
    [InlineData("both ends drop out", "on 'v0'", "")]
    [InlineData("a column outside the model tells", "on 'v0'", "mean of 'v")]
    [InlineData("the outcome hides a predictor", "lack 'v0'", "")]
    public void A_model_is_refused_where_other_columns_show_a_bias(string kind, string evidence, string statistic)
    {
        double[][] columns = Draw(1500, 4, seed: 1);
        (int cause, int[] lost) = kind == "the outcome hides a predictor" ? (1, new[] { 0 }) : (0, [2, 3]);
        Hide(columns, lost, (row, u) =>
            (kind == "both ends drop out" ? Math.Abs(columns[0][row]) : columns[cause][row]) > 2 * u
        );
        ModelScope scope = kind switch
        {
            "a column outside the model tells" => new() { Variables = [2, 3] },
            "the outcome hides a predictor" => new() { Predictors = [0] },
            _ => new(),
        };
        MatrixData data = Table(columns, ordinal: 0);
        Phrase refusal = Phrase.Of(
            Assert.Throws<ArgumentException>(() => MixedCorrelation.Statistics(data, null, scope))
        );
        Assert.Contains(evidence, refusal.ToString());
        Assert.Contains(statistic, refusal.ToString());
        Assert.Equal([Setting.Imputation, Setting.MissingValues], refusal.Remedies.Select(remedy => remedy.Option));
        Assert.NotEmpty(
            MixedCorrelation.Statistics(data, new() { MissingValues = MissingMethod.Pairwise }, scope).Statistics
        );
    }

    [Theory]
    [InlineData("cells at random")]
    [InlineData("three forms")]
    [InlineData("whole clusters")]
    [InlineData("by the predictor")]
    public void Missing_values_that_bias_nothing_refuse_no_model(string kind) =>
        AssertEach(Enumerable.Range(1, 3), seed =>
        {
            double[][] columns = Draw(900, 12, seed, betweenClusters: kind == "whole clusters" ? 1 : 0);
            foreach (int j in Enumerable.Range(1, 11))
            {
                Hide(columns, [j], (row, u) => kind switch
                {
                    "cells at random" => u < 0.3,
                    "three forms" => row % 3 == j % 3,
                    "whole clusters" => j > 5 && row / 30 < 10,
                    _ => j > 5 && columns[0][row] > u,
                });
            }

            var data = new MatrixData(Table(columns, ordinal: 8).Columns)
            {
                Clusters =
                    kind == "whole clusters" ? Enumerable.Range(0, 900).Select(row => row / 30).ToArray() : default,
            };
            ModelScope scope = new() { Predictors = kind == "by the predictor" ? [0] : [] };
            Assert.Equal(900, MixedCorrelation.Statistics(data, TwoStep, scope).N);
        });

    [Fact]
    public void Imputed_data_sets_are_pooled_by_Rubin_s_rules()
    {
        const int Sets = 4;
        MatrixData[] sets = [.. Imputed(Sets).Select(set => Table(set, ordinal: 2))];
        MatrixData stacked = Stack(Imputed(Sets));
        CorrelationMatrix[] matrices = Array.ConvertAll(sets, set => MixedCorrelation.Fit(set, TwoStep));
        CorrelationMatrix pooled = MixedCorrelation.Fit(stacked, TwoStep);
        Assert.Equal((Sets, 200), (pooled.Imputations, pooled.N));
        AssertPooled(matrices, pooled, own => [.. own.Pairs.Select(pair => pair.Rho!.Value)], own => own.Covariance);
        ModelStatistics model = MixedCorrelation.StatisticsOf(pooled);
        AssertPooled(
            Array.ConvertAll(matrices, own => MixedCorrelation.StatisticsOf(own)),
            model,
            own => [.. own.Statistics.Select(statistic => statistic.Estimate)],
            own => own.Covariance
        );
        AssertClose(
            model.Covariance.ToArray(),
            MixedCorrelation.Statistics(stacked, TwoStep).Covariance.ToArray(),
            1e-9
        );
        Assert.Equal(stacked.Columns[0].Values.ToArray(), model.Variables[0].Values.ToArray());

        // Nothing of the last pair was imputed.
        Assert.Equal(matrices[0].Pairs[^1].Inference, pooled.Pairs[^1].Inference);
        PairFit first = pooled.Pairs[0];
        double total = Math.Pow(first.StandardError!.Value, 2);
        double share = 1.25 * matrices.Select(own => own.Pairs[0].Rho!.Value).Variance() / total;
        double rho = first.Rho!.Value;
        double margin =
            StudentT.InvCDF(0, 1, (Sets - 1) / (share * share), 0.975) * Math.Sqrt(total) / (1 - (rho * rho));
        AssertClose(pooled.Covariance.Span[0], total, 1e-12);
        AssertClose(Math.Tanh(Math.Atanh(rho) - margin), first.Interval!.Value.Lower, 1e-6);
    }

    [Fact]
    public void Too_few_imputations_for_a_model_are_warned_of()
    {
        ModelScope scope = new() { Variables = [0, 1] };
        Warning few = Assert.Single(MixedCorrelation.Statistics(Stack(Imputed(2)), TwoStep, scope).Warnings);
        Assert.Equal("few_imputations", few.Code);
        Assert.Empty(MixedCorrelation.Statistics(Stack(Imputed(20)), TwoStep, scope).Warnings);
    }

    [Fact]
    public void What_cannot_be_pooled_is_refused()
    {
        MatrixData stacked = Stack(Imputed(2));
        MatrixOptions[] refused =
        [
            new() { Screen = 0.001 },
            new() { RowMisfit = true },
            new() { Resamples = 100 },
            new() { MinusMl = true },
        ];
        AssertEach(refused, options =>
            Assert.Contains(
                "imputed",
                Assert.Throws<ArgumentException>(() => MixedCorrelation.Fit(stacked, options)).Message
            )
        );
        Assert.Contains(
            "at least two",
            Assert.Throws<ArgumentException>(() => MixedCorrelation.Fit(Stack(Imputed(1)))).Message
        );
        Assert.Equal(FitStatus.InvalidData, MixedCorrelation.FitMany([stacked]).Single().Pairs[0].Status);
    }

    private static void AssertPooled<T>(
        T[] sets,
        T pooled,
        Func<T, double[]> estimates,
        Func<T, ReadOnlyMemory<double>> covariance
    )
    {
        int size = estimates(pooled).Length;
        double[] Of(int k) => Array.ConvertAll(sets, set => estimates(set)[k]);
        AssertClose(Enumerable.Range(0, size).Select(k => Of(k).Mean()), estimates(pooled), 1e-9);
        AssertClose(
            Enumerable
                .Range(0, size * size)
                .Select(k =>
                    sets.Average(set => covariance(set).Span[k])
                    + ((1 + (1.0 / sets.Length)) * Of(k / size).Covariance(Of(k % size)))
                ),
            covariance(pooled).ToArray(),
            1e-9
        );
    }

    /// <summary>Copies of one table, each with other draws in most rows of the first two columns.</summary>
    private static double[][][] Imputed(int sets) =>
        [
            .. Enumerable.Range(1, sets).Select(seed =>
                Draw(200, 4, seed: 0).Zip(Draw(200, 4, seed)).Select((both, j) =>
                    j < 2 ? [.. both.First[..80], .. both.Second[80..]] : both.First
                ).ToArray()
            ),
        ];

    /// <summary>Row by row, so that no set's rows are neighbours.</summary>
    private static MatrixData Stack(double[][][] sets)
    {
        int[] rows = [.. Enumerable.Range(0, 200 * sets.Length)];
        double[] Column(int j) => Array.ConvertAll(rows, row => sets[row % sets.Length][j][row / sets.Length]);
        return new(Table([.. Enumerable.Range(0, 4).Select(Column)], ordinal: 2).Columns)
        {
            Imputations = Array.ConvertAll(rows, row => row % sets.Length),
        };
    }

    /// <summary>One factor, on which clusters of 30 rows may differ.</summary>
    private static double[][] Draw(int rows, int columns, int seed, double betweenClusters = 0)
    {
        var random = new Random(seed);
        double[] Noise() => [.. Normal.Samples(random, 0, 1).Take(rows)];
        double[] ofClusters = Noise();
        double[] factor = [.. Noise().Select((own, row) => own + (betweenClusters * ofClusters[row / 30]))];
        return
        [
            .. Enumerable.Range(0, columns).Select(_ => Noise().Zip(factor, (e, f) => (0.8 * f) + (0.6 * e)).ToArray()),
        ];
    }

    /// <summary>The rule gets each row and a uniform number.</summary>
    private static void Hide(double[][] columns, int[] lost, Func<int, double, bool> isLost)
    {
        var random = new Random(1000 + lost[0]);
        foreach (int row in Enumerable.Range(0, columns[0].Length).Where(row => isLost(row, random.NextDouble())))
        {
            Array.ForEach(lost, j => columns[j][row] = double.NaN);
        }
    }

    /// <summary>The last columns are cut into four levels.</summary>
    private static MatrixData Table(double[][] columns, int ordinal)
    {
        static int Level(double value) => double.IsNaN(value) ? -1 : (int)Math.Clamp(value + 2, 0, 3);
        return new(
            columns.Select((own, j) =>
                j < columns.Length - ordinal
                    ? MatrixColumn.Continuous($"v{j}", own)
                    : MatrixColumn.Ordinal($"v{j}", Array.ConvertAll(own, Level), missingLevel: -1)
            )
        );
    }
}
