using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Polyserial.Engine.Backends;
using Polyserial.Engine.Benchmarking;
using Polyserial.Kernels.Gpu;
using Polyserial.Kernels.Simd;

namespace Polyserial.Engine;

/// <summary>The speed of a sweep, a bootstrap and a batch on each of this machine's back ends.</summary>
public sealed class BenchmarkReport
{
    private const int Rounds = 3;

    private BenchmarkReport() { }

    /// <summary>The processor's name, and the width of the vectors that simd uses on it.</summary>
    public string Processor { get; } = DescribeProcessor();

    /// <summary>The operating system, and the kind of build.</summary>
    public string Platform { get; } =
        $"{RuntimeInformation.OSDescription}, {RuntimeInformation.FrameworkDescription}"
        + (RuntimeFeature.IsDynamicCodeSupported ? "" : ", compiled ahead of time");

    /// <summary>The threads that each back end was given.</summary>
    public int Threads { get; private init; }

    /// <summary>Each device that was timed, and the seconds to open and check it, which no rate includes.</summary>
    public IReadOnlyList<(Device Device, double? SecondsToOpen)> Devices { get; private init; } = [];

    /// <summary>Job by job: the reference, then simd and each device in double and in single precision.</summary>
    public IReadOnlyList<BenchmarkRun> Runs { get; private init; } = [];

    /// <summary>Times the back ends in turns, so that a machine whose speed drifts does not tilt the ratios.</summary>
    /// <param name="execution">
    /// The threads, and which devices to time. <see cref="Backend.Auto"/> takes every GPU that can be used.
    /// </param>
    /// <param name="duration">About how long to take in all. The default is a minute.</param>
    /// <param name="progress">Is told the share that is done.</param>
    /// <param name="cancellation">Stops it with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="BackendException">A device that was asked for is missing or unusable.</exception>
    public static BenchmarkReport Measure(
        ExecutionOptions? execution = null,
        TimeSpan? duration = null,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    )
    {
        execution ??= ExecutionOptions.Default;
        execution.ValidateAsDouble();
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(duration?.Ticks ?? 1, nameof(duration));
        DeviceInfo[] devices = new GpuChooser(execution).EveryWanted(device => device.IsUsableGpu);
        ExecutionOptions[] gpus = Array.ConvertAll(devices, device =>
            execution with { Backend = Backend.Gpu, Devices = [device.Name] }
        );
        ExecutionOptions reference = execution with { Backend = Backend.Reference, Devices = [] };
        ExecutionOptions[] fast =
            execution.Backend == Backend.Reference ? [] : [reference with { Backend = Backend.Simd }, .. gpus];
        ExecutionOptions[] all =
        [
            reference,
            .. fast.SelectMany(own => (ExecutionOptions[])[own, own with { Precision = Precision.Single }]),
        ];
        Entrant[][] heats =
        [
            .. TimedJob.All().Select(job => Array.ConvertAll(all, own => new Entrant(job, own, cancellation))),
        ];

        (Session? Session, double? Seconds)[] held = Array.ConvertAll(gpus, HoldOpen);
        try
        {
            TakeTurns([.. heats.SelectMany(heat => heat)], duration ?? TimeSpan.FromMinutes(1), progress);
        }
        finally
        {
            Array.ForEach(held, device => device.Session?.Dispose());
        }

        return new()
        {
            Threads = execution.ThreadCount,
            Devices = [.. devices.Zip(held, (info, own) => (new Device(info), own.Seconds))],
            Runs = [.. heats.SelectMany(heat => heat.Select(own => own.Beside(heat[0], heat.ElementAtOrDefault(1))))],
        };
    }

    internal static string DescribeProcessor()
    {
        string? name = File.Exists("/proc/cpuinfo")
            ? File.ReadLines("/proc/cpuinfo")
                .FirstOrDefault(line => line.StartsWith("model name", StringComparison.Ordinal))
                ?.Split(": ")[^1]
            : Environment.GetEnvironmentVariable("PROCESSOR_IDENTIFIER");
        return $"{name ?? RuntimeInformation.ProcessArchitecture.ToString()}, {SimdEvaluator.Bits}-bit vectors";
    }

    private static void TakeTurns(Entrant[] entrants, TimeSpan duration, IProgress<double>? progress)
    {
        TimeSpan turn = duration / entrants.Length / (Rounds + 1);
        Action[] steps =
        [
            .. entrants.Select<Entrant, Action>(entrant => () => entrant.WarmUp(turn)),
            .. from round in Enumerable.Range(0, Rounds)
            from entrant in entrants
            select (Action)(() => entrant.TakeTurn(turn)),
            .. entrants.Where(own => own.Execution.Backend == Backend.Gpu).Select(own => (Action)own.Profile),
        ];
        foreach ((int index, Action step) in steps.Index())
        {
            step();
            progress?.Report((index + 1.0) / steps.Length);
        }
    }

    private static (Session? Session, double? Seconds) HoldOpen(ExecutionOptions device)
    {
        long start = Stopwatch.GetTimestamp();
        try
        {
            return (new(device), Stopwatch.GetElapsedTime(start).TotalSeconds);
        }
        catch (BackendException)
        {
            // Each of its runs fails likewise, and says why.
            return default;
        }
    }
}
