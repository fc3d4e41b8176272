using Polyserial.Bench;
using Polyserial.Engine.Numerics;
using Polyserial.Engine.Polychoric;

namespace Polyserial.Engine.Tests;

public sealed class PolychoricTests
{
    private static readonly PolychoricOptions Ml = new() { Estimator = Estimator.MaximumLikelihood };
    private static readonly PolychoricOptions Published = new() { Estimator = Data.Capped(0.6) };

    public static TheoryData<EstimatorKind> Estimators => [.. Enum.GetValues<EstimatorKind>()];

    [Theory]
    [MemberData(nameof(Estimators))]
    public void A_table_split_at_the_medians_has_the_closed_form(EstimatorKind estimator)
    {
        // The concordant share is q = ½ + asin(ρ)/π, whose variance is q(1 − q)/n.
        PolychoricFit fit = Fit("400,100/100,400", new() { Estimator = Estimator.Of(estimator) });
        AssertClose(Math.Sin(0.3 * Math.PI), fit.Rho.Value, 1e-10);
        AssertClose(Math.PI * Math.Cos(0.3 * Math.PI) * Math.Sqrt(0.16 / 1000), fit.StandardError.Value, 1e-6);
        AssertClose([0, 0], [.. fit.First.Thresholds, .. fit.Second.Thresholds], 1e-9);
        AssertClose([Math.Sqrt(0.25 / 1000) / Normal.Density(0)], fit.Second.ThresholdErrors, 1e-6);
        AssertClose([400, 100, 100, 400], fit.Cells.Select(cell => cell.Expected), 1e-3);
        AssertOrdered(fit.Interval.Value.Lower, fit.Rho.Value, fit.Interval.Value.Upper);
        Assert.Equal((FitStatus.Converged, 1000), (fit.Status, fit.N));
        Assert.Empty(fit.Warnings);
    }

    [Theory]
    [MemberData(nameof(Estimators))]
    public void Standard_errors_follow_from_how_each_count_moves_the_estimate(EstimatorKind estimator)
    {
        double[,] counts = Counts("900,400,50,300/300,1500,500,100/40,600,1400,500");
        double[] Theta(int cell, double by)
        {
            double[,] moved = (double[,])counts.Clone();
            moved[cell / 4, cell % 4] += by;
            PolychoricFit own = PolychoricCorrelation.FitTable(moved, new() { Estimator = Estimator.Of(estimator) });
            return [own.Rho.Value, .. own.First.Thresholds, .. own.Second.Thresholds];
        }

        double[] covariance = new double[36];
        for (int cell = 0; cell < counts.Length; cell++)
        {
            double[] slopes = [.. Theta(cell, 1).Zip(Theta(cell, -1), (up, down) => (up - down) / 2)];
            double[] products = [.. slopes.SelectMany(_ => slopes, (a, b) => a * b)];
            Spans.AddScaled(covariance, counts[cell / 4, cell % 4], products);
        }

        PolychoricFit fit = PolychoricCorrelation.FitTable(counts, new() { Estimator = Estimator.Of(estimator) });
        AssertClose(covariance, fit.Covariance.ToArray(), 1e-8);
        AssertClose(
            covariance.Where((_, i) => i % 7 == 0).Select(Math.Sqrt),
            [fit.StandardError.Value, .. fit.First.ThresholdErrors, .. fit.Second.ThresholdErrors],
            1e-6
        );
    }

    [Theory]
    [InlineData(0.1, false)]
    [InlineData(0.3, true)]
    public void Rows_in_one_corner_lose_their_weight(double share, bool isSecondMinimum)
    {
        double[] five = [-1.5, -0.5, 0.5, 1.5];
        var model = new Questionnaire([Math.Sqrt(0.8), Math.Sqrt(0.8)], [five, five]);
        double[][] columns = model.Draw(5000, seed: 1);
        Array.Fill(columns[0], 5, 0, (int)(share * 5000));
        Array.Fill(columns[1], 1, 0, (int)(share * 5000));
        PolychoricFit robust = PolychoricCorrelation.Fit(model.DataOf(columns));
        AssertClose(0.8, robust.Rho.Value, 0.03);
        Assert.True(PolychoricCorrelation.Fit(model.DataOf(columns), Ml).Rho < 0.4);
        PolychoricCell worst = robust.Cells.MinBy(cell => cell.Weight);
        Assert.Equal((5, 1), (worst.FirstLevel, worst.SecondLevel));
        AssertOrdered(0, worst.Weight, 0.01);
        Assert.Equal(worst, robust.Cells.MaxBy(cell => cell.PearsonResidual));
        Assert.Equal(isSecondMinimum, robust.Warnings.Any(warning => warning.Code == "second_minimum"));
    }

    [Fact]
    public void An_infinite_c_is_maximum_likelihood()
    {
        const string Table = "50,10,9/10,40,10/0,10,50";
        Assert.Equal(Fit(Table, Ml).Rho.Value, Fit(Table, new() { Estimator = Data.Capped(1 / 0.0) }).Rho.Value);
        Assert.True(Fit(Table).Rho > Fit(Table, Ml).Rho + 0.05);
    }

    [Fact]
    public void Maximum_likelihood_counts_a_row_whose_probability_is_far_below_rounding()
    {
        PolychoricFit fit = Fit("90000,9000,0/9000,800000,9000/1,9000,90000", Ml);
        Assert.Equal(FitStatus.Converged, fit.Status);
        AssertOrdered(1e-300, fit.Cells[6].Expected / fit.N, 1e-20);
        AssertOrdered(1e-5, Fit("90000,9000,0/9000,800000,9000/0,9000,90000", Ml).Rho.Value - fit.Rho.Value, 1e-3);
    }

    [Theory]
    [InlineData("30,0/0,25", FitStatus.Separation, "staircase")]
    [InlineData("0,0,9/0,8,7/6,5,0", FitStatus.Separation, "staircase")]
    [InlineData("30,10/0,0", FitStatus.NoVariation, "'first' has only one level")]
    [InlineData("0,0/0,0", FitStatus.TooLittleData, "No row")]
    [InlineData("1,1,0/0,1,1/1,0,0", FitStatus.TooLittleData, "5 rows")]
    public void A_table_without_an_estimate_says_why(string table, FitStatus status, string reason)
    {
        PolychoricFit fit = Fit(table);
        Assert.Equal((status, null, null), (fit.Status, fit.Rho, fit.Interval));
        Assert.Contains(reason, Assert.Single(fit.Warnings).Message);
    }

    [Fact]
    public void A_rare_outer_level_that_is_given_up_leaves_rho_standing()
    {
        PolychoricFit fit = Fit("60,27,4/27,36,27/4,27,60/2,0,0", Published);
        PolychoricFit without = Fit("60,27,4/27,36,27/4,27,60", Published);
        Assert.Equal(FitStatus.UnstableThresholds, fit.Status);
        Assert.Contains("level '3' of 'first'", Assert.Single(fit.Warnings).Message);
        AssertClose([without.Rho.Value, without.StandardError.Value], [fit.Rho.Value, fit.StandardError.Value], 1e-6);
        Assert.Equal(double.PositiveInfinity, fit.First.Thresholds[2]);
        Assert.Equal((0, double.PositiveInfinity), (fit.Cells[9].Weight, fit.Cells[9].PearsonResidual));
        Assert.Equal([false, false, false, true, false, false], fit.Covariance.ToArray()[..6].Select(double.IsNaN));
    }

    [Theory]
    [InlineData("2,0,0,0,0/1,1,5,0,4/3,2,7,1,4")]
    [InlineData("1,0,0,0,0,0,0/0,1,1,1,3,9,1/0,0,4,0,3,6,0")]
    public void Thresholds_that_meet_on_the_way_do_not_stall_the_search(string table) =>
        Assert.Equal(FitStatus.UnstableThresholds, Fit(table, Published).Status);

    [Fact]
    public void Only_the_published_limit_finds_this_table_sparse_and_its_order_changes_nothing()
    {
        var model = new Questionnaire([0.6, 0.6], [Questionnaire.Skewed, Questionnaire.Skewed]);
        for (int seed = 0; seed < 300; seed++)
        {
            MatrixData data = model.Data(60, seed);
            PolychoricOptions options = seed % 2 == 0 ? Published : new();
            PolychoricFit fit = PolychoricCorrelation.Fit(data, options);
            AssertClose(fit.Rho ?? 2, PolychoricCorrelation.Fit(new(data.Columns.Reverse()), options).Rho ?? 2, 1e-6);
            Assert.Equal(fit.Rho is not null && seed % 2 == 0, fit.Warnings.Any(own => own.Code == "sparse_table"));
        }

        Assert.Empty(PolychoricCorrelation.Fit(model.Data(60, seed: 1), Ml).Warnings);
    }

    [Fact]
    public void Small_skewed_samples_converge_near_the_truth_and_their_intervals_cover_it()
    {
        var model = new Questionnaire([0, 0], [Questionnaire.Skewed, Questionnaire.Skewed]);
        PolychoricFit[] fits =
            [.. Enumerable.Range(0, 1000).Select(i => PolychoricCorrelation.Fit(model.Data(200, i)))];
        AssertEach(fits, fit => Assert.Equal(FitStatus.Converged, fit.Status));
        AssertClose(0, fits.Average(fit => fit.Rho.Value), 0.02);
        AssertOrdered(0.93, fits.Average(fit => fit.PValue > 0.05 ? 1 : 0), 0.97);
        AssertOrdered(0, fits.Count(fit => fit.Warnings.Count > 0), 10);
    }

    [Fact]
    public void The_default_limit_goes_by_Kish_s_number_of_rows_also_in_a_resample()
    {
        // Weights of 1 and 3 in equal numbers are worth 0.8 of the rows.
        var model = new Questionnaire([0.7, 0.7], [Questionnaire.Skewed, Questionnaire.Skewed]);
        double[] weights = [.. Enumerable.Range(0, 150).Select(row => row % 2 == 0 ? 1.0 : 3)];
        var data = new MatrixData(model.Data(150, seed: 3).Columns) { SamplingWeights = weights };
        PolychoricFit fit = PolychoricCorrelation.Fit(data);
        Assert.Contains(fit.Cells, cell => cell.Weight < 0.9);
        AssertEach(fit.Cells, cell =>
        {
            double m = 0.8 * cell.Expected;
            double limit = m + Math.Max(0.6 * m, 1.5 * Math.Sqrt(m));
            AssertClose(Math.Min(1, limit / (0.8 * cell.Observed)), cell.Weight, 1e-9);
        });

        // Drawing every row twice is having every row twice, and not doubling its weight.
        var sample = Matrix.MatrixSample.Of(data, Transform.None, default);
        var fitter = new TableFitter(new(), isReference: false);
        TableFit Refit(RowWeights own, TableFit? parent) =>
            fitter.Fit([new(CrossTable.Count(sample.Ordinal[0], sample.Ordinal[1], own), parent)], default)[0];
        var twice = sample.Weights with { Values = Array.ConvertAll(sample.Weights.Values, weight => 2 * weight) };
        TableFit resample = Refit(twice, Refit(sample.Weights, null));
        double[][] doubled = Array.ConvertAll<double[], double[]>(model.Draw(150, seed: 3), own => [.. own, .. own]);
        MatrixData longer = new(model.DataOf(doubled).Columns) { SamplingWeights = (double[])[.. weights, .. weights] };
        AssertClose(PolychoricCorrelation.Fit(longer).Rho.Value, resample.Rho.Value, 1e-4);
    }

    [Theory]
    [InlineData(200, 2000, "ml_for_thin_table")]
    [InlineData(40, 1000, "ml_for_thin_table")]
    [InlineData(40, 10_000, null)]
    public void Many_levels_give_an_estimate_also_with_few_rows(int levels, int rows, string? code)
    {
        double[] cuts = [.. Enumerable.Range(1, levels - 1).Select(k => Normal.Quantile(k / (double)levels))];
        PolychoricFit fit = PolychoricCorrelation.Fit(new Questionnaire([0.6, 0.6], [cuts, cuts]).Data(rows, seed: 1));
        Assert.Equal((FitStatus.Converged, code), (fit.Status, fit.Warnings.SingleOrDefault()?.Code));
        AssertClose(0.36, fit.Rho.Value, 0.08);
    }

    [Theory]
    [InlineData(10, 10, 0)]
    [InlineData(20, 10, 7.725887)]
    [InlineData(0, 3, 6)]
    [InlineData(1, 0, 7.210340)]
    public void A_cell_s_deviance_is_Poisson_s(double observed, double expected, double deviance) =>
        AssertClose(deviance, new PolychoricCell(0, 0, observed, expected, 1).Deviance, 1e-6);

    [Fact]
    public void Any_codes_serve_as_levels_and_swapping_the_variables_changes_nothing()
    {
        int[] codes = [int.MinValue, 0, 256];
        (int Row, int Column)[] rows =
        [
            .. Fit("30,9,2/10,30,12/1,8,25")
                .Cells.SelectMany(cell => Enumerable.Repeat((cell.FirstLevel, cell.SecondLevel), (int)cell.Observed)),
        ];
        PolychoricFit fit = PolychoricCorrelation.Fit(
            [.. rows.Select(row => codes[row.Column])],
            [.. rows.Select(row => -row.Row)]
        );
        Assert.Equal(codes, fit.First.Levels);
        AssertClose(-Fit("30,9,2/10,30,12/1,8,25").Rho.Value, fit.Rho.Value, 1e-9);
    }

    [Fact]
    public void Bad_counts_and_options_are_refused()
    {
        Assert.Contains("whole counts", Assert.Throws<ArgumentException>(() => Fit("1.5,2/3,4")).Message);
        Assert.Contains(
            "at least 0.01",
            Assert.Throws<ArgumentException>(() => Estimator.Of(EstimatorKind.Robust, c: 0)).Message
        );
        Assert.Contains(
            "tune the robust",
            Assert.Throws<ArgumentException>(() => Estimator.Of(EstimatorKind.MaximumLikelihood, c: 1)).Message
        );
        int[] many = [.. Enumerable.Range(0, 201)];
        Assert.Contains(
            "200 levels",
            Assert.Throws<ArgumentException>(() => PolychoricCorrelation.Fit(many, many)).Message
        );
    }

    internal static PolychoricFit Fit(string table, PolychoricOptions? options = null) =>
        PolychoricCorrelation.FitTable(Counts(table), options);

    internal static double[,] Counts(string table)
    {
        double[] cells =
        [
            .. table
                .Split(',', '/')
                .Select(cell => double.Parse(cell, System.Globalization.CultureInfo.InvariantCulture)),
        ];
        int rows = table.Split('/').Length;
        double[,] counts = new double[rows, cells.Length / rows];
        Buffer.BlockCopy(cells, 0, counts, 0, cells.Length * sizeof(double));
        return counts;
    }
}
