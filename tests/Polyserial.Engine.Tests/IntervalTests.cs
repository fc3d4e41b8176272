using MathNet.Numerics.Distributions;
using static Polyserial.Engine.Tests.Data;

namespace Polyserial.Engine.Tests;

public sealed class IntervalTests
{
    [Theory]
    [InlineData("n = 80; rho = 0.2", IntervalMethod.Fisher, 0)]
    [InlineData("n = 80; rho = 0.2", IntervalMethod.Wald, 0)]
    [InlineData("n = 200; thresholds = [2]", IntervalMethod.Fisher, 0)]
    [InlineData("n = 80; rho = 0.2", IntervalMethod.Fisher, 5)]
    public void The_interval_at_one_less_the_p_value_ends_at_zero(string keys, IntervalMethod method, int clusters)
    {
        DataSet data = clusters == 0 ? Draw(keys) : InClusters(Draw(keys), row => row % clusters);
        double p = data.Fit(Robust, new() { Interval = method }).PValue.Value;
        Interval interval = data.Fit(Robust, new() { Interval = method, Confidence = 1 - p }).Interval.Value;
        Assert.Equal(0, Math.Min(Math.Abs(interval.Lower), Math.Abs(interval.Upper)), 1e-7);
    }

    [Fact]
    public void The_default_interval_covers_with_three_or_four_rows_in_a_level_and_Walds_stays_the_papers()
    {
        var design = Design("n = 200; thresholds = [2.15]");
        DataSet[] sets =
        [
            .. Enumerable.Range(0, 1500).Select(i => design.Draw(0, i)).Where(set => set.Y.Span.Count(2) is 3 or 4),
        ];
        FitResult[] fits =
        [
            .. PolyserialCorrelation
                .FitMany(sets, [Robust, Estimator.TwoStep])
                .SelectMany(own => own)
                .Where(fit => fit.Interval is not null),
        ];
        Assert.True(fits.Length > 1000);
        Assert.InRange(fits.Average(fit => fit.Interval is { Lower: < 0.5, Upper: > 0.5 } ? 1.0 : 0), 0.92, 0.98);

        DataSet widened = sets.First(set => set.Fit(Robust).IsIntervalWidened);
        FitResult wald = widened.Fit(Robust, new() { Interval = IntervalMethod.Wald });
        Assert.False(wald.IsIntervalWidened);
        Assert.Equal(wald.Errors(), widened.Fit(Robust).Errors());
        AssertClose(wald.Estimate.Rho + (1.959964 * wald.StandardErrors.Rho), wald.Interval.Value.Upper, 1e-6);
    }

    [Fact]
    public void A_balanced_sample_keeps_the_sandwichs_interval() =>
        Assert.All(Enumerable.Range(0, 20), i =>
            Assert.False(Draw("n = 60; thresholds = [0]", i).Fit(Robust).IsIntervalWidened)
        );

    [Fact]
    public void Copies_of_a_row_in_one_cluster_add_nothing()
    {
        DataSet data = Draw("n = 150");
        var sandwich = new FitOptions { StandardErrors = StandardErrorMethod.Sandwich };
        DataSet tripled = InClusters(data.Rows(Enumerable.Range(0, 450).Select(row => row % 150)), row =>
            -7 * (row % 150)
        );
        DataSet weighted = new(data.X, data.Y)
        {
            SamplingWeights = Enumerable.Repeat(1e200, 150).ToArray(),
            Clusters = Enumerable.Range(0, 150).ToArray(),
        };
        foreach (Estimator estimator in (Estimator[])[Estimator.MaximumLikelihood, Robust])
        {
            AssertClose(data.Fit(estimator, sandwich).Errors(), tripled.Fit(estimator).Errors(), 1e-5);
            AssertClose(data.Fit(estimator, sandwich).Errors(), weighted.Fit(estimator).Errors(), 1e-5);
        }

        AssertClose(data.Fit(Estimator.TwoStep).Errors(), weighted.Fit(Estimator.TwoStep).Errors(), 1e-5);
        AssertClose(data.BesideMl().MinusMl.StandardError.Value, tripled.BesideMl().MinusMl.StandardError.Value, 1e-5);
    }

    [Fact]
    public void Few_clusters_get_Students_interval_and_one_gets_none()
    {
        FitResult fit = InClusters(Draw(), row => row % 5).Fit(Robust);
        double rho = fit.Estimate.Rho,
            margin = StudentT.InvCDF(0, 1, 4, 0.975) * Math.Sqrt(5.0 / 4) * fit.StandardErrors.Rho / (1 - (rho * rho));
        AssertClose(Math.Tanh(Math.Atanh(rho) + margin), fit.Interval.Value.Upper, 1e-7);
        Assert.Equal("few_clusters", Assert.Single(fit.CodedWarnings).Code);
        FitResult one = InClusters(Draw(), _ => 3).BesideMl();
        Assert.Equal((null, null, null), (one.Interval, one.PValue, one.MinusMl.PValue));
    }

    [Fact]
    public void The_interval_of_any_clusters_and_level_ends_where_the_test_rejects()
    {
        foreach (double clusters in (double[])[2, 2.5, 7, 300, 1e6])
        {
            foreach (double level in (double[])[0.05, 0.5, 0.95, 0.9999])
            {
                var about0 = new RhoInference(0, 1e-5, clusters, IntervalMethod.Fisher, level);
                double ratio = Math.Atanh(about0.Interval.Upper) / about0.Error;
                Assert.Equal(1, RhoInference.TwoSided(ratio, clusters) / (1 - level), 1e-6);
            }
        }
    }

    [Fact]
    public void Unequal_clusters_and_weights_count_as_fewer()
    {
        FitResult lopsided = InClusters(Draw(), row => row < 250 ? -1 : row % 50).Fit(Robust);
        Assert.Contains("worth only 4,", Assert.Single(lopsided.Warnings));

        DataSet data = Draw("n = 400; thresholds = [1.6]");
        int[] y = data.Y.ToArray();
        Assert.Empty(data.Fit(Robust).Warnings);
        Assert.Contains(InClusters(data, row => y[row] == 2 ? row % 5 : row).Fit(Robust).CodedWarnings, own =>
            own.Code == "rare_level"
        );
        double[] weights = [.. y.Select((_, row) => row % 4 == 0 ? 30.0 : 1)];
        Assert.Contains(
            new DataSet(data.X, data.Y) { SamplingWeights = weights }
                .Fit(Robust)
                .CodedWarnings,
            own => own.Code == "rare_level"
        );
    }

    /// <summary>
    /// Each row stands three times in its cluster, so errors that ignored clusters would be √3 too small.
    /// </summary>
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_cluster_resample_has_cluster_errors(bool asFrequencies)
    {
        DataSet rows = Draw("n = 200");
        DataSet data = asFrequencies
            ? new(rows.X, rows.Y)
            {
                Frequencies = Enumerable.Repeat(3.0, 200).ToArray(),
                Clusters = Enumerable.Range(0, 200).ToArray(),
            }
            : InClusters(rows.Rows(Enumerable.Range(0, 600).Select(row => row / 3)), row => row / 3);
        BootstrapResult result = Bootstrap.Run(
            data,
            [Robust],
            new()
            {
                Method = ResamplingMethod.Cluster,
                Resamples = 200,
                Seed = 1,
            }
        )[0];
        Assert.Equal(1, result.Rho.DrawErrors.ToArray().Average() / rows.Fit(Robust).StandardErrors.Rho, 0.06);
    }

    private static DataSet InClusters(DataSet data, Func<int, int> clusterOf) =>
        new(data.X, data.Y) { Clusters = Enumerable.Range(0, data.X.Length).Select(clusterOf).ToArray() };
}
