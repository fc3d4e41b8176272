using static Polyserial.Engine.Tests.Data;

namespace Polyserial.Engine.Tests;

public sealed class BootstrapBatchTests
{
    private static readonly DataSet Small = Draw("n = 100");

    [Theory]
    [InlineData(ResamplingMethod.Cases, 1)]
    [InlineData(ResamplingMethod.Cases, 3)]
    [InlineData(ResamplingMethod.Parametric, 3)]
    public void Progress_rises_in_steps_to_the_resamples_of_all_data_sets(ResamplingMethod method, int threads)
    {
        List<long> reports = [0];
        long[] atEachResult =
        [
            .. Bootstrap
                .RunMany(
                    [Small, Small.MapY((_, _) => 1), Small],
                    [Estimator.MaximumLikelihood, Robust],
                    Options(700, threads) with
                    {
                        Method = method,
                    },
                    new Listener(reports.Add),
                    TestContext.Current.CancellationToken
                )
                .Select(_ => reports[^1]),
        ];
        Assert.Equal([700, 1400, 2100], atEachResult);
        Assert.Equal(reports.Distinct().Order(), reports);
        Assert.Contains(reports, done => done is > 0 and < 700);
        Assert.Contains(reports, done => done is > 1400 and < 2100);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void Cancelling_stops_the_resamples_under_way(int threads)
    {
        using var cancellation = new CancellationTokenSource();
        int reports = 0;
        var listener = new Listener(_ =>
        {
            reports++;
            cancellation.Cancel();
        });
        Assert.ThrowsAny<OperationCanceledException>(() =>
            Bootstrap.RunMany([Small], [Robust], Options(20_000, threads), listener, cancellation.Token).First()
        );
        Assert.Equal(1, reports);
    }

    [Fact]
    public void A_cancelled_token_gives_no_result() =>
        Assert.ThrowsAny<OperationCanceledException>(() =>
            Bootstrap.RunEach([new(Small, [Robust])], Options(2), null, new(canceled: true)).First()
        );

    [Theory]
    [InlineData(ResamplingMethod.Cases)]
    [InlineData(ResamplingMethod.Stratified)]
    [InlineData(ResamplingMethod.Cluster)]
    [InlineData(ResamplingMethod.Parametric)]
    public void No_faulty_data_set_stops_a_batch_or_touches_the_next(ResamplingMethod method)
    {
        DataSet Suited(DataSet data) => method == ResamplingMethod.Cluster ? Clustered(data) : data;
        BootstrapOptions options = Options(10) with { Method = method };
        double[] clean = Bootstrap.Run(Suited(FaultyData.Clean), [Robust], options)[0].Rho.Draws.ToArray();
        BootstrapResult[] results = RunMany(FaultyData.EachThenClean.Select(Suited), options);
        AssertEach(Paired(FaultyData.Cases.Values, results.Chunk(2)), pair =>
        {
            BootstrapResult faulty = pair.Second[0];
            Assert.Equal(pair.First.Status, faulty.Fit.Status);
            Assert.Equal(!faulty.Fit.IsUsable, faulty.Rho is null);
            Assert.Equal(!faulty.Fit.IsUsable, faulty.CodedWarnings.Any(each => each.Code == "nothing_resampled"));
            AssertClose(clean, pair.Second[1].Rho.Draws.ToArray(), 0);
        });
    }

    [Theory]
    [InlineData(ResamplingMethod.Cluster, "Clusters")]
    [InlineData(ResamplingMethod.Cases, "Clusters")]
    [InlineData(ResamplingMethod.Parametric, "SamplingWeights")]
    public void A_data_set_that_does_not_suit_the_method_is_invalid_and_the_rest_go_on(
        ResamplingMethod method,
        string cause
    )
    {
        (DataSet suited, DataSet unsuited) = method switch
        {
            ResamplingMethod.Cluster => (Clustered(Small), Small),
            ResamplingMethod.Cases => (Small, Clustered(Small)),
            _ => (Small, new(Small.X, Small.Y) { SamplingWeights = Small.MapX((_, row) => 1 + (row % 2)).X }),
        };
        BootstrapOptions options = Options(10) with { Method = method };
        BootstrapResult[] results = RunMany([suited, unsuited, suited], options);
        Assert.Equal((FitStatus.InvalidData, null), (results[1].Fit.Status, results[1].Rho));
        Assert.Contains(cause, Assert.Single(results[1].Fit.Warnings));
        AssertClose(results[0].Rho.Draws.ToArray(), results[2].Rho.Draws.ToArray(), 0);
        Assert.Throws<ArgumentException>(() => Bootstrap.Run(unsuited, [Robust], options));
    }

    [Fact]
    public void Each_request_has_its_own_estimators_and_options_or_else_the_bootstraps()
    {
        BootstrapOptions options = Options(99) with { Fit = new() { Confidence = 0.8 } };
        FitRequest[] requests = [new(Small, Estimators), new(Small, [Robust], new() { Confidence = 0.5 })];
        IReadOnlyList<BootstrapResult>[] results =
        [
            .. Bootstrap.RunEach(requests, options, null, TestContext.Current.CancellationToken),
        ];
        Assert.Equal([Estimators, [Robust]], results.Select(own => own.Select(each => each.Fit.Estimator).ToArray()));
        double[] draws = [.. results[0][2].Rho.Draws.ToArray().Order()];
        (Interval wide, Interval narrow) = (results[0][2].Rho.Percentile.Value, results[1][0].Rho.Percentile.Value);
        AssertClose(
            [draws[9], draws[89], draws[24], draws[74]],
            [wide.Lower, wide.Upper, narrow.Lower, narrow.Upper],
            1e-9
        );
    }

    [Fact]
    public void A_copy_without_draws_keeps_the_figures_and_leaves_the_original_whole()
    {
        BootstrapStatistic whole = Bootstrap.Run(Small, [Robust], Options(200))[0].Rho,
            light = whole.WithoutDraws();
        Assert.Equal((200, 200), (whole.Draws.Length, whole.DrawErrors.Length));
        Assert.Equal((0, 0), (light.Draws.Length, light.DrawErrors.Length));
        Assert.Equal((whole.Percentile.Value, whole.Bias.Value), (light.Percentile.Value, light.Bias.Value));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(BootstrapOptions.MostResamples + 1)]
    public void A_bad_number_of_resamples_throws_before_any_work(int resamples) =>
        Assert.Throws<ArgumentException>(() =>
            Bootstrap.RunEach([], Options(resamples), null, TestContext.Current.CancellationToken)
        );

    private static DataSet Clustered(DataSet data) =>
        new(data.X, data.Y)
        {
            Frequencies = data.Frequencies,
            SamplingWeights = data.SamplingWeights,
            Scores = data.Scores,
            MissingLevel = data.MissingLevel,
            Clusters = data.MapY((_, row) => row / 2).Y,
        };

    private static BootstrapResult[] RunMany(IEnumerable<DataSet> sets, BootstrapOptions options) =>
        [.. Bootstrap.RunMany(sets, [Robust], options).Select(results => results.Single())];

    private static BootstrapOptions Options(int resamples, int threads = 2) =>
        new()
        {
            Resamples = resamples,
            Seed = 1,
            Execution = new() { Threads = threads },
        };

    /// <summary>Unlike <see cref="Progress{T}"/>, hears each report at once.</summary>
    private sealed class Listener(Action<long> hear) : IProgress<long>
    {
        public void Report(long value) => hear(value);
    }
}
