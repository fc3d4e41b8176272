using static Polyserial.Engine.Tests.Data;

namespace Polyserial.Engine.Tests;

/// <summary>Rows that are left out, and the values that come back for each row.</summary>
public sealed class RowTests
{
    private const int Count = 400;

    private static readonly DataSet Whole = Draw(
        "n = 400; mu = 30; sigma2 = 9; epsilon = 0.05; contamination = 'careless'"
    );

    private static readonly int[] Kept = [.. Enumerable.Range(0, Count).Where(row => row % 7 != 0 && row % 10 != 3)];

    [Theory]
    [InlineData(0)]
    [InlineData(99)]
    [InlineData(-9)]
    [InlineData(int.MinValue)]
    public void A_row_that_lacks_x_or_y_is_as_if_it_were_not_there(int code) => AssertEach(Estimators, estimator =>
        {
            (DataSet holed, DataSet complete) = (Holed(code), Whole.Rows(Kept));
            (FitResult fit, FitResult expected) = (holed.Fit(estimator), complete.Fit(estimator));
            Assert.Equal((Kept.Length, Count - Kept.Length), (fit.N, fit.Dropped));
            Assert.Equal([1, 2, 3, 4, 5], fit.Levels);
            AssertClose(
                [.. expected.Theta(), .. expected.Errors(), NormalityTest.Run(complete, expected).Statistic],
                [.. fit.Theta(), .. fit.Errors(), NormalityTest.Run(holed, fit).Statistic],
                0
            );
            Assert.Equal(Whole.X.Span[3], holed.X.Span[3]);
        });

    [Fact]
    public void Without_a_missing_level_every_value_of_y_is_a_level() =>
        Assert.Equal([0, 1, 2, 3, 4, 5], new DataSet(Holed(0).X, Holed(0).Y).Fit(Robust).Levels);

    [Fact]
    public void The_bootstrap_treats_a_missing_y_as_it_does_a_missing_x()
    {
        static double[] Draws(DataSet data) =>
            Bootstrap.Run(data, [Robust], new() { Resamples = 20, Seed = 1 })[0].Rho.Draws.ToArray();
        AssertClose(Draws(Whole.MapX((x, row) => Kept.Contains(row) ? x : double.NaN)), Draws(Holed(-9)), 0);
    }

    [Fact]
    public void Weights_and_influence_stand_in_row_order_with_NaN_for_rows_left_out()
    {
        double[] frequencies = [.. Enumerable.Range(0, Count).Select(row => (double)(row % 3))];
        var data = new DataSet(Holed(-9).X, Holed(-9).Y) { MissingLevel = -9, Frequencies = frequencies };
        FitResult fit = data.Fit(Robust);
        (double[] weights, double[] influence) = ValuesOf(fit, data);
        int[] used = Array.FindAll(Kept, row => frequencies[row] > 0);
        AssertEach([weights, influence], values =>
            Assert.Equal(used, Enumerable.Range(0, Count).Where(row => !double.IsNaN(values[row])))
        );
        AssertClose(
            used.Select(row => fit.Weight(data.X.Span[row], data.Y.Span[row])),
            used.Select(row => weights[row]),
            1e-12
        );

        // Influence is that of one observation, and its mean square is the sandwich.
        AssertClose(0, used.Sum(row => frequencies[row] * influence[row]) / fit.N, 1e-6);
        AssertClose(
            fit.StandardErrors.Rho,
            Math.Sqrt(used.Sum(row => frequencies[row] * influence[row] * influence[row])) / fit.N,
            1e-6
        );
    }

    [Fact]
    public void A_rows_influence_is_the_slope_of_rho_in_its_weight() => AssertEach(Estimators, estimator =>
        {
            double RhoWith(int row, double weight) =>
                new DataSet(Whole.X, Whole.Y) { SamplingWeights = Whole.MapX((_, i) => i == row ? weight : 1).X }
                    .Fit(estimator)
                    .Estimate.Rho;
            AssertClose(
                Enumerable.Range(0, 30).Select(row => Count * (RhoWith(row, 1.01) - RhoWith(row, 0.99)) / 0.02),
                ValuesOf(Whole.Fit(estimator), Whole).Influence[..30],
                estimator == Estimator.TwoStep ? 0.02 : 1e-3
            );
        });

    [Fact]
    public void Maximum_likelihood_weighs_every_row_alike() =>
        AssertClose(Enumerable.Repeat(1.0, Count), ValuesOf(Whole.Fit(Estimator.MaximumLikelihood), Whole).Weights, 0);

    [Theory]
    [InlineData("separation")]
    [InlineData("constant x")]
    [InlineData("a negative weight")]
    public void A_fit_that_is_not_usable_writes_only_NaN(string fault)
    {
        DataSet data = FaultyData.Cases[fault].Data;
        (double[] weights, double[] influence) = ValuesOf(data.Fit(Robust), data);
        AssertEach([.. weights, .. influence], value => Assert.True(double.IsNaN(value)));
    }

    [Fact]
    public void A_span_of_another_length_and_other_data_are_refused()
    {
        FitResult fit = Whole.Fit(Robust);
        (DataSet Data, int Length)[] misfits =
        [
            (Whole, Count - 1),
            (Whole, Count + 1),
            (Whole.MapY((y, _) => y + 1), Count),
            (Holed(0), Count),
        ];
        AssertEach(misfits, misfit =>
        {
            Assert.Throws<ArgumentException>(() => fit.WriteInfluence(misfit.Data, new double[misfit.Length]));
            Assert.Throws<ArgumentException>(() => fit.WriteWeights(misfit.Data, new double[misfit.Length]));
        });
    }

    [Fact]
    public void Memory_that_was_refilled_between_fits_is_read_anew()
    {
        double[] x = Whole.X.ToArray();
        var data = new DataSet(x, Holed(-9).Y) { MissingLevel = -9 };
        double before = data.Fit(Robust).Estimate.Rho;
        Whole.MapX((value, _) => -value).X.CopyTo(x);
        AssertClose(-before, data.Fit(Robust).Estimate.Rho, 1e-8);
    }

    private static DataSet Holed(int code) =>
        new(Whole.MapX((x, row) => row % 7 == 0 ? double.NaN : x).X, Whole.MapY((y, row) => row % 10 == 3 ? code : y).Y)
        {
            MissingLevel = code,
        };

    private static (double[] Weights, double[] Influence) ValuesOf(FitResult fit, DataSet data)
    {
        (double[] weights, double[] influence) = (new double[data.X.Length], new double[data.X.Length]);
        fit.WriteWeights(data, weights);
        fit.WriteInfluence(data, influence);
        return (weights, influence);
    }
}
