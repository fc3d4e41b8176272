using static Polyserial.Engine.Tests.Data;

namespace Polyserial.Engine.Tests;

public sealed class DiagnosisTests
{
    private static readonly Dictionary<string, Func<double, int, double>> Shapes = new()
    {
        ["lognormal"] = (x, _) => Math.Exp(x),
        ["left tail"] = (x, _) => -Math.Exp(0.7 * x),
        ["floor"] = (x, _) => Math.Max(x, -0.7),
        ["ceiling"] = (x, _) => Math.Min(x, 0),
        ["humps"] = (x, row) => x + (row % 3 == 0 ? 7 : 0),
        ["rounded"] = (x, _) => Math.Round(x),
        ["near outliers"] = (x, row) => row % 50 == 0 ? 3.8 : x,
        ["far outliers"] = (x, row) => row % 10 == 0 ? 10 + (0.5 * x) : x,
        ["a group at 4"] = (x, row) => row % 10 == 0 ? 4 + (0.3 * x) : x,
        ["heaped"] = (x, row) => row % 5 < 3 ? Math.Round(2 * x) / 2 : x,
        ["inner pile"] = (x, _) => Math.Abs(x) < 0.7 ? 0 : x,
        ["one far code"] = (x, row) => row % 10 == 0 ? 99 : x,
        ["heavy tails"] = (x, _) => Math.Sinh(x),
    };

    [Theory]
    [InlineData("lognormal", "skewed_x")]
    [InlineData("left tail", "skewed_x")]
    [InlineData("floor", "floored_x")]
    [InlineData("ceiling", "floored_x")]
    [InlineData("humps", "two_humped_x")]
    [InlineData("inner pile", "tied_x")]
    [InlineData("heaped", "")]
    [InlineData("rounded", "")]
    [InlineData("near outliers", "")]
    [InlineData("far outliers", "")]
    [InlineData("one far code", "")]
    [InlineData("heavy tails", "")]
    public void The_margin_is_told_by_its_shape(string shape, string code)
    {
        int right = Enumerable
            .Range(0, 100)
            .Select(i => Codes(Draw("n = 300", i).MapX(Shapes[shape]).Fit(Estimator.TwoStep)))
            .Count(codes => codes.SingleOrDefault(own => own.EndsWith("_x", StringComparison.Ordinal), "") == code);
        Assert.InRange(right, 96, 100);
    }

    [Theory]
    [InlineData("n = 100")]
    [InlineData("n = 100; rho = 0; thresholds = [0.5]")]
    [InlineData("n = 2000; thresholds = [-2.4, 0, 2.4]")]
    public void Clean_data_is_seldom_warned_of(string keys) =>
        Assert.InRange(Enumerable.Range(0, 300).Count(i => Codes(Draw(keys, i).Fit(Robust)).Length > 0), 0, 8);

    [Fact]
    public void Frequencies_are_warned_of_as_repeated_rows_are()
    {
        DataSet data = Draw("n = 150").MapX(Shapes["lognormal"]);
        double[] counts = [.. Enumerable.Range(0, 150).Select(row => row % 4.0)];
        FitResult counted = new DataSet(data.X, data.Y) { Frequencies = counts }.BesideMl(),
            repeated = data.Rows(Enumerable.Range(0, 150).SelectMany(row => Enumerable.Repeat(row, row % 4)))
                .BesideMl();
        Assert.Contains("skewed_x", Codes(counted));
        Assert.Equal(repeated.Warnings, counted.Warnings);
        AssertClose(repeated.MinusMl.StandardError.Value, counted.MinusMl.StandardError.Value, 1e-6);
    }

    [Fact]
    public void The_rows_without_weight_are_those_that_the_weights_show()
    {
        DataSet data = Draw("n = 700").MapX((x, row) => row % 7 == 0 ? x + (row % 2 == 0 ? 9 : -9) : x);
        FitResult fit = data.Fit(Robust);
        double[] weights = new double[700];
        fit.WriteWeights(data, weights);
        string warning = fit.CodedWarnings.Single(own => own.Code == "rows_without_weight").Message;
        Assert.StartsWith($"{weights.Count(weight => weight < 0.1)} of 700 rows", warning);
    }

    [Fact]
    public void Rows_that_carry_an_estimate_are_named()
    {
        DataSet data = Draw("n = 100; rho = 0.7")
            .MapX((x, row) => row is 4 or 8 ? 3.5 : x)
            .MapY((y, row) => row is 4 or 8 ? 1 : y);
        FitResult fit = data.Fit(Estimator.MaximumLikelihood);
        Assert.Matches(@"rows .*\b5\b.*\b9\b", fit.CodedWarnings.Single(own => own.Code == "few_rows").Message);
        FitResult levered = Draw("n = 100").MapX((x, row) => row == 2 ? 8 : x).Fit(Estimator.TwoStep);
        Assert.Contains("x is 8 in row 3", levered.CodedWarnings.Single(own => own.Code == "extreme_row").Message);
        Assert.DoesNotContain("few_rows", Codes(data.Fit(Robust)));
    }

    [Fact]
    public void A_group_of_near_outliers_is_seldom_called_skew() =>
        Assert.InRange(
            Enumerable
                .Range(0, 100)
                .Count(i => Codes(Draw("", i).MapX(Shapes["a group at 4"]).Fit(Robust)).Contains("skewed_x")),
            0,
            10
        );

    [Fact]
    public void Several_extreme_rows_are_counted_and_one_in_a_long_tail_is_still_blamed()
    {
        FitResult fit = Draw().MapX((x, row) => row < 8 ? 15 + x : x).Fit(Estimator.TwoStep);
        Assert.Contains("The 8 rows beyond", fit.CodedWarnings.Single(own => own.Code == "extreme_row").Message);
        string summary = Draw().MapX((x, row) => row == 0 ? 1e6 : Math.Exp(x)).BesideMl().MinusMl.Summary;
        Assert.EndsWith("An extreme value of x misleads ML.", summary);
    }

    [Fact]
    public void A_batch_diagnoses_only_when_asked_and_no_estimate_changes()
    {
        DataSet data = Draw().MapX(Shapes["lognormal"]);
        FitResult bare = PolyserialCorrelation.FitMany([data], [Robust]).Single().Single(),
            full = PolyserialCorrelation.FitMany([data], [Robust], new() { Diagnose = true }).Single().Single();
        Assert.Equal((0, null), (bare.Warnings.Count, bare.MinusMl));
        Assert.Contains("skewed_x", Codes(full));
        Assert.Equal(bare.Theta(), full.Theta());
    }

    [Theory]
    [InlineData("rho = 0.5")]
    [InlineData("rho = -0.9; thresholds = [0.3]")]
    public void The_error_of_robust_minus_ML_is_that_of_the_difference_of_their_influences(string keys)
    {
        DataSet data = Draw(keys)
            .MapX(
                (x, row) =>
                    row == 3 ? double.NaN
                    : row == 9 ? 6
                    : x
            )
            .MapY((y, _) => y * y);
        (FitResult robust, FitResult ml) = (data.BesideMl(), data.Fit(Estimator.MaximumLikelihood));
        (double[] own, double[] other) = (new double[500], new double[500]);
        robust.WriteInfluence(data, own);
        ml.WriteInfluence(data, other);
        double squares = Enumerable.Range(0, 500).Where(row => row != 3).Sum(row => Math.Pow(own[row] - other[row], 2));
        AssertClose(robust.Estimate.Rho - ml.Estimate.Rho, robust.MinusMl.Estimate, 1e-12);
        Assert.Equal(1, robust.MinusMl.StandardError.Value / (Math.Sqrt(squares) / 499), 1e-4);
    }

    [Fact]
    public void The_test_of_robust_minus_ML_keeps_its_level() =>
        Assert.InRange(Enumerable.Range(0, 1000).Count(i => Draw("", i).BesideMl().MinusMl.PValue < 0.05), 30, 70);

    [Fact]
    public void The_sign_of_ML_is_known_without_fitting_it()
    {
        DataSet[] sets =
        [
            .. Enumerable
                .Range(0, 60)
                .Select(i =>
                    Draw("n = 200", i).MapX((x, row) => row < 3 ? 5 + (0.5 * i) : x).MapY((y, row) => row < 3 ? 1 : y)
                ),
        ];
        bool[] opposite = [.. sets.Select(set => set.Fit(Estimator.MaximumLikelihood).Estimate.Rho < 0)];
        Assert.InRange(opposite.Count(flipped => flipped), 5, 58);
        Assert.Equal(opposite, sets.Select(set => Codes(set.Fit(Robust)).Contains("opposite_signs")));
    }

    [Fact]
    public void The_bucket_sort_sorts_any_length_and_shape() =>
        Assert.All(Shapes.Values.Append((x, _) => 3e307 * x).Append((_, _) => 1), shape =>
        {
            foreach (int length in (int[])[0, 1, 2, 3, 50, 500, 5000])
            {
                double[] x = Draw().MapX(shape).X.ToArray(),
                    values = [.. Enumerable.Range(0, length).Select(i => x[i % x.Length] * (1 - (i / 2000 * 1e-4)))],
                    expected = [.. values.Order()];
                Diagnostics.BucketSort.Sort(values);
                Assert.Equal(expected, values);
            }
        });

    private static string[] Codes(FitResult fit) => [.. fit.CodedWarnings.Select(warning => warning.Code)];
}
