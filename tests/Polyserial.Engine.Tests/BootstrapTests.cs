using MathNet.Numerics.Statistics;
using Polyserial.Engine.Numerics;
using Polyserial.Engine.Resampling;
using Polyserial.Engine.Samples;
using static Polyserial.Engine.Tests.Data;

namespace Polyserial.Engine.Tests;

public sealed class BootstrapTests
{
    private static readonly DataSet Clean = Load("clean.csv");

    [Theory]
    [InlineData(ResamplingMethod.Cases)]
    [InlineData(ResamplingMethod.Parametric)]
    public void On_clean_data_the_standard_errors_are_near_the_sandwich(ResamplingMethod method) =>
        AssertEach(Run(Clean, 2000, method), result =>
        {
            BootstrapStatistic[] theta = [result.Rho, result.Mu, result.Sigma2, .. result.Thresholds];
            FitResult sandwich = Clean.Fit(
                result.Fit.Estimator,
                new() { StandardErrors = StandardErrorMethod.Sandwich }
            );
            AssertEach(Paired(theta, sandwich.Errors()), pair =>
                AssertClose(1, pair.First.StandardError.Value / pair.Second, 0.1)
            );
            AssertEach([.. theta, result.PointPolyserial], statistic =>
                AssertEach([statistic.Percentile, statistic.Basic, statistic.Bca, statistic.Studentized], interval =>
                    AssertOrdered(
                        interval.Value.Lower + statistic.StandardError.Value,
                        statistic.Estimate,
                        interval.Value.Upper - statistic.StandardError.Value
                    )
                )
            );
            Assert.Equal(
                method == ResamplingMethod.Parametric && result.RhoMinusMl is not null,
                result.Warnings.Count > 0
            );
        });

    [Fact]
    public void A_weighted_resample_equals_the_refit_of_its_expanded_rows()
    {
        var parent = new Sample();
        int[] places = new int[500];
        new SampleLoader().Load(parent, Clean, places);
        var resampler = new Resampler(Clean, places, [.. parent.Levels.Select((_, k) => parent.Points.Count(k))]);
        double[] counts = new double[resampler.Points];
        BootstrapResult[] results = Run(Clean, 5);
        for (int resample = 0; resample < 5; resample++)
        {
            var drawn = new Sample();
            resampler.Draw(new RandomSource(1, Resampler.StreamKey(places), resample), counts, new int[counts.Length]);
            Reweighting.Fill(drawn, parent, counts, resampler.UnitWeights);
            (double X, int Y)[] rows =
            [
                .. from k in Enumerable.Range(0, drawn.Categories)
                from point in drawn.Points.XOf(k).ToArray().Zip(drawn.Points.WeightsOf(k).ToArray())
                from copy in Enumerable.Range(0, (int)Math.Round(500 * point.Second))
                select (point.First + parent.Center, k),
            ];
            Assert.Equal(500, rows.Length);
            Assert.InRange(rows.Distinct().Count(), 280, 350);
            AssertEach(results, result =>
            {
                FitResult refit = new DataSet(
                    rows.Select(row => row.X).ToArray(),
                    rows.Select(row => row.Y).ToArray()
                ).Fit(result.Fit.Estimator);
                BootstrapStatistic[] statistics =
                [
                    result.Rho,
                    result.Mu,
                    result.Sigma2,
                    .. result.Thresholds,
                    result.PointPolyserial,
                ];
                AssertClose(
                    [.. refit.Theta(), refit.PointPolyserial.Value],
                    statistics.Select(statistic => statistic.Draws.Span[resample]),
                    1e-9
                );
                AssertClose(
                    refit.Errors(),
                    statistics.SkipLast(1).Select(statistic => statistic.DrawErrors.Span[resample]),
                    1e-6
                );
            });
        }
    }

    [Fact]
    public void Intervals_match_R() => AssertEach(Fixture.Table("boot-ci.csv"), row =>
        {
            int[] i = [.. Enumerable.Range(1, (int)row.Number("count"))];
            BootstrapStatistic statistic = BootstrapIntervals.Complete(
                new()
                {
                    Estimate = 0.41,
                    Draws = i.Select(k => Normal.Quantile(k * 0.6180339887498949 % 1))
                        .Select(z => 0.4 + (0.05 * z) + (0.01 * z * z))
                        .ToArray(),
                    DrawErrors = i.Select(k => 0.05 + (0.01 * Math.Sin(k))).ToArray(),
                    Acceleration = Skewness.Acceleration([.. Enumerable.Range(1, 30).Select(k => (double)k * k)]),
                },
                0.048,
                row.Number("confidence")
            );
            Interval? interval = row["kind"] switch
            {
                "percentile" => statistic.Percentile,
                "basic" => statistic.Basic,
                "bca" => statistic.Bca,
                _ => statistic.Studentized,
            };
            AssertClose(
                [row.Number("lower"), row.Number("upper")],
                [interval.Value.Lower, interval.Value.Upper],
                1e-10
            );
        });

    [Fact]
    public void The_acceleration_is_near_that_of_the_jackknife()
    {
        DataSet data = Draw("n = 300; rho = 0.8");
        double[][] left =
        [
            .. Enumerable
                .Range(0, 300)
                .Select(row => data.Rows(Enumerable.Range(0, 300).Where(other => other != row)).Fit(Robust).Theta()),
        ];
        BootstrapResult result = Run(data, 2)[2];
        AssertClose(
            Enumerable.Range(0, 3).Select(i => Skewness.Acceleration([.. left.Select(theta => -theta[i])]).Value),
            [result.Rho.Acceleration.Value, result.Mu.Acceleration.Value, result.Sigma2.Acceleration.Value],
            1e-3
        );
    }

    [Fact]
    public void Results_depend_on_the_seed_but_not_on_threads_or_neighbours()
    {
        double[] Draws(DataSet[] sets, Estimator[] estimators, long? seed, int threads) =>
            Bootstrap
                .RunMany(
                    sets,
                    estimators,
                    new()
                    {
                        Resamples = 700,
                        Seed = seed,
                        Execution = new() { Threads = threads },
                    }
                )
                .Last()[^1]
                .Rho.Draws.ToArray();
        BootstrapResult unseeded = Bootstrap.Run(Clean, [Robust], new() { Resamples = 700 })[0];
        double[] expected = unseeded.Rho.Draws.ToArray();
        AssertClose(expected, Draws([Draw(), Clean.MapY((_, _) => 1), Clean], Estimators, unseeded.Seed, 3), 0);
        AssertClose(expected, Draws([Clean], [Robust], unseeded.Seed, 1), 0);
        Assert.NotEqual(expected, Draws([Clean], [Robust], unseeded.Seed + 1, 1));
    }

    [Theory]
    [InlineData(Backend.Reference)]
    [InlineData(Backend.Gpu)]
    public void Every_back_end_gives_the_same_draws(Backend backend)
    {
        var execution = new ExecutionOptions
        {
            Backend = backend,
            Devices = backend == Backend.Gpu ? ["emulator"] : [],
        };
        BootstrapResult result = Bootstrap.Run(
            Clean,
            [Robust],
            new()
            {
                Resamples = 20,
                Seed = 1,
                Execution = execution,
            }
        )[0];
        Assert.NotEqual("simd", result.Fit.Backend);
        AssertClose(Run(Clean, 20)[2].Rho.Draws.ToArray(), result.Rho.Draws.ToArray(), 1e-9);
    }

    [Fact]
    public void The_difference_from_ML_is_paired()
    {
        BootstrapResult[] clean = Run(Clean, 1000),
            spoilt = Run(Load("leverage.csv"), 1000);
        Assert.Null(clean[0].RhoMinusMl);
        Assert.InRange(clean[2].RhoMinusMl.StandardError.Value, 0.01, 0.7 * clean[0].Rho.StandardError.Value);
        AssertOrdered(clean[2].RhoMinusMl.Bca.Value.Lower, 0, clean[2].RhoMinusMl.Bca.Value.Upper);
        Assert.InRange(spoilt[2].RhoMinusMl.Percentile.Value.Lower, 0.6, 1);
    }

    [Theory]
    [InlineData(5, false)]
    [InlineData(99, true)]
    public void A_resample_that_loses_a_level_still_gives_rho(int rareLevel, bool isOuter)
    {
        DataSet data = Clean.MapY((y, i) => i == 1 ? rareLevel : 2 * y);
        BootstrapResult cases = Run(data, 400)[2],
            stratified = Run(data, 400, ResamplingMethod.Stratified)[2];
        Assert.Equal((0, 0), (cases.Failed, stratified.Failed));
        Assert.NotNull(cases.Rho.Percentile);
        Assert.Equal(isOuter, cases.Thresholds[^1].Percentile is null);
        Assert.Equal(isOuter, cases.Warnings.Any(warning => warning.Contains("outer level")));
        Assert.NotNull(stratified.Thresholds[^1].Percentile);
        Assert.Contains(stratified.Warnings, warning => warning.Contains("far too short"));
    }

    [Fact]
    public void Too_many_failures_withhold_the_intervals_with_the_reason()
    {
        BootstrapResult result = Run(Draw("n = 14; rho = 0.8; thresholds = [0]", 1), 400)[0];
        Assert.InRange(result.Failed, 21, 399);
        Assert.Equal((null, null), (result.Rho.Percentile, result.Rho.StandardError));
        Assert.Contains(
            $"{result.Statuses.Count(status => status == FitStatus.Separation)} separation",
            Assert.Single(result.Warnings)
        );
    }

    [Fact]
    public void Too_few_resamples_withhold_the_intervals_with_the_reason()
    {
        BootstrapResult result = Run(Clean, 20)[2];
        Assert.Null(result.Rho.Percentile);
        Assert.Contains("more resamples", Assert.Single(result.Warnings));
    }

    [Fact]
    public void Clusters_of_copies_carry_no_more_than_their_originals()
    {
        int[] rows = [.. Enumerable.Range(0, 2000).Select(row => row % 500)];
        var copies = new DataSet(Clean.Rows(rows).X, Clean.Rows(rows).Y) { Clusters = rows };
        BootstrapStatistic clustered = Run(copies, 1500, ResamplingMethod.Cluster)[2].Rho,
            plain = Run(Clean, 1500)[2].Rho;
        AssertClose(1, clustered.StandardError.Value / plain.StandardError.Value, 0.08);
        AssertClose(plain.Acceleration.Value, clustered.Acceleration.Value, 1e-6);
        Assert.Throws<ArgumentException>(() => Run(copies, 10));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Weighted_data_resamples_to_its_own_sandwich(bool frequencies)
    {
        double[] weights = [.. Enumerable.Range(0, 500).Select(row => 1.0 + (row % 5 * 300))];
        BootstrapResult result = Run(
            frequencies
                ? new(Clean.X, Clean.Y) { Frequencies = weights }
                : new(Clean.X, Clean.Y) { SamplingWeights = weights },
            1000
        )[2];
        AssertClose(1, result.Rho.StandardError.Value / result.Fit.StandardErrors.Rho, 0.1);
        AssertClose(1, result.Rho.DrawErrors.ToArray().Mean() / result.Fit.StandardErrors.Rho, 0.05);
    }

    private static BootstrapResult[] Run(
        DataSet data,
        int resamples,
        ResamplingMethod method = ResamplingMethod.Cases
    ) =>
        [
            .. Bootstrap.Run(
                data,
                Estimators,
                new()
                {
                    Resamples = resamples,
                    Seed = 1,
                    Method = method,
                }
            ),
        ];
}
