using System.Runtime.InteropServices;
using Polyserial.Engine.Backends;
using Polyserial.Engine.Batching;
using Polyserial.Engine.Fitting;
using Polyserial.Kernels.Gpu;
using static Polyserial.Engine.Tests.Data;

namespace Polyserial.Engine.Tests;

/// <summary>Choosing and losing a device, with the emulator posing as GPUs that misbehave on demand.</summary>
public sealed class GpuChoiceTests
{
    private const long Huge = 100_000_000;

    // An outlier in a late data set, by which a device knows when to fail whatever the threads' timing.
    private const double Marker = 1e100;

    private static readonly DataSet[] Sets =
    [
        .. Enumerable.Range(0, 60).Select(i => Draw("n = 100", i).MapX((x, row) => (i, row) == (55, 0) ? Marker : x)),
    ];

    private readonly List<string> _notices = [];
    private readonly List<string> _chosen = [];
    private readonly List<FitResult> _fits = [];

    [Fact]
    public void A_small_job_never_looks_for_a_device()
    {
        var machine = new Machine();
        Run(machine, Backend.Auto, Sets.Length);
        Assert.False(machine.WasSearched);
        AssertAllRight("simd");
    }

    [Fact]
    public void A_large_job_takes_a_faster_device()
    {
        Run(new Machine(), Backend.Auto, Huge);
        AssertAllRight("gpu");
        Assert.Equal(["fake:0"], _chosen);
        Assert.Empty(_notices);
    }

    // The job's 100 rows times so many data sets take two threads about four seconds.
    [Theory]
    [InlineData("cuda", 4_000_000, "gpu")]
    [InlineData("cuda", 1_000_000, "simd")]
    [InlineData("opencl", 4_000_000, "simd")]
    public void Only_CUDA_opens_soon_enough_for_a_job_of_a_few_seconds(string kind, long count, string backend)
    {
        Run(new Machine { Kind = kind }, Backend.Auto, count);
        AssertAllRight(backend);
    }

    [Fact]
    public void A_device_that_loses_the_race_is_left_alone()
    {
        Run(new Machine { RacesForReal = true }, Backend.Auto, Huge);
        AssertAllRight("simd");
    }

    [Fact]
    public void A_device_without_double_precision_is_never_used()
    {
        var machine = new Machine { Obstacle = "It has no double precision." };
        Run(machine, Backend.Auto, Huge);
        AssertAllRight("simd");
        Assert.Contains(
            "no double precision",
            Assert.Throws<BackendException>(() => Run(machine, Backend.Gpu, Huge)).Message
        );
    }

    [Theory]
    [InlineData(false, 1 + 1e-9)]
    [InlineData(true, 1 + 1e-7)]
    public void A_device_with_wrong_sums_or_solutions_is_never_used(bool inSolutions, double distortion)
    {
        var machine = new Machine
        {
            Distorts = inSolutions ? DeviceBuffer.Answers : DeviceBuffer.Sums,
            Distortion = distortion,
        };
        Run(machine, Backend.Auto, Huge);
        AssertAllRight("simd");
        Assert.Contains("self-check", _notices[0]);
        Assert.Contains("self-check", Assert.Throws<BackendException>(() => Run(machine, Backend.Gpu, Huge)).Message);
    }

    [Fact]
    public void Under_auto_a_failure_loses_no_work()
    {
        Run(new Machine { RunsOutOfMemory = true }, Backend.Auto, Huge);
        AssertAllRight("gpu", "simd");
        Assert.Single(_notices, notice => notice.Contains("out of memory") && notice.Contains("simd"));
    }

    [Fact]
    public void Under_gpu_a_failure_comes_after_the_finished_results()
    {
        Assert.Contains(
            "out of memory",
            Assert
                .Throws<BackendException>(() => Run(new Machine { RunsOutOfMemory = true }, Backend.Gpu, Huge))
                .Message
        );
        Assert.InRange(_fits.Count, 40, 55);
    }

    [Fact]
    public void Under_auto_a_named_device_is_done_without_only_once_it_has_worked()
    {
        var machine = new Machine { IsLost = true };
        Assert.Throws<BackendException>(() => Run(machine, Backend.Auto, Sets.Length, "fake:0"));
        machine.IsLost = false;
        new Session(new() { Devices = ["fake:0"], Catalog = machine }).Dispose();
        machine.IsLost = true;
        Assert.Throws<BackendException>(() => Run(machine, Backend.Gpu, Sets.Length, "fake:0"));
        Run(machine, Backend.Auto, Sets.Length, "fake:0");
        AssertAllRight("simd");
        Assert.Contains("It is lost.", Assert.Single(_notices));
    }

    [Fact]
    public void Several_devices_share_a_job()
    {
        var machine = new Machine();
        Run(machine, Backend.Gpu, Sets.Length, "fake:0", "fake:1");
        AssertAllRight("gpu");

        // One queue on each is the self-check's.
        Assert.Equal([true, true], machine.Opened.Select(device => device.Queues > 1));
    }

    [Fact]
    public void Each_device_has_two_batches_in_flight_even_with_one_thread()
    {
        using var backend = new GpuBackend([new Device(new()), new Device(new())], threads: 1, onFailover: null);
        Assert.Equal(4, backend.Workers);
    }

    private void Run(Machine machine, Backend backend, long claimedCount, params string[] devices)
    {
        var options = new ExecutionOptions
        {
            Backend = backend,
            Threads = 2,
            Devices = devices,
            OnNotice = _notices.Add,
            OnDeviceChosen = device => _chosen.Add(device.Name),
            Catalog = machine,
        };
        using var closed = new AllClosed(machine);
        using var driver = new Driver(options, new Chooser(options, machine));
        foreach (
            FitResult[] fits in driver.Run(
                FitJob.Instance,
                Sets.Select(set => new FitRequest(set, [Robust], new())),
                claimedCount
            )
        )
        {
            _fits.Add(fits[0]);
        }
    }

    private void AssertAllRight(params string[] backends)
    {
        AssertClose(Sets.Select(set => set.Fit(Robust).Estimate.Rho), _fits.Select(fit => fit.Estimate.Rho), 1e-9);
        Assert.Equal(backends, _fits.Select(fit => fit.Backend).Distinct().Order());
    }

    private sealed class Chooser(ExecutionOptions options, Machine machine) : GpuChooser(options)
    {
        public override bool MayHaveGpu => machine.WasSearched = true;

        protected override bool IsFaster(GpuBackend backend, ItemSize size, Func<IBackend, bool> race) =>
            !machine.RacesForReal || base.IsFaster(backend, size, race);
    }

    private sealed class Machine : IDeviceCatalog
    {
        public bool RunsOutOfMemory { get; init; }

        public string Kind { get; init; } = "fake";

        public string Obstacle { get; init; }

        public double Distortion { get; init; } = 1;

        public DeviceBuffer Distorts { get; init; }

        public bool RacesForReal { get; init; }

        public bool IsLost { get; set; }

        public bool WasSearched { get; set; }

        public List<Device> Opened { get; } = [];

        public IReadOnlyList<DeviceInfo> Devices =>
            field ??=
            [
                new($"{Kind}:0", "a card", 1, Obstacle),
                new($"{Kind}:1", "a card", 1, RacesForReal ? "It is off." : Obstacle),
            ];

        public IGpu Open(DeviceInfo device)
        {
            Opened.Add(IsLost ? throw new DeviceException("It is lost.") : new(this));
            return Opened[^1];
        }
    }

    private sealed class AllClosed(Machine machine) : IDisposable
    {
        public void Dispose() => Assert.DoesNotContain(machine.Opened, device => !device.IsClosed);
    }

    private sealed class Device(Machine machine) : IGpu
    {
        public int Queues;

        public bool IsClosed { get; private set; }

        public string BackendName => "gpu";

        // Room for the partial sums of only a few fits, and the rows of a dozen.
        public long MemoryBytes => 230_000;

        public IDeviceQueue CreateQueue()
        {
            Interlocked.Increment(ref Queues);
            return new Queue(machine);
        }

        public void Dispose() => IsClosed = true;
    }

    private sealed class Queue(Machine machine) : WatchedQueue
    {
        private int _downloadsLeft = int.MaxValue;

        public override void Send(DeviceBuffer buffer, int length)
        {
            bool isMarked = buffer == DeviceBuffer.Points && this.Stage<double>(buffer, length).Contains(Marker);
            _downloadsLeft = machine.RunsOutOfMemory && isMarked ? 3 : _downloadsLeft;
            base.Send(buffer, length);
        }

        public override ReadOnlySpan<byte> Download(DeviceBuffer buffer, int length)
        {
            byte[] values = [.. base.Download(buffer, length)];
            if (buffer == machine.Distorts)
            {
                MemoryMarshal.AsRef<double>(values.AsSpan()) *= machine.Distortion;
            }

            return --_downloadsLeft >= 0 ? values : throw new DeviceException("The card ran out of memory.");
        }
    }
}
