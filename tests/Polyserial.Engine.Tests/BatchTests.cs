using Polyserial.Engine.Fitting;
using Polyserial.Kernels.Simd;
using static Polyserial.Engine.Tests.Data;

namespace Polyserial.Engine.Tests;

public sealed class BatchTests
{
    private static readonly DataSet[] Mixed =
    [
        .. Enumerable
            .Range(0, 300)
            .Select(i =>
                Draw(
                    $"n = {2 + (i * 7)}; rho = {(i % 20) - 10}e-1".Replace("-10e-1", "0.99")
                        + (i % 3 == 0 ? "; thresholds = [0]" : ""),
                    i
                )
            ),
    ];

    [Fact]
    public void Results_have_the_same_bits_for_any_threads_and_neighbours()
    {
        double[][] Bits(IEnumerable<DataSet> sets, int threads) =>
            [
                .. PolyserialCorrelation
                    .FitMany(sets, Estimators, execution: new() { Threads = threads })
                    .Select(fits =>
                        fits.SelectMany(fit =>
                                fit.StandardErrors is null ? [(double)fit.Status] : fit.Theta().Concat(fit.Errors())
                            )
                            .ToArray()
                    ),
            ];
        double[][] expected = Bits(Mixed, 1);
        Assert.Equal(Mixed.Length, expected.Length);
        Assert.DoesNotContain(expected.SelectMany(bits => bits), double.IsNaN);
        Assert.InRange(expected.Count(bits => bits.Length > 20), 280, 300);
        Assert.Equal(expected, Bits(Mixed, 5));
        Assert.Equal(expected, Bits(Mixed.Reverse(), 2).Reverse());
        Assert.Equal(expected[200], Bits([Mixed[200]], 2).Single());
    }

    [Fact]
    public void A_large_sample_has_the_same_bits_when_its_fits_are_spread_over_threads()
    {
        DataSet large = Draw("n = 50000");
        IEnumerable<double> Bits(int threads) =>
            PolyserialCorrelation
                .FitMany([large], Estimators, execution: new() { Threads = threads })
                .Single()
                .SelectMany(fit => fit.Theta());
        AssertClose(Bits(1), Bits(3), 0);
    }

    [Fact]
    public void An_endless_stream_is_read_only_a_little_ahead()
    {
        int read = 0;
        IEnumerable<DataSet> endless = Enumerable.Range(0, int.MaxValue).Where(_ => ++read > 0).Select(_ => Mixed[70]);
        Assert.Equal(
            1000,
            PolyserialCorrelation.FitMany(endless, [Robust], execution: new() { Threads = 2 }).Take(1000).Count()
        );
        Assert.InRange(read, 1000, 10_000);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void Progress_is_reported_and_cancellation_stops_the_batch(int threads)
    {
        using var stop = new CancellationTokenSource();
        var progress = new StopAt(120, stop);
        Assert.ThrowsAny<OperationCanceledException>(() =>
            PolyserialCorrelation
                .FitMany(Mixed, Estimators, null, new() { Threads = threads }, progress, stop.Token)
                .ToList()
        );
        Assert.Equal(Enumerable.Range(1, 120).Select(done => (long)done), progress.Seen);
    }

    [Fact]
    public void A_source_that_throws_loses_no_earlier_result()
    {
        int count = 0;
        IEnumerable<DataSet> failing = Mixed.Select((set, i) => i < 250 ? set : throw new InvalidDataException());
        Assert.Throws<InvalidDataException>(() =>
            PolyserialCorrelation.FitMany(failing, Estimators).Count(_ => ++count > 0)
        );
        Assert.Equal(250, count);
    }

    [Fact]
    public void No_faulty_data_set_stops_a_batch_or_touches_the_next()
    {
        IReadOnlyList<FitResult>[] fits = [.. PolyserialCorrelation.FitMany(FaultyData.EachThenClean, [Robust])];
        double[] clean = FaultyData.Clean.Fit(Robust).Theta();
        AssertEach(Paired(FaultyData.Cases.Values, fits.Chunk(2)), pair =>
        {
            Assert.Equal(pair.First.Status, pair.Second[0].Single().Status);
            AssertClose(clean, pair.Second[1].Single().Theta(), 0);
        });
    }

    [Theory]
    [InlineData(Optimizer.Newton)]
    [InlineData(Optimizer.Bfgs)]
    [InlineData(Optimizer.NelderMead)]
    public void The_evaluate_and_step_loop_allocates_nothing(Optimizer optimizer)
    {
        using var worker = new FitWorker<FitRequest, FitResult[]>(FitJob.Instance, SimdEvaluator.Create(), false);
        var workspace = new Workspace(new Scratch());
        var request = new FitRequest(Draw(), Estimators, new() { Optimizer = optimizer });
        long Allocated()
        {
            workspace.Clear();
            FitJob.Instance.Prepare(request, workspace);
            FitRun[] runs = workspace.Runs.ToArray();
            long before = GC.GetAllocatedBytesForCurrentThread();
            worker.Finish(runs, CancellationToken.None);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Allocated();
        Assert.Equal(0, Allocated());
        Assert.Equal(FitStatus.Converged, workspace.Result(2).Status);
    }

    private sealed class StopAt(long last, CancellationTokenSource stop) : IProgress<long>
    {
        public List<long> Seen { get; } = [];

        public void Report(long value)
        {
            Seen.Add(value);
            if (value == last)
            {
                stop.Cancel();
            }
        }
    }
}
