using MathNet.Numerics.Statistics;
using Polyserial.Bench;

namespace Polyserial.Engine.Tests;

public sealed class MatrixTests
{
    private static readonly Questionnaire Model = Questionnaire.Mixed with { Missing = 0.1 };
    private static readonly MatrixOptions WithCovariance = new() { Covariance = true };

    public static TheoryData<EstimatorKind> Estimators => [.. Enum.GetValues<EstimatorKind>()];

    [Theory]
    [MemberData(nameof(Estimators))]
    public void Frequencies_are_repeated_rows_and_copies_in_a_cluster_add_nothing(EstimatorKind estimator)
    {
        MatrixOptions options = WithCovariance with { Estimator = Estimator.Of(estimator) };
        double[][] columns = Model.Draw(600, seed: 1);
        double[] counts = [.. Enumerable.Range(0, 600).Select(row => (double)(row % 4))];
        int[] copies =
        [
            .. Enumerable.Range(0, 600).SelectMany(row => Enumerable.Repeat(row, row % 4)).OrderBy(row => row % 7),
        ];
        MatrixData once = Model.DataOf(columns),
            repeated = Model.DataOf(Array.ConvertAll(columns, column => Array.ConvertAll(copies, row => column[row])));

        CorrelationMatrix counted = MixedCorrelation.Fit(new(once.Columns) { Frequencies = counts }, options);
        AssertSame(MixedCorrelation.Fit(repeated, options), counted, 1e-7);
        Assert.Equal(
            MixedCorrelation.Fit(repeated, options).Pairs.Select(pair => pair.N),
            counted.Pairs.Select(pair => pair.N)
        );

        // The default limit goes by Kish's number of rows, which clusters do not change.
        options = estimator == EstimatorKind.Robust ? options with { Estimator = Data.Capped(0.6) } : options;

        // The two-step variance of x divides by N − 1, and N counts the copies.
        double tolerance = estimator == EstimatorKind.TwoStep ? 1e-3 : 1e-7;
        CorrelationMatrix weighted = MixedCorrelation.Fit(
            new(once.Columns) { SamplingWeights = Array.ConvertAll(counts, count => 1e-200 * count) },
            options
        );
        AssertSame(weighted, MixedCorrelation.Fit(new(repeated.Columns) { Clusters = copies }, options), tolerance);
        AssertEach(Paired(weighted.Pairs, counted.Pairs), both =>
            Assert.True(both.First.StandardError > 1.2 * both.Second.StandardError)
        );
    }

    [Fact]
    public void Entries_are_those_of_the_single_fits_and_of_Pearson_s_formula()
    {
        double[][] columns = Questionnaire.Mixed.Draw(500, seed: 2);
        MatrixData data = Questionnaire.Mixed.DataOf(columns);
        var tuned = Estimator.Of(EstimatorKind.Robust, 0.3, 0.2);
        CorrelationMatrix robust = MixedCorrelation.Fit(data, new() { Estimator = tuned });
        int[] Codes(int column) => Array.ConvertAll(columns[column], value => (int)value);
        AssertClose(
            PolyserialCorrelation.Fit(columns[5], Codes(0), 0.3).Estimate.Rho,
            robust.GetPair(5, 0).Rho.Value,
            1e-9
        );
        AssertClose(
            PolychoricCorrelation.Fit(Codes(0), Codes(1), new() { Estimator = Data.Capped(0.2) }).Rho.Value,
            robust.GetPair(0, 1).Rho.Value,
            0
        );
        AssertClose(
            MathNet.Numerics.Statistics.Correlation.Pearson(columns[5], columns[7]),
            MixedCorrelation.Fit(data, new() { Estimator = Estimator.TwoStep }).GetCorrelation()[7, 5],
            1e-12
        );
        Assert.Empty(robust.Warnings);
    }

    [Fact]
    public void Neither_the_threads_nor_the_units_of_a_column_change_a_result()
    {
        double[][] columns = Model.Draw(30_000, seed: 3);
        MatrixOptions options = WithCovariance with
        {
            Screen = 0.01,
            Execution = new() { Threads = 1 },
        };
        CorrelationMatrix one = MixedCorrelation.Fit(Model.DataOf(columns), options),
            many = MixedCorrelation.Fit(Model.DataOf(columns), options with { Execution = new() { Threads = 3 } });
        AssertClose(one.Covariance.ToArray(), many.Covariance.ToArray(), 0);
        Assert.Equal(one.Rows, many.Rows);

        columns = Model.Draw(500, seed: 3);
        one = MixedCorrelation.Fit(Model.DataOf(columns), WithCovariance);
        (columns[5], columns[6]) = (
            Array.ConvertAll(columns[5], x => 1e7 + x),
            Array.ConvertAll(columns[6], x => 1e-40 * x)
        );
        AssertSame(one, MixedCorrelation.Fit(Model.DataOf(columns), WithCovariance), 1e-7);
    }

    [Theory]
    [InlineData(Transform.Log)]
    [InlineData(Transform.NormalScores)]
    public void A_transform_undoes_the_skew_that_is_warned_of(Transform transform)
    {
        double[][] columns = Model.Draw(2000, seed: 4);
        CorrelationMatrix normal = MixedCorrelation.Fit(Model.DataOf(columns));
        MatrixData skewed = Model.DataOf([
            .. columns[..5],
            .. columns[5..].Select(column => Array.ConvertAll(column, Math.Exp)),
        ]);
        Assert.Equal(
            [5, 6, 7],
            MixedCorrelation.Fit(skewed).Warnings.Single(warning => warning.Code == "skewed_x").Columns
        );
        CorrelationMatrix undone = MixedCorrelation.Fit(skewed, new() { Transform = transform });
        AssertClose(Entries(normal), Entries(undone), transform == Transform.Log ? 1e-8 : 0.01);
        Assert.Empty(undone.Warnings);
    }

    [Fact]
    public void Robust_Pearson_ignores_gross_errors_and_a_cloud_beside_a_narrow_line()
    {
        var model = new Questionnaire([Math.Sqrt(0.98), Math.Sqrt(0.98)], [null, null]);
        double[][] columns = model.Draw(1000, seed: 5);
        for (int row = 0; row < 200; row++)
        {
            (columns[0][row], columns[1][row]) = row == 0 ? (1e300, -1e300) : (1.5 + (0.2 * columns[0][row]), -1.5);
        }

        PairFit pair = MixedCorrelation.Fit(model.DataOf(columns)).Pairs[0];
        AssertClose(0.98, pair.Rho.Value, 0.01);
        Assert.Equal("rows_without_weight", Assert.Single(pair.Warnings).Code);
    }

    [Fact]
    public void Bad_pairs_are_named_once_and_stop_nothing()
    {
        double[][] columns = Questionnaire.Mixed.Draw(400, seed: 6);
        MatrixData good = Questionnaire.Mixed.DataOf(columns);
        MatrixColumn[] bad =
        [
            MatrixColumn.Ordinal("one level", new int[400]),
            MatrixColumn.Continuous("empty", Array.ConvertAll(columns[5], _ => double.NaN)),
            MatrixColumn.Continuous("copy", Array.ConvertAll(columns[5], x => 3 - (2 * x))),
            MatrixColumn.Continuous("tied", Array.ConvertAll(columns[6], x => x < 0.8 ? 0 : x)),
        ];
        CorrelationMatrix matrix = MixedCorrelation.Fit(
            new([.. good.Columns, .. bad]),
            WithCovariance with
            {
                RowMisfit = true,
                Resamples = 2,
            }
        );
        AssertClose(
            Entries(MixedCorrelation.Fit(good)),
            matrix.Pairs.Where(pair => pair.Second < 8).Select(pair => pair.Rho.Value),
            0
        );
        Assert.Equal(
            [
                FitStatus.NoVariation,
                FitStatus.NoVariation,
                FitStatus.TooLittleData,
                FitStatus.Separation,
                FitStatus.ScaleCollapse,
            ],
            new[] { (0, 8), (5, 8), (5, 9), (5, 10), (5, 11) }.Select(pair =>
                matrix.GetPair(pair.Item1, pair.Item2).Status
            )
        );
        Assert.Distinct(matrix.Warnings.Select(warning => warning.Code));
        Assert.Equal(
            [8, 9, 10, 11],
            matrix.Warnings.Single(warning => warning.Code == "incomplete_matrix").Columns.Order()
        );
        Assert.Contains(
            "all with 'empty'",
            matrix.Warnings.Single(warning => warning.Code == "too_little_data").Message
        );
        Assert.True(double.IsNaN(matrix.GetCorrelation()[0, 8]) && matrix.SmallestEigenvalue is null);
        Assert.Equal(
            matrix.Pairs.Select(pair => pair.StandardError is null),
            matrix.Covariance.ToArray()[..66].Select(double.IsNaN)
        );
    }

    [Fact]
    public void Few_unequal_clusters_widen_the_intervals_of_all_three_models_alike()
    {
        int[] clusters = [.. Enumerable.Range(0, 600).Select(row => (int)Math.Log2(row + 40))];
        CorrelationMatrix matrix = MixedCorrelation.Fit(
            new(Questionnaire.Mixed.Data(600, seed: 7).Columns) { Clusters = clusters },
            new() { Estimator = Data.Capped(0.6) }
        );
        double[] widths =
        [
            .. from pair in matrix.Pairs
            let rho = pair.Rho.Value
            select (Math.Atanh(pair.Interval.Value.Upper) - Math.Atanh(rho))
                * (1 - (rho * rho))
                / pair.StandardError.Value,
        ];
        AssertEach(widths, width => AssertClose(widths[4], width, 1e-6));
        AssertOrdered(3.2, widths[4], 5);
        Assert.Equal(28, matrix.Warnings.Single(warning => warning.Code == "few_clusters").Pairs.Count);
    }

    [Fact]
    public void The_difference_from_ML_has_the_error_of_the_bootstrap()
    {
        double[][] columns = Questionnaire.Mixed.Draw(1500, seed: 11);
        Array.Fill(columns[0], 5, 0, 60);
        Array.Fill(columns[1], 5, 0, 60);
        MatrixData data = new(Questionnaire.Mixed.DataOf(columns).Columns.Where((_, j) => j is 0 or 1 or 5 or 6));
        var options = new MatrixOptions { Resamples = 300, Seed = 1 };
        CorrelationMatrix robust = MixedCorrelation.Fit(data, options with { MinusMl = true });
        options = options with { Estimator = Estimator.MaximumLikelihood };
        CorrelationMatrix ml = MixedCorrelation.Fit(data, options);
        AssertEach(Paired(robust.Pairs, ml.Pairs), both =>
        {
            double[] gaps = both.First.Bootstrap.Draws.ToArray();
            Numerics.Spans.AddScaled(gaps, -1, both.Second.Bootstrap.Draws.Span);
            AssertClose(both.First.Rho.Value - both.Second.Rho.Value, both.First.MinusMl.Estimate, 0);
            AssertClose(1, Statistics.StandardDeviation(gaps) / both.First.MinusMl.StandardError.Value, 0.2);
        });
        Assert.True(robust.Pairs[0].MinusMl.PValue < 1e-4);
        Assert.Contains(
            FormattableString.Invariant($"'y1' with 'y2': {robust.Pairs[0].Rho:F2} against ML's {ml.Pairs[0].Rho:F2}."),
            robust.MlSummary
        );
        Assert.Null(ml.MlSummary);
    }

    [Fact]
    public void A_few_rows_that_set_any_kind_of_pair_far_from_ML_are_warned_of()
    {
        var model = new Questionnaire([0.9, 0.9, 0.9, 0.9], [Questionnaire.Skewed, Questionnaire.Skewed, null, null]);
        double[][] columns = model.Draw(400, seed: 13);
        Assert.Empty(MixedCorrelation.Fit(model.DataOf(columns)).Warnings);
        foreach ((double[] column, double value) in columns.Zip([6.0, 1, -6, 6]))
        {
            Array.Fill(column, value, 0, 20);
        }

        CorrelationMatrix matrix = MixedCorrelation.Fit(model.DataOf(columns));
        Warning far = matrix.Warnings.Single(own => own.Code == "far_from_ml");
        Assert.Equal(Enum.GetValues<PairKind>(), far.Pairs.Select(pair => matrix.Pairs[pair].Kind).Distinct().Order());
        Assert.Contains("about 20 of the 400 rows", far.Message);
    }

    [Fact]
    public void A_corrected_cell_has_its_variance_in_the_covariance_and_no_bootstrap_figures()
    {
        int[] rows = [.. Enumerable.Range(0, 90)];
        MatrixColumn[] columns =
        [
            MatrixColumn.Ordinal("a", Array.ConvertAll(rows, row => row < 10 ? 1 : 0)),
            MatrixColumn.Ordinal("b", Array.ConvertAll(rows, row => row < 40 ? 1 : 0)),
        ];
        MatrixOptions options = WithCovariance with { Correction = 0.5, Resamples = 40, Seed = 1 };
        CorrelationMatrix matrix = MixedCorrelation.Fit(new(columns), options);
        PolychoricFit doubled = PolychoricCorrelation.FitTable(new double[,] { { 99, 61 }, { 1, 19 } });
        AssertClose(doubled.Rho.Value, matrix.Pairs[0].Rho.Value, 1e-9);
        AssertClose(Math.Sqrt(2), matrix.Pairs[0].StandardError.Value / doubled.StandardError.Value, 0.01);
        Assert.Equal([50, 30, 0, 10], matrix.Pairs[0].Cells.Select(cell => cell.Observed));
        Assert.Null(matrix.Pairs[0].Bootstrap.StandardError);
        Assert.Equal(["continuity_corrected", "interval_withheld"], matrix.Warnings.Select(warning => warning.Code));
        AssertSame(matrix, MixedCorrelation.Fit(new(columns) { Clusters = rows }, options), 1e-12);
        double[] equal = Array.ConvertAll(rows, _ => 7.0);
        AssertSame(matrix, MixedCorrelation.Fit(new(columns) { SamplingWeights = equal }, options), 1e-12);
    }

    [Fact]
    public void One_cluster_gives_no_standard_errors()
    {
        CorrelationMatrix matrix = MixedCorrelation.Fit(
            new(Model.Data(300, seed: 7).Columns) { Clusters = new int[300] },
            new() { Resamples = 50 }
        );
        AssertEach(matrix.Pairs, pair =>
            Assert.True(
                pair is { Rho: not null, StandardError: null, Bootstrap.StandardError: null, Warnings.Count: > 0 }
            )
        );
    }

    [Fact]
    public void What_cannot_be_done_is_refused_with_the_reason()
    {
        MatrixData data = Model.Data(20, seed: 9),
            wide = new(Enumerable.Repeat(data.Columns[0], 500));
        static string Refusal(MatrixData data, MatrixOptions? options = null) =>
            Assert.Throws<ArgumentException>(() => MixedCorrelation.Fit(data, options)).Message;

        Assert.Contains("124,750 entries", Refusal(wide, WithCovariance));
        Assert.Contains(
            "10,000,000 resamples of 124,750 entries need 9,980.1 GB",
            Refusal(wide, new() { Resamples = 10_000_000 })
        );
        Assert.Contains("logarithm", Refusal(data, new() { Transform = Transform.Log }));
        Assert.Throws<ArgumentException>(() => Estimator.Of(EstimatorKind.TwoStep, alpha: 0.5));
        Assert.Contains(
            "row 1 is -1",
            Refusal(new(data.Columns) { Frequencies = Enumerable.Repeat(-1.0, 20).ToArray() })
        );
        var infinite = MatrixColumn.Continuous("x", new[] { 1, double.PositiveInfinity });
        Assert.Contains("'x' is infinite in row 2", Refusal(new(infinite, infinite)));
        Assert.Contains(
            "has 2",
            Assert.Throws<ArgumentException>(() => new MatrixData(data.Columns[0], infinite)).Message
        );
    }

    [Fact]
    public void Progress_ends_at_its_total_and_can_cancel()
    {
        List<MatrixProgress> seen = [];
        MatrixData data = Model.Data(300, seed: 10);
        MatrixOptions options = WithCovariance with { Screen = 0.01, Resamples = 3, MinusMl = true };
        MixedCorrelation.Fit(data, options, new Listener(seen.Add));
        Assert.Equal(new(10 * 28, 10 * 28), seen[^1]);

        using var stop = new CancellationTokenSource();
        Assert.ThrowsAny<OperationCanceledException>(() =>
            MixedCorrelation.Fit(data, new() { Resamples = 100_000 }, new Listener(_ => stop.Cancel()), stop.Token)
        );
    }

    private static IEnumerable<double> Entries(CorrelationMatrix matrix) => matrix.Pairs.Select(pair => pair.Rho.Value);

    /// <summary>Also holds each standard error to the covariance's diagonal.</summary>
    private static void AssertSame(CorrelationMatrix expected, CorrelationMatrix actual, double tolerance)
    {
        AssertClose(Entries(expected), Entries(actual), tolerance);
        AssertClose(expected.Covariance.ToArray(), actual.Covariance.ToArray(), 0.1 * tolerance);
        foreach (CorrelationMatrix matrix in (CorrelationMatrix[])[expected, actual])
        {
            IEnumerable<double> roots = matrix.Pairs.Select(
                (_, i) => Math.Sqrt(matrix.Covariance.Span[i * (matrix.Pairs.Count + 1)])
            );
            AssertClose(roots, matrix.Pairs.Select(pair => pair.StandardError.Value), 1e-9);
        }
    }

    private sealed class Listener(Action<MatrixProgress> report) : IProgress<MatrixProgress>
    {
        public void Report(MatrixProgress value) => report(value);
    }
}
