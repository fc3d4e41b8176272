using MathNet.Numerics.Statistics;
using Polyserial.Bench;
using Polyserial.Engine.Matrix;

namespace Polyserial.Engine.Tests;

/// <summary>The matrix's misfit, screening and bootstrap.</summary>
public sealed class MatrixRowTests
{
    private static readonly Questionnaire Model = Questionnaire.Mixed;
    private static readonly MatrixOptions Screened = new() { Screen = 0.001 };

    [Theory]
    [InlineData(0, RowSignal.All)]
    [InlineData(0.3, RowSignal.All)]
    [InlineData(0.3, RowSignal.Misfit)]
    [InlineData(0.3, RowSignal.Likelihood)]
    public void Clean_rows_have_uniform_p_values_however_many_values_they_lack(double missing, RowSignal signal)
    {
        MatrixData data = (Model with { Missing = missing }).Data(20_000, seed: 1);
        CorrelationMatrix matrix = MixedCorrelation.Fit(data, new() { Screen = 0.001, ScreenBy = signal });
        AssertOrdered(0.0003, matrix.ScreenedRows.Count / 20_000.0, 0.002);
        AssertEach(matrix.Rows.Where(row => row.Values > 3).GroupBy(row => row.Values), rows =>
        {
            AssertClose(0.05, rows.Average(row => row.PValue < 0.05 ? 1 : 0), 0.015);

            // Repeats among five items take few values, and tied rows all get the higher p-value.
            AssertOrdered(0.475, rows.Average(row => row.PValue), signal == RowSignal.All ? 0.56 : 0.525);
        });
        AssertEach(matrix.Rows, row => Assert.Equal(row.Values < 2, double.IsNaN(row.PValue)));
    }

    [Fact]
    public void Screening_judges_no_row_where_no_pair_has_an_estimate()
    {
        MatrixColumn constant = MatrixColumn.Ordinal("y", new[] { 1, 1, 1, 1 });
        MatrixData data = new([constant, MatrixColumn.Continuous("x", new[] { 0.1, 0.5, 0.2, 0.9 })]);
        CorrelationMatrix matrix = MixedCorrelation.Fit(data, Screened);
        Assert.Equal([double.NaN, double.NaN, double.NaN, double.NaN], matrix.Rows.Select(row => row.PValue));
    }

    [Fact]
    public void Screening_keeps_clean_rows_beside_repeated_columns()
    {
        MatrixData data = Model.Data(10_000, seed: 6);
        MatrixData repeated = new([.. data.Columns, data.Columns[0], data.Columns[3], data.Columns[5]]);
        AssertOrdered(1, MixedCorrelation.Fit(repeated, Screened).ScreenedRows.Count, 30);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(5)]
    public void Screening_keeps_clean_rows_in_small_samples_of_rare_symptoms(int factors)
    {
        Questionnaire model = Questionnaire.Inventory(20, 0).CutAt(Questionnaire.Floor) with { Factors = factors };
        int Lost(int seed) => MixedCorrelation.Fit(model.Data(200, seed), Screened).ScreenedRows.Count;
        AssertOrdered(0, Enumerable.Range(0, 15).Sum(Lost) / 3000.0, 0.003);
    }

    [Theory]
    [InlineData(Habit.AtRandom, 0, RowSignal.Likelihood, 0.45)]
    [InlineData(Habit.OneAnswer, 0, RowSignal.Repeats, 0.98)]
    [InlineData(Habit.OneAnswer, 0.1, RowSignal.Repeats, 0.98)]
    [InlineData(Habit.NearlyOneAnswer, 0, RowSignal.Repeats, 0.7)]
    public void Screening_finds_each_habit_for_its_reason(object habit, double missing, RowSignal reason, double share)
    {
        Questionnaire model = Questionnaire.Inventory(25, 0) with { Missing = missing };
        model = model with { Careless = 0.05, Habit = (Habit)habit };
        CorrelationMatrix matrix = MixedCorrelation.Fit(model.Data(2000, seed: 1), Screened);
        int found = matrix.ScreenedRows.Count(row => row < 100 && matrix.Rows[row].Reason == reason);
        AssertOrdered(share, found / 100.0, 1);
        AssertOrdered(0, matrix.ScreenedRows.Count(row => row >= 100), 6);
    }

    [Theory]
    [InlineData(3, 100)]
    [InlineData(4, 100)]
    [InlineData(4, 50)]
    [InlineData(5, 100)]
    public void A_bulk_of_one_answer_is_found_or_warned_of_and_a_middle_one_costs_no_honest_rows(int answer, int count)
    {
        Questionnaire model = new Questionnaire([.. Enumerable.Repeat(0.6, 10)], []).CutAt([-1.5, -0.5, 0.5, 1.5]);
        double[][] columns = model.Draw(400, seed: 10);
        Array.ForEach(columns, column => Array.Fill(column, answer, 0, count));
        CorrelationMatrix matrix = MixedCorrelation.Fit(model.DataOf(columns), Screened);
        bool areFound = matrix.ScreenedRows.Count(row => row < count) == count;
        Assert.NotEqual(areFound, matrix.Warnings.Any(warning => warning.Code == "one_answer_rows"));
        Assert.True(answer == 5 || matrix.ScreenedRows.Count(row => row >= count) <= 3);
    }

    [Fact]
    public void A_wild_number_is_a_misfit()
    {
        double[][] columns = (Model with { Missing = 0.1 }).Draw(300, seed: 8);
        columns[6][0] = 40;
        RowFit first = MixedCorrelation.Fit(Model.DataOf(columns), Screened).Rows[0];
        Assert.Equal((RowSignal.Misfit, true), (first.Reason, first.PValue < 1e-9));
    }

    [Theory]
    [InlineData("labels")]
    [InlineData("codes")]
    [InlineData("other words")]
    public void An_answer_repeats_whichever_levels_its_items_have(string naming)
    {
        // Nobody gives every other item its lowest level, so the same answer has other ranks there.
        Questionnaire model = Questionnaire.Inventory(16, 0);
        double[][] columns = model.Draw(500, seed: 9);
        MatrixColumn Column(double[] values, int j)
        {
            int lowest = naming != "other words" && j % 2 == 0 ? 2 : 1;
            int[] levels = [.. values.Select((value, row) => row == 0 ? 3 : Math.Max((int)value, lowest))];
            string prefix = naming == "other words" && j % 2 == 0 ? "often " : "agree ";
            string[] labels = [.. Enumerable.Range(lowest, 6).Select(level => prefix + level)];
            return naming == "codes"
                ? MatrixColumn.Ordinal($"y{j}", levels)
                : MatrixColumn.Ordinal($"y{j}", Array.ConvertAll(levels, level => level - lowest), null, labels);
        }

        RowFit first = MixedCorrelation.Fit(new(columns.Select(Column)), Screened).Rows[0];
        Assert.Equal((RowSignal.Repeats, true), (first.Reason, first.PValue < 1e-4));
    }

    [Fact]
    public void Screening_finds_rows_that_no_pair_discounts_and_is_a_fit_without_them()
    {
        // Every answer of these rows is common, and so is every pair of answers. Together they are not.
        double[] cuts = [-1, 0, 1];
        var model = new Questionnaire([.. Enumerable.Repeat(0.7, 30)], [.. Enumerable.Repeat(cuts, 30)]);
        double[][] columns = model.Draw(3000, seed: 2);
        foreach ((int j, double[] column) in columns.Index())
        {
            (column[10], column[20]) = (j % 2 == 0 ? 1 : 4, j % 3 == 0 ? 4 : 1);
            column[30] = 4;
        }

        CorrelationMatrix matrix = MixedCorrelation.Fit(model.DataOf(columns), new() { Screen = 1e-5 });
        Assert.Equal([10, 20], matrix.ScreenedRows);
        Assert.Equal(2998, matrix.N);
        double[][] kept = Array.ConvertAll(columns, column =>
            column.Where((_, row) => row is not (10 or 20)).ToArray()
        );
        AssertClose(
            MixedCorrelation.Fit(model.DataOf(kept)).Pairs.Select(pair => pair.Rho.Value),
            matrix.Pairs.Select(pair => pair.Rho.Value),
            1e-12
        );
    }

    [Theory]
    [InlineData("rows")]
    [InlineData("sampling weights")]
    [InlineData("clusters")]
    public void Errors_covariance_and_resamples_after_screening_are_those_of_the_kept_rows(string design)
    {
        double[][] columns = (Model with { Missing = 0.05 }).Draw(500, seed: 7);
        var options = new MatrixOptions
        {
            Covariance = true,
            Resamples = 5,
            Seed = 1,
        };
        CorrelationMatrix Fit(int[] rows, double? screen)
        {
            MatrixData data = Model.DataOf(Array.ConvertAll(columns, own => Array.ConvertAll(rows, row => own[row])));
            data = new(data.Columns)
            {
                SamplingWeights = design == "sampling weights" ? Array.ConvertAll(rows, row => 1.0 + (row % 3)) : null,
                Clusters = design == "clusters" ? Array.ConvertAll(rows, row => row / 2) : null,
            };
            return MixedCorrelation.Fit(data, options with { Screen = screen });
        }

        static IEnumerable<double> Figures(CorrelationMatrix matrix) =>
            matrix
                .Pairs.SelectMany(pair =>
                    pair.Bootstrap.Draws.ToArray().Append(pair.StandardError.Value).Append(pair.Interval.Value.Upper)
                )
                .Concat(matrix.Covariance.ToArray());

        int[] all = [.. Enumerable.Range(0, 500)];
        CorrelationMatrix screened = Fit(all, screen: 0.15);
        Assert.InRange(screened.ScreenedRows.Count, 40, 150);
        AssertClose(Figures(Fit([.. all.Except(screened.ScreenedRows)], screen: null)), Figures(screened), 1e-7);
    }

    [Theory]
    [InlineData("rows")]
    [InlineData("frequencies")]
    [InlineData("sampling weights")]
    [InlineData("clusters")]
    public void The_bootstrap_agrees_with_the_covariance_because_all_pairs_share_its_rows(string design)
    {
        double[][] columns = Model.Draw(800, seed: 3);
        double[] weights = [.. Enumerable.Range(0, 800).Select(row => 1.0 + (row % 5))];
        int[] twins = [.. Enumerable.Range(0, 800).Select(row => row / 2)];
        columns =
            design == "clusters"
                ? Array.ConvertAll(columns, column => Array.ConvertAll(twins, row => column[row]))
                : columns;
        MatrixColumn[] four = [.. Model.DataOf(columns).Columns.Where((_, j) => j is 0 or 1 or 5 or 6)];
        var data = new MatrixData(four)
        {
            Frequencies = design == "frequencies" ? weights : null,
            SamplingWeights = design == "sampling weights" ? weights : null,
            Clusters = design == "clusters" ? twins : null,
        };
        var options = new MatrixOptions
        {
            Estimator = Estimator.MaximumLikelihood,
            Covariance = true,
            Resamples = 500,
            Seed = 1,
        };
        CorrelationMatrix matrix = MixedCorrelation.Fit(data, options);
        AssertEach(matrix.Pairs, pair =>
            AssertClose(1, pair.Bootstrap.StandardError.Value / pair.StandardError.Value, 0.12)
        );
        AssertClose(
            matrix.Pairs.Select(
                (pair, i) =>
                    matrix.Covariance.Span[i] / (pair.StandardError.Value * matrix.Pairs[0].StandardError.Value)
            ),
            matrix.Pairs.Select(pair =>
                Correlation.Pearson(pair.Bootstrap.Draws.ToArray(), matrix.Pairs[0].Bootstrap.Draws.ToArray())
            ),
            0.13
        );
    }

    [Theory]
    [InlineData(EstimatorKind.Robust, Transform.None)]
    [InlineData(EstimatorKind.TwoStep, Transform.NormalScores)]
    public void A_draw_is_the_fit_to_its_rows(EstimatorKind estimator, Transform transform)
    {
        MatrixData data = (Model with { Missing = 0.05 }).Data(600, seed: 4);
        var options = new MatrixOptions { Estimator = Estimator.Of(estimator), Transform = transform };
        CorrelationMatrix matrix = MixedCorrelation.Fit(data, options with { Resamples = 3 });
        var sample = MatrixSample.Of(data, transform, default);
        double[] counts = new MatrixBootstrap(sample, matrix.Options).Draw(2, default).Resample.Counts;
        Assert.Equal(600, counts.Sum());
        AssertClose(
            MixedCorrelation
                .Fit(new(data.Columns) { Frequencies = counts }, options)
                .Pairs.Select(pair => pair.Rho.Value),
            matrix.Pairs.Select(pair => pair.Bootstrap.Draws.Span[2]),
            5e-5
        );
    }

    [Fact]
    public void A_pair_whose_resamples_often_fail_has_no_bootstrap_figures()
    {
        var data = new MatrixData(
            MatrixColumn.Ordinal("a", new[] { 0, 0, 1, 1 }),
            MatrixColumn.Ordinal("b", new[] { 0, 1, 0, 1 })
        )
        {
            Frequencies = new[] { 30.0, 20, 1, 30 },
        };
        CorrelationMatrix matrix = MixedCorrelation.Fit(data, new() { Resamples = 200, Seed = 1, Correction = 0 });
        Assert.Null(matrix.Pairs[0].Bootstrap.Percentile);
        Assert.Equal("failed_resamples", Assert.Single(matrix.Warnings).Code);
    }
}
