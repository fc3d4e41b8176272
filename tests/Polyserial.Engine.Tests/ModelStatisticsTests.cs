using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Polyserial.Engine.Tests;

public sealed class ModelStatisticsTests
{
    private static readonly MatrixOptions TwoStep = new() { Estimator = Estimator.TwoStep };
    private static readonly ModelScope Jointly = new() { Predictors = [] };

    [Fact]
    public void Without_predictors_they_are_the_margins_and_the_entries_of_the_matrix()
    {
        Study study = Study.Draw(500, seed: 1);
        ModelStatistics model =
            MixedCorrelation.Statistics(study.Data, TwoStep, Jointly with { Variables = [2, 1, 0] });
        CorrelationMatrix matrix = MixedCorrelation.Fit(study.Data, TwoStep);
        Assert.Equal(
            ["c~1", "b|t1", "b|t2", "a|t1", "a|t2", "c~~c", "c~~b", "c~~a", "b~~a"],
            model.Statistics.Select(own => own.Name)
        );

        double share = study.Columns[0].Count(level => level < 2) / 500.0;
        double cut = Normal.InvCDF(0, 1, share);
        double deviation = study.Columns[2].PopulationStandardDeviation();
        AssertClose(cut, Find(model, "a|t2").Estimate, 1e-12);
        double error = Math.Sqrt(share * (1 - share) / 500) / Normal.PDF(0, 1, cut);
        AssertClose(error, Find(model, "a|t2").StandardError, 1e-12);
        AssertClose(study.Columns[2].Mean(), Find(model, "c~1").Estimate, 1e-9);
        AssertClose(deviation / Math.Sqrt(500), Find(model, "c~1").StandardError, 1e-9);
        AssertClose(deviation * deviation, Find(model, "c~~c").Estimate, 1e-8);
        AssertClose(deviation * matrix.GetPair(0, 2).Rho!.Value, Find(model, "c~~a").Estimate, 1e-7);
        AssertClose(matrix.GetPair(0, 1).StandardError!.Value, Find(model, "b~~a").StandardError, 1e-7);
    }

    /// <summary>A unit's influence is how far the statistics move when its weight grows.</summary>
    [Theory]
    [InlineData(EstimatorKind.TwoStep, false)]
    [InlineData(EstimatorKind.TwoStep, true)]
    [InlineData(EstimatorKind.Robust, false)]
    [InlineData(EstimatorKind.Robust, true)]
    public void The_covariance_is_that_of_reweighting_each_cluster(EstimatorKind estimator, bool hasPredictors)
    {
        const int Rows = 400;
        const int Clusters = 8;
        const double Step = 0.01;
        Study study = Study.Draw(Rows, seed: 2, careless: 0.05, missing: 0.05);
        MatrixOptions options = estimator == EstimatorKind.Robust ? new() { Estimator = Data.Capped(0.6) } : TwoStep;
        ModelStatistics Fit(int moved, double by) =>
            MixedCorrelation.Statistics(
                new(study.Data.Columns)
                {
                    Clusters = Enumerable.Range(0, Rows).Select(row => row % Clusters).ToArray(),
                    SamplingWeights = Enumerable
                        .Range(0, Rows)
                        .Select(row => (1 + (row % 3)) * (row % Clusters == moved ? 1 + by : 1))
                        .ToArray(),
                },
                options,
                hasPredictors ? null : Jointly
            );

        double[] Influence(int cluster) =>
            Array.ConvertAll(Paired(Estimates(Fit(cluster, Step)), Estimates(Fit(cluster, -Step))), both =>
                (both.First - both.Second) / (2 * Step)
            );

        double[][] influences = [.. Enumerable.Range(0, Clusters).Select(Influence)];
        ModelStatistics model = Fit(0, 0);
        int size = model.Statistics.Count;
        double Scaled(int cell, double value) =>
            value / model.Statistics[cell / size].StandardError / model.Statistics[cell % size].StandardError;

        double Product(int cell) => influences.Sum(own => own[cell / size] * own[cell % size]);
        AssertClose(
            Enumerable.Range(0, size * size).Select(cell => Scaled(cell, Product(cell))),
            model.Covariance.ToArray().Select((value, cell) => Scaled(cell, value)),
            0.02
        );
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Frequencies_are_repeated_rows_and_screened_rows_are_absent_ones(bool hasPredictors)
    {
        Study study = Study.Draw(300, seed: 3, careless: 0.05, missing: 0.05);
        ModelScope scope = hasPredictors ? new() : Jointly;
        int[] copies = [.. Enumerable.Range(10, 290).SelectMany(row => Enumerable.Repeat(row, row % 3))];
        var repeated = new Study(Array.ConvertAll(study.Columns, own => Array.ConvertAll(copies, row => own[row])));
        ModelStatistics expected = MixedCorrelation.Statistics(repeated.Data, null, scope);
        ModelStatistics counted = MixedCorrelation.Statistics(
            new(study.Data.Columns) { Frequencies = Enumerable.Range(0, 300).Select(row => row % 3.0).ToArray() },
            new() { ScreenedRows = [.. Enumerable.Range(0, 10)] },
            scope
        );
        Assert.Equal(expected.N, counted.N);
        AssertClose(Estimates(expected), Estimates(counted), 1e-5);
        AssertClose(expected.Covariance.ToArray(), counted.Covariance.ToArray(), 1e-5);
    }

    [Fact]
    public void Slopes_and_partial_correlations_are_lavaan_s()
    {
        List<Dictionary<string, string>> table = Fixture.Table("Matrix/binary-covariate.csv");
        double[] Read(string name) => [.. table.Select(row => row.Number(name))];
        var data = new MatrixData(
            Study.Item("y1", Read("y1")),
            Study.Item("y2", Array.ConvertAll(Read("y2"), level => Math.Min(level, 1))),
            MatrixColumn.Covariate("x", Read("x")),
            MatrixColumn.Covariate("treated", Read("treated"))
        );

        // From lavInspect(fit, "wls.obs") of lavaan 0.6-14.
        AssertClose(
            [-0.899, 0.306, 1.460, -0.891, 0.415, 0.381, 0.841, 0.810, 0.452],
            Estimates(MixedCorrelation.Statistics(data, TwoStep)),
            6e-4
        );
    }

    [Fact]
    public void The_robust_fit_keeps_a_rare_dummy_with_a_large_effect()
    {
        Study study = Study.Draw(8000, seed: 4, treated: 0.06, effect: 3);
        ModelStatistics model = MixedCorrelation.Statistics(study.Data);
        AssertEach(Study.Truth(effect: 3), truth =>
            AssertClose(truth.Value, Find(model, truth.Key).Estimate, 3 * Find(model, truth.Key).StandardError)
        );

        Assert.Empty(model.Warnings);

        // In the matrix, its pairs are those of maximum likelihood whatever the options.
        CorrelationMatrix plain =
            MixedCorrelation.Fit(study.Data, new() { Estimator = Estimator.MaximumLikelihood });
        CorrelationMatrix robust = MixedCorrelation.Fit(study.Data, new() { Transform = Transform.NormalScores });
        AssertClose(plain.GetPair(0, 5).Rho!.Value, robust.GetPair(0, 5).Rho!.Value, 1e-9);
        Assert.DoesNotContain(robust.Warnings, warning => warning.Columns.Contains(5));
    }

    [Theory]
    [InlineData(false, new int[0])]
    [InlineData(true, new int[0])]
    [InlineData(true, new[] { 4 })]
    public void A_covariate_that_is_a_variable_keeps_its_large_effect(bool isRobust, int[] predictors)
    {
        const double Share = 0.06;
        const double Effect = 3;
        Study study = Study.Draw(8000, seed: 4, treated: Share, effect: Effect);
        ModelStatistics model =
            MixedCorrelation.Statistics(study.Data, isRobust ? null : TwoStep, new() { Predictors = predictors });

        // What the covariates add to the variance of each response.
        double withDummy = Effect * Share * (1 - Share);
        double added = (Effect * withDummy) + (predictors.Length == 0 ? 0.3 * 0.3 : 0);
        double scale = Math.Sqrt(1 + added);
        Dictionary<string, double> truths = new()
        {
            ["a|t2"] = (1 - (Effect * Share) + (predictors.Length == 0 ? 0 : 1.5)) / scale,
            ["d~~d"] = 1 + added,
            ["a~~b"] = (0.64 + added) / (1 + added),
            ["a~~d"] = (0.64 + added) / scale,
            ["d~~treated"] = withDummy,
            ["a~~treated"] = withDummy / scale,
        };
        AssertEach(truths, truth =>
            AssertClose(truth.Value, Find(model, truth.Key).Estimate, 3 * Find(model, truth.Key).StandardError)
        );
        AssertClose(Effect, Find(model, "d~~treated").Estimate / Find(model, "treated~~treated").Estimate, 0.15);
    }

    [Fact]
    public void A_predictor_of_two_levels_is_a_dummy_and_rows_that_lack_it_are_counted()
    {
        Study study = Study.Draw(400, seed: 10);
        Array.Fill(study.Columns[5], double.NaN, 0, 40);
        ModelStatistics model = MixedCorrelation.Statistics(
            new([.. study.Data.Columns.Take(5), Study.Item("treated", study.Columns[5])]),
            scope: new() { Predictors = [4, 5] }
        );
        Assert.Equal(Estimates(MixedCorrelation.Statistics(study.Data)), Estimates(model));
        Assert.Equal("rows_lack_covariate", Assert.Single(model.Warnings).Code);
        Assert.Contains("40 of 400 rows, because they lack 'treated'", model.Warnings[0].Message);
    }

    [Fact]
    public void Careless_rows_move_the_robust_statistics_far_less()
    {
        MatrixData data = Study.Draw(3000, seed: 5, careless: 0.08).Data;
        ModelStatistics robust = MixedCorrelation.Statistics(data);
        ModelStatistics plain = MixedCorrelation.Statistics(data, TwoStep);
        AssertEach(["a~~b", "a~~c", "c~~d", "c~~c"], name =>
        {
            double truth = Study.Truth()[name];
            AssertClose(truth, Find(robust, name).Estimate, 0.4 * Math.Abs(Find(plain, name).Estimate - truth));
        });
    }

    [Theory]
    [InlineData(0.1)]
    [InlineData(0.4)]
    public void A_heavy_corner_leaves_a_partial_correlation_with_the_majority(double share)
    {
        SampleStatistic entry = Find(
            MixedCorrelation.Statistics(Study.Draw(1000, seed: 14, careless: share).Data),
            "a~~b"
        );
        AssertClose(Study.Truth()["a~~b"], entry.Estimate, 3 * entry.StandardError);
        Assert.InRange(entry.StandardError, 0.02, 0.06);
    }

    [Fact]
    public void Wild_values_of_a_continuous_predictor_are_discounted_and_named()
    {
        Study study = Study.Draw(2000, seed: 6);
        ModelStatistics Fit(double[] x) =>
            MixedCorrelation.Statistics(
                new([.. study.Data.Columns.Take(4), MatrixColumn.Continuous("x", x), study.Data.Columns[5]]),
                scope: new() { Predictors = [4, 5] }
            );

        ModelStatistics clean = Fit(study.Columns[4]);
        Assert.Empty(clean.Warnings);
        ModelStatistics model = Fit([.. study.Columns[4].Select((x, row) => row % 20 == 0 ? 99 : x)]);
        AssertClose(Find(clean, "a~x").Estimate, Find(model, "a~x").Estimate, 0.01);
        AssertClose(4, model.PredictorCovariance.Span[0], 0.4);
        Assert.Equal("predictor_far_out", Assert.Single(model.Warnings).Code);
    }

    [Fact]
    public void Only_the_model_s_columns_count_and_screening_is_the_matrix_s()
    {
        Study study = Study.Draw(600, seed: 7, careless: 0.03);
        var screening = new MatrixOptions { Screen = 0.001 };
        int screened = MixedCorrelation.Fit(study.Data, screening).ScreenedRows.Count;
        Assert.InRange(screened, 15, 25);
        Assert.Equal(600 - screened, MixedCorrelation.Statistics(study.Data, screening).N);

        Array.Fill(study.Columns[0], double.NaN, 0, 200);
        Array.Fill(study.Columns[1], double.NaN, 0, 150);
        Array.Fill(study.Columns[2], double.PositiveInfinity);
        Array.Fill(study.Columns[5], double.NaN, 590, 10);
        Assert.Equal(440, MixedCorrelation.Statistics(study.Data, scope: new() { Variables = [0, 1] }).N);
    }

    [Fact]
    public void A_matrix_s_own_fits_give_the_statistics_of_its_data()
    {
        MatrixData data = Study.Draw(400, seed: 11, careless: 0.03, missing: 0.05).Data;
        CorrelationMatrix matrix = MixedCorrelation.Fit(data, new() { ScreenedRows = [0, 1, 2] });
        ModelScope scope = Jointly with { Variables = [3, 1, 0] };
        ModelStatistics reused = MixedCorrelation.StatisticsOf(matrix, scope);
        Assert.Equal(matrix.GetPair(0, 1).Rho, Find(reused, "b~~a").Estimate);
        ModelStatistics fresh = MixedCorrelation.Statistics(data, matrix.Options, scope);
        AssertClose(fresh.Covariance.ToArray(), reused.Covariance.ToArray(), 1e-7);

        double[] stored = [0.1, .. matrix.Pairs.Skip(1).Select(pair => pair.Rho!.Value)];
        ModelStatistics kept = MixedCorrelation.Statistics(data, matrix.Options, scope with { Entries = stored });
        Assert.Equal(0.1, Find(kept, "b~~a").Estimate);
        Assert.Equal("entry_not_reproduced", Assert.Single(kept.Warnings).Code);
    }

    [Fact]
    public void An_empty_cell_of_two_binary_items_is_corrected_as_in_the_matrix()
    {
        double[][] columns = Study.Draw(600, seed: 12, effect: 0).Columns;
        var data = new MatrixData(
            Study.Item("a", Array.ConvertAll(columns[2], c => c > 54 ? 1.0 : 0)),
            Study.Item("b", [.. columns[2].Select((c, row) => c > 54 || columns[3][row] > 0.5 ? 1.0 : 0)]),
            MatrixColumn.Covariate("treated", columns[5])
        );
        MatrixOptions corrected = TwoStep with { Correction = 0.5 };
        PairFit entry = MixedCorrelation.Fit(data, corrected).GetPair(0, 1);
        SampleStatistic partial = Find(MixedCorrelation.Statistics(data, corrected), "a~~b");
        AssertClose(entry.Rho!.Value, partial.Estimate, 0.01);
        AssertClose(entry.StandardError!.Value, partial.StandardError, 0.15 * partial.StandardError);
        Assert.Throws<ArgumentException>(() => MixedCorrelation.Statistics(data, TwoStep with { Correction = 0 }));
    }

    [Fact]
    public void Covariances_are_repaired_only_within_their_errors()
    {
        double[][] columns = Study.Draw(300, seed: 13).Columns;
        ModelStatistics Fit(params double[][] values) =>
            MixedCorrelation.Statistics(new(values.Select((own, j) => MatrixColumn.Continuous($"v{j}", own))), TwoStep);

        ModelStatistics sound = Fit(columns[2], columns[3], columns[4]);
        Assert.Same(sound, sound.PositiveDefinite());

        ModelStatistics singular = Fit(columns[2], columns[4], [.. columns[2].Zip(columns[4], (c, x) => c + x)]);
        ModelStatistics repaired = singular.PositiveDefinite();
        Assert.Equal("matrix_repaired", Assert.Single(repaired.Warnings).Code);
        Assert.Same(repaired, repaired.PositiveDefinite());
        AssertEach(singular.Statistics.Zip(repaired.Statistics), both =>
            AssertClose(both.First.Estimate, both.Second.Estimate, both.First.StandardError)
        );

        // Each pair has rows of its own, in which a goes with b, and b with c, but a against c.
        double[] Column(int j) =>
            [
                .. columns[3]
                    .Select(
                        (d, row) =>
                            row % 3 == j
                                ? double.NaN
                                : (row % 3 == 1 && j == 0 ? -d : d) + (0.1 * j * columns[4][row]) - j
                    ),
            ];
        ModelStatistics apart = Fit(Column(0), Column(1), Column(2));
        Assert.Contains(
            "A repair would move",
            Assert.Throws<ArgumentException>(() => apart.PositiveDefinite()).Message
        );
    }

    [Theory]
    [InlineData("constant item", "'a' does not vary")]
    [InlineData("constant predictor", "'x' does not vary")]
    [InlineData("repeated predictor", "'treated' follows from")]
    [InlineData("separated item", "'a' has no finite slopes")]
    [InlineData("repeated item", "'a' with 'b' has no correlation")]
    [InlineData("no shared rows", "'a' with 'b' has no correlation")]
    [InlineData("tied values", "'c' has no variance")]
    public void A_statistic_without_an_estimate_is_named(string fault, string expected)
    {
        double[][] columns = Study.Draw(300, seed: 8).Columns;
        (int column, Func<int, double> value) = fault switch
        {
            "constant item" => (0, _ => 1),
            "constant predictor" => (4, _ => 0.1),
            "repeated predictor" => (4, row => 3 * columns[5][row]),
            "separated item" => (0, row => columns[5][row]),
            "repeated item" => (0, row => columns[1][row]),
            "no shared rows" => (0, row => row < 150 ? columns[0][row] : double.NaN),
            _ => (2, (Func<int, double>)(row => row % 5 > 0 ? 2 : columns[2][row])),
        };
        columns[column] = [.. Enumerable.Range(0, 300).Select(value)];
        Array.Fill(columns[1], double.NaN, 0, fault == "no shared rows" ? 150 : 0);
        MatrixData data = new Study(columns).Data;
        Assert.Contains(expected, Assert.Throws<ArgumentException>(() => MixedCorrelation.Statistics(data)).Message);
    }

    [Fact]
    public void A_level_that_a_group_lacks_is_named_with_the_levels_to_merge()
    {
        Study study = Study.Draw(300, seed: 9);
        ModelStatistics whole = MixedCorrelation.Statistics(study.Data);
        ModelStatistics.CheckSameLevels([("men", whole), ("women", whole)]);

        int[] top = [.. Enumerable.Range(0, 300).Where(row => study.Columns[1][row] == 2)];
        ModelStatistics lacking = MixedCorrelation.Statistics(study.Data, new() { ScreenedRows = top });
        (string, ModelStatistics)[] groups = [("men", whole), ("women", lacking)];
        Phrase refusal = Phrase.Of(Assert.Throws<ArgumentException>(() => ModelStatistics.CheckSameLevels(groups)));
        Assert.Contains("group 'women' has no '2' on 'b'", refusal.ToString());
        Remedy merge = Assert.Single(refusal.Remedies);
        Assert.Equal((Setting.MergeLevels, "b", "1 2"), (merge.Option, merge.Column, string.Join(' ', merge.Values)));
    }

    private static double[] Estimates(ModelStatistics model) => [.. model.Statistics.Select(own => own.Estimate)];

    private static SampleStatistic Find(ModelStatistics model, string name) =>
        model.Statistics.Single(own => own.Name == name);

    /// <summary>Two items and two continuous columns that share a factor, and two covariates that move all.</summary>
    private sealed record Study(double[][] Columns)
    {
        public MatrixData Data =>
            new(
                Item("a", Columns[0]),
                Item("b", Columns[1]),
                MatrixColumn.Continuous("c", Columns[2]),
                MatrixColumn.Continuous("d", Columns[3]),
                MatrixColumn.Covariate("x", Columns[4]),
                MatrixColumn.Covariate("treated", Columns[5])
            );

        public static MatrixColumn Item(string name, double[] levels) =>
            MatrixColumn.Ordinal(name, Array.ConvertAll(levels, level => double.IsNaN(level) ? -1 : (int)level), -1);

        public static Dictionary<string, double> Truth(double effect = 0.5) =>
            new()
            {
                ["a|t1"] = -0.8 + 1.5,
                ["c~1"] = 50 - (3 * 1.5),
                ["a~x"] = 0.15,
                ["a~treated"] = effect,
                ["c~treated"] = 3 * effect,
                ["c~~c"] = 9,
                ["a~~b"] = 0.64,
                ["a~~c"] = 3 * 0.64,
                ["c~~d"] = 3 * 0.64,
            };

        public static Study Draw(
            int rows,
            int seed,
            double careless = 0,
            double missing = 0,
            double treated = 0.4,
            double effect = 0.5
        )
        {
            var random = new Random(seed);
            double Noise() => Normal.Sample(random, 0, 1);
            double[] Row(int row)
            {
                double x = Noise();
                double dummy = random.NextDouble() < treated ? 1 : 0;
                double shared = (0.3 * x) + (effect * dummy) + (0.8 * Noise());
                double[] y = [.. Enumerable.Range(0, 4).Select(_ => shared + (0.6 * Noise()))];
                y = row < careless * rows ? [2, -2, -6 + Noise(), 6 + Noise()] : y;
                double[] values = [Level(y[0]), Level(y[1]), 50 + (3 * y[2]), y[3], 10 + (2 * x), dummy];
                return Array.ConvertAll(values, value => random.NextDouble() < missing ? double.NaN : value);
            }

            double[][] byRow = [.. Enumerable.Range(0, rows).Select(Row)];
            return new([.. Enumerable.Range(0, 6).Select(column => Array.ConvertAll(byRow, row => row[column]))]);
        }

        private static double Level(double latent) => (latent > -0.8 ? 1 : 0) + (latent > 1 ? 1 : 0);
    }
}
