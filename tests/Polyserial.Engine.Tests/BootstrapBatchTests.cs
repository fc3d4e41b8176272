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
                    Options(700, threads) with { Method = method },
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
