using System.Collections.Concurrent;
using Polyserial.Engine.Backends;
using Polyserial.Engine.Fitting;
using Polyserial.Engine.Offloading;
using Polyserial.Engine.Simulation;
using Polyserial.Engine.Simulation.Storage;
using Polyserial.Kernels.Gpu;
using static Polyserial.Engine.Tests.Data;

namespace Polyserial.Engine.Tests;

/// <summary>Sweeps and bootstraps whose samples are made on a device, against simd.</summary>
public sealed class GpuOffloadingTests : IDisposable
{
    private static readonly ExecutionOptions Simd = new() { Backend = Backend.Simd };

    private readonly Card _card = new();
    private readonly List<string> _notices = [];

    private ExecutionOptions Gpu =>
        new()
        {
            Backend = Backend.Gpu,
            Catalog = _card,
            Threads = 1,
        };

    public void Dispose() => _card.Dispose();

    [Fact]
    public void A_sweeps_resamples_are_drawn_and_fitted_on_the_device()
    {
        SimulationDesign design = Studies.Study(
            "n = 100; estimator = ['robust', 'pearson']; interval = ['wald', 'percentile']; resamples = 40"
        );
        IEnumerable<double> Ends(ExecutionOptions execution) =>
            Fits(design, execution, 2).Select(fit => fit[Figure.Upper].Value);
        AssertClose(Ends(Simd), Ends(Gpu), 1e-5);
        Assert.Contains(DeviceKernel.SortRows, _card.Launches);
        Assert.Contains(DeviceKernel.Draw, _card.Launches);
    }

    [Theory]
    [InlineData("n = 300; epsilon = [0, 0.3]; contamination = 'shifted-t'; alpha = [0, 0.25, 1]", "gpu")]
    [InlineData("n = [90, 200]; mu = 1e7; sigma2 = 1e-4; rho = -0.97; start = 'moments'; interval = 'wald'", "gpu")]
    [InlineData("n = 150; thresholds = [[-0.5, -0.49, 0.5], [0.2]]; alpha = 0.1", "gpu")]
    [InlineData("n = 12; rho = 0.97; thresholds = [-0.5, 0.5]; interval = 'wald'", "gpu none")]
    [InlineData("n = 100; thresholds = [1.3]", "simd")]
    public void A_sweep_has_the_rows_that_simd_gives(string keys, string backends)
    {
        RepetitionFit[] rows = AssertLikeSimd(Design(keys), Gpu);
        Assert.Equal(
            backends.Split(' '),
            rows.Select(row => row.Backend is "" ? "none" : row.Backend).Distinct().Order()
        );
        Assert.Contains(DeviceKernel.SortRows, _card.Launches);
    }

    [Theory]
    [InlineData("contamination = { kind = 'shifted-t', df = 2, variance = [0.3, 2] }", true)]
    [InlineData("contamination = 'shifted-normal'", true)]
    [InlineData("contamination = { kind = 'shifted-t', df = 1.5 }", false)]
    [InlineData("contamination = 'careless'", false)]
    public void The_device_draws_the_rows_that_the_host_would_or_leaves_them_to_it(string keys, bool onDevice)
    {
        SimulationDesign design = Design($"n = [150, 400]; epsilon = 0.1; alpha = [0, 0.5]; seed = 77; {keys}");
        Assert.Contains(AssertLikeSimd(design, Gpu, 4), row => row.Backend == "gpu");
        Assert.Equal(onDevice, _card.Launches.Contains(DeviceKernel.DrawRows));
        Assert.Equal(!onDevice, _card.Uploads.Contains(DeviceBuffer.Codes));
    }

    [Fact]
    public void A_runaway_threshold_gets_the_status_that_simd_gives()
    {
        // The outliers fill the lowest level, which the fit leaves nearly empty.
        SimulationDesign design = Design(
            "n = 1000; thresholds = [-2.6, 2]; epsilon = 0.2; alpha = 0.1; "
                + "contamination = { kind = 'shifted-normal', shift = [30, -6] }"
        );
        Assert.Contains(AssertLikeSimd(design, Gpu), row => row.Status == FitStatus.UnstableThresholds);
    }

    [Fact]
    public void A_fit_has_no_standard_errors_where_it_has_none_on_simd()
    {
        SimulationDesign design = Design(
            "epsilon = 0.002; contamination = { kind = 'shifted-normal', shift = [1e5, -2] }; alpha = 0"
        );
        Assert.Contains(AssertLikeSimd(design, Gpu), row => row[Figure.StandardError] is null);
    }

    [Theory]
    [InlineData(StandardErrorMethod.Sandwich, Optimizer.Auto)]
    [InlineData(StandardErrorMethod.Opg, Optimizer.Newton)]
    [InlineData(StandardErrorMethod.Sandwich, Optimizer.Bfgs)]
    public void A_resample_is_fitted_with_its_options(StandardErrorMethod errors, Optimizer optimizer)
    {
        var options = new FitOptions { StandardErrors = errors, Optimizer = optimizer };
        AssertLikeSimd(Draw("n = 200"), ResamplingMethod.Cases, Gpu, [Estimator.MaximumLikelihood], fit: options);
        Assert.Equal(optimizer != Optimizer.Bfgs, _card.Launches.Contains(DeviceKernel.Step));
    }

    [Theory]
    [InlineData("n = 100; estimator = ['two-step', 'dpd']")]
    [InlineData("n = 100; start = 'median'")]
    public void Other_methods_are_prepared_on_the_host_and_evaluated_on_the_device(string keys)
    {
        Assert.Equal(["gpu"], AssertLikeSimd(Design(keys), Gpu).Select(row => row.Backend).Distinct());
        Assert.DoesNotContain(DeviceKernel.SortRows, _card.Launches);
    }

    [Fact]
    public void Missing_tied_and_constant_x_get_the_statuses_that_simd_gives()
    {
        RepetitionFit[] rows = AssertLikeSimd(Design("n = 120; alpha = 1") with { Generator = new Messy() }, Gpu, 24);
        Assert.Superset(
            new HashSet<FitStatus> { FitStatus.Converged, FitStatus.ScaleCollapse, FitStatus.NoVariation },
            rows.Select(row => row.Status).ToHashSet()
        );
    }

    [Fact]
    public void A_repetition_has_the_same_bits_in_any_batch()
    {
        SimulationDesign design = Design("n = 200; epsilon = [0, 0.2]; contamination = 'shifted-t'");
        RepetitionFit[] together = Fits(design, Gpu, 8);
        _card.MemoryBytes = 120_000;
        Assert.Equal(together.SelectMany(Numbers), Fits(design, Gpu with { Threads = 3 }, 8).SelectMany(Numbers));
    }

    [Theory]
    [InlineData(ResamplingMethod.Cases, "n = 257")]
    [InlineData(ResamplingMethod.Stratified, "n = 400; mu = -1e5; epsilon = 0.1; contamination = 'shifted-t'")]
    [InlineData(ResamplingMethod.Cases, "n = 150; thresholds = [-2.2, -0.5, -0.47, 0.6]")]
    public void A_seed_gives_the_draws_that_simd_gives_from_one_upload(ResamplingMethod method, string keys)
    {
        _card.MemoryBytes = 1 << 20;
        AssertLikeSimd(Draw(keys), method, Gpu);
        Assert.InRange(_card.Uploads.Count(buffer => buffer == DeviceBuffer.Source), 1, 2);
        Assert.InRange(_card.Launches.Count(kernel => kernel == DeviceKernel.Draw), 2, 30);
        Assert.Contains(DeviceKernel.Step, _card.Launches);
    }

    [Fact]
    public void Rejected_draws_are_made_up_for_as_on_the_host()
    {
        // At this size nearly every resample has a draw rejected.
        AssertLikeSimd(Draw("n = 131074; thresholds = [0]"), ResamplingMethod.Cases, Gpu, [Estimators[0]], 3);
        Assert.Equal(3, _card.MostSolved);
    }

    [Theory]
    [InlineData(ResamplingMethod.Cases)]
    [InlineData(ResamplingMethod.Parametric)]
    public void Frequencies_and_models_are_drawn_on_the_host(ResamplingMethod method)
    {
        DataSet rows = Draw("n = 80");
        double[] frequencies = [.. Enumerable.Range(0, 80).Select(row => 1.0 + (row % 3))];
        AssertLikeSimd(new(rows.X, rows.Y) { Frequencies = frequencies }, method, Gpu);
        Assert.DoesNotContain(DeviceKernel.Draw, _card.Launches);
    }

    [Fact]
    public void A_batch_of_data_sets_has_the_results_that_simd_gives()
    {
        DataSet plain = Draw("n = 300");
        DataSet Recoded(Func<int, int> code) => new(plain.X, plain.Y.ToArray().Select(code).ToArray());
        double[] gappy = [.. plain.X.ToArray().Select((x, row) => row % 7 == 0 ? double.NaN : x)];
        double[] ranks = [.. Enumerable.Range(0, 40).Select(rank => (double)rank)];
        (DataSet Data, string Backend)[] sets =
        [
            (plain, "gpu"),
            (Draw("n = 1000; thresholds = [0.3]; mu = 1e5"), "gpu"),
            (new(gappy, plain.Y) { MissingLevel = 2 }, "gpu"),
            (Recoded(y => (7 * y) - 20), "gpu"),
            (new(plain.X, plain.Y) { Scores = Enumerable.Range(1, 5).ToDictionary(y => y, y => Math.Exp(y)) }, "gpu"),
            (new(plain.X, plain.Y) { Scores = new Dictionary<int, double> { [1] = 1 } }, null),
            (Recoded(y => y == 5 ? int.MaxValue : y - 3), "simd"),
            (Recoded(_ => 1), null),
            (new(Array.Empty<double>(), Array.Empty<int>()), null),
            (plain.Transformed(Transform.Log), null),
            (Draw("n = 200; thresholds = [1.3]"), "simd"),
            (new(ranks, Array.ConvertAll(ranks, rank => rank is 19 or > 20 ? 2 : 1)), "simd"),
        ];
        FitResult[] Fit(ExecutionOptions execution)
        {
            using var session = new Session(execution);
            IEnumerable<FitRequest> requests = sets.Select((set, i) =>
                new FitRequest(set.Data, i == 0 ? [Robust] : [Estimator.MaximumLikelihood, Estimator.Robust(0.02 * i)])
            );
            return [.. session.FitEach(requests).SelectMany(fits => fits)];
        }

        (FitResult[] expected, FitResult[] actual) = (Fit(Simd), Fit(Gpu));
        IEnumerable<string> backends = sets.SelectMany(set => Enumerable.Repeat(set.Backend, 2)).Skip(1);
        Assert.Equal(backends, actual.Select(fit => fit.Backend));
        Assert.Equal(expected.Select(Facts), actual.Select(Facts));
        AssertAlike(expected.SelectMany(Numbers), actual.SelectMany(Numbers));
        Assert.Contains(actual[^2].CodedWarnings, warning => warning.Code == "near_separation");
        Assert.Single(_card.Launches, DeviceKernel.SortRows);
    }

    [Fact]
    public void A_race_does_not_call_the_function_that_a_batch_goes_on_with()
    {
        ExecutionOptions auto = Gpu with { Backend = Backend.Auto };
        using var driver = new Driver(auto, new SureOfAGpu(auto));
        int calls = 0;
        FitRequest[] requests = [new(Draw("n = 5000"), [Robust])];
        Assert.Equal([1], FitOffloader<int>.Run(driver, requests, 1 << 30, (_, _) => ++calls, CancellationToken.None));
        Assert.Contains(DeviceKernel.SortRows, _card.Launches);
    }

    [Fact]
    public void A_core_takes_up_another_batch_while_its_own_is_on_the_device_and_never_two_at_once()
    {
        using var bothOnTheDevice = new Barrier(2);
        _card.OnSort = () => Assert.True(bothOnTheDevice.SignalAndWait(TimeSpan.FromSeconds(60)));
        _card.MemoryBytes = 100_000;
        int inside = 0;
        using var session = new Session(Gpu);
        FitRequest request = new(Draw("n = 500"), [Robust]);
        int Crowd(FitRequest own, IReadOnlyList<FitResult> fits)
        {
            int crowd = Interlocked.Increment(ref inside);
            Thread.Sleep(20);
            Interlocked.Decrement(ref inside);
            return crowd;
        }

        Assert.Equal([1, 1], session.FitEach([request, request], Crowd));
        Assert.Equal(1, bothOnTheDevice.CurrentPhaseNumber);
    }

    [Fact]
    public void A_device_that_is_lost_in_a_batch_loses_no_work_under_auto()
    {
        _card.IsLostAt = DeviceKernel.Step;
        ExecutionOptions auto = Gpu with { Backend = Backend.Auto, Devices = ["card"], OnNotice = _notices.Add };
        Assert.Equal(["simd"], AssertLikeSimd(Design("n = 100"), auto).Select(row => row.Backend).Distinct());
        AssertLikeSimd(Draw("n = 100"), ResamplingMethod.Cases, auto);
        Assert.Equal(2, _notices.Count(notice => notice.Contains("It is lost. Going on with simd")));
        Assert.Throws<BackendException>(() => Fits(Design("n = 100"), Gpu, 2));
    }

    [Fact]
    public void The_last_evaluations_of_quick_and_slow_fits_share_their_rounds()
    {
        SimulationDesign design = Design("epsilon = [0, 0.2]; contamination = 'shifted-t'; alpha = [0, 0.5, 1]");
        Assert.InRange(Fits(design, Gpu, 8)[0].Part.Evaluations.Distinct().Count(), 4, 40);
        Assert.InRange(_card.Launches.Count(kernel => kernel == DeviceKernel.SumPrecise), 1, 2);
    }

    [Fact]
    public void Each_device_gives_its_own_name_to_its_results()
    {
        using var backend = new GpuBackend([_card, WatchedQueue.OpenEmulator()], 1, null);
        Assert.Equal(("gpu", "gpu-emulator"), (backend.Link(0).BackendName, backend.Link(1).BackendName));
    }

    [Fact]
    public void A_device_whose_searches_never_end_is_given_up()
    {
        _card.Skips = DeviceKernel.Step;
        SimulationDesign design = Design("alpha = 0.5");
        Assert.Contains("cannot be trusted", Assert.Throws<BackendException>(() => Fits(design, Gpu, 30)).Message);

        ExecutionOptions auto = Gpu with { Backend = Backend.Auto, Devices = ["card"], OnNotice = _notices.Add };
        Assert.Equal(["simd"], AssertLikeSimd(design, auto, 30).Select(row => row.Backend).Distinct());
        AssertLikeSimd(Draw(), ResamplingMethod.Cases, auto, [Robust], resamples: 150);
        Assert.Equal(2, _notices.Count(notice => notice.Contains("cannot be trusted. Going on with simd")));
    }

    [Fact]
    public void Under_auto_a_sweep_races_the_device_and_leaves_a_slower_one_alone()
    {
        ExecutionOptions auto = Gpu with { Backend = Backend.Auto };
        SimulationDesign design = Design("n = 5000; alpha = 0.5");
        using var driver = new Driver(auto, new SureOfAGpu(auto));
        Repetition first = new(design.Conditions[0], new PartRows(4).Resize(1), 0, 0);
        Assert.Equal(["simd"], Sweep.Fit(design, [new(first, 1)], 1 << 30, driver).Single().First.Rows.Backends);
        Assert.NotEmpty(_card.Uploads);
    }

    /// <summary>What is not known counts as −9.</summary>
    private static IEnumerable<double> Numbers(RepetitionFit row) =>
        Enumerable
            .Range(0, (int)Figure.FirstThreshold + row.Part.Thresholds)
            .Where(figure => (Figure)figure is < Figure.TrueRho or > Figure.FalseFlag)
            .Select(figure => row[(Figure)figure] ?? -9)
            .Prepend(row.Cell);

    private static IEnumerable<double> Numbers(FitResult fit) =>
        [
            .. fit.Estimate is null ? [] : fit.Estimate.Values,
            .. Enumerable.Range(0, fit.Levels.Count + 2).Select(i => fit.StandardErrors?.Of(i) ?? -9),
            fit.Interval?.Lower ?? -9,
            fit.PointPolyserial ?? -9,
            fit.Objective ?? -9,
        ];

    private static string Facts(FitResult fit) =>
        $"{fit.Status} {fit.N} {fit.Dropped} {fit.Optimizer} {string.Join(' ', fit.Levels)} "
        + string.Concat(fit.Warnings);

    private static void AssertAlike(IEnumerable<double> expected, IEnumerable<double> actual)
    {
        (double[] wanted, double[] found) = ([.. expected], [.. actual]);
        Assert.True(wanted.Length == found.Length && wanted.Any(double.IsFinite));
        Assert.DoesNotContain(wanted.Zip(found), pair =>
            !(Math.Abs(pair.First - pair.Second) <= 1e-5 * Math.Min(Math.Abs(pair.First) + 0.01, 1))
            && !(double.IsNaN(pair.First) && double.IsNaN(pair.Second))
        );
    }

    private static RepetitionFit[] AssertLikeSimd(SimulationDesign design, ExecutionOptions execution, int count = 8)
    {
        (RepetitionFit[] expected, RepetitionFit[] actual) = (
            Fits(design, Simd, count),
            Fits(design, execution, count)
        );
        Assert.Equal(expected.Select(row => row.Status), actual.Select(row => row.Status));
        AssertAlike(expected.SelectMany(Numbers), actual.SelectMany(Numbers));

        // As many steps show that the start is the same.
        Assert.InRange((double)actual[0].Part.Evaluations.Sum() / expected[0].Part.Evaluations.Sum(), 0.95, 1.05);
        return actual;
    }

    private static void AssertLikeSimd(
        DataSet data,
        ResamplingMethod method,
        ExecutionOptions execution,
        Estimator[] estimators = null,
        int resamples = 40,
        FitOptions fit = null
    )
    {
        IEnumerable<double> Draws(ExecutionOptions on) =>
            Bootstrap
                .Run(
                    data,
                    estimators ?? [Estimators[0], Robust],
                    new()
                    {
                        Resamples = resamples,
                        Seed = -77,
                        Method = method,
                        Fit = fit ?? new(),
                        Execution = on,
                    }
                )
                .SelectMany(result =>
                    (BootstrapStatistic[])[result.Rho, result.Mu, result.PointPolyserial, .. result.Thresholds]
                )
                .SelectMany(statistic => (double[])[.. statistic.Draws.Span, .. statistic.DrawErrors.Span]);
        AssertAlike(Draws(Simd), Draws(execution));
    }

    private sealed class SureOfAGpu(ExecutionOptions options) : GpuChooser(options)
    {
        public override bool MayHaveGpu => true;
    }

    private sealed class Messy : IDataGenerator
    {
        public string Name => "messy";

        public void Generate(SimulationCondition condition, RandomSource random, Span<double> x, Span<int> y)
        {
            int kind = random.NextIndex(4);
            for (int i = 0; i < x.Length; i++)
            {
                y[i] = 1 + random.NextIndex(5);
                x[i] = kind switch
                {
                    1 when i % 9 == 0 => double.NaN,
                    2 when i % 5 > 0 => 3,
                    3 => 3,
                    _ => y[i] + (2 * random.NextNormal()),
                };
            }
        }
    }

    /// <summary>The emulator as a card. It records what its streams do, but for the self-check's.</summary>
    private sealed class Card : IDeviceCatalog, IGpu
    {
        private int _queues;

        public ConcurrentBag<DeviceKernel> Launches { get; } = [];

        public ConcurrentBag<DeviceBuffer> Uploads { get; } = [];

        public int MostSolved { get; private set; }

        public DeviceKernel? IsLostAt { get; set; }

        public DeviceKernel? Skips { get; set; }

        public Action OnSort { get; set; }

        public long MemoryBytes { get; set; } = 1 << 28;

        public string BackendName => "gpu";

        public IReadOnlyList<DeviceInfo> Devices => [new("card", "a card", 1, null)];

        public IGpu Open(DeviceInfo device)
        {
            _queues = 0;
            return this;
        }

        public IDeviceQueue CreateQueue() =>
            Interlocked.Increment(ref _queues) == 1 ? new WatchedQueue() : new Queue(this);

        public void Dispose() { }

        private sealed class Queue(Card card) : WatchedQueue
        {
            public override void Send(DeviceBuffer buffer, int length)
            {
                card.Uploads.Add(buffer);
                base.Send(buffer, length);
            }

            public override void Launch(DeviceKernel kernel, int threads)
            {
                card.Launches.Add(kernel == card.IsLostAt ? throw new DeviceException("It is lost.") : kernel);
                card.MostSolved = Math.Max(card.MostSolved, kernel == DeviceKernel.Step ? threads : 0);
                if (kernel == DeviceKernel.SortRows)
                {
                    card.OnSort?.Invoke();
                }

                if (kernel != card.Skips)
                {
                    base.Launch(kernel, threads);
                }
            }
        }
    }
}
