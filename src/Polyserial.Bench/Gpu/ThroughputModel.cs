using System.Diagnostics;
using Polyserial.Engine;
using Polyserial.Engine.Fitting;
using Polyserial.Engine.Simulation;
using Polyserial.Kernels;
using Polyserial.Kernels.Gpu;

namespace Polyserial.Bench.Gpu;

/// <summary>
/// A model of a GPU's fits a second, from counted PTX operations and bytes and from measured host time.
/// </summary>
internal static class ThroughputModel
{
    private const int Fits = 1536;
    private const double BusBytesPerSecond = 12e9;

    // From the makers' data sheets: double-precision multiply-adds a second, and memory bandwidth.
    private static readonly (string Name, double Slots, double Bytes)[] Cards =
    [
        ("A100", 4.85e12, 1.555e12),
        ("RTX 4090", 0.645e12, 1.008e12),
    ];

    [BenchCommand("gpu-model", "A model of GPU throughput, from counted PTX operations.")]
    public static void Run()
    {
        Cost[] costs =
        [
            Measure(Workloads.Robust),
            Measure([.. SimulationDesign.Preset("main").Methods.Select(method => method.Estimator)]),
        ];
        void Row(string name, Func<Cost, string> read) => Markdown.Row([name, .. costs.Select(read)]);
        void Limit(string name, Func<Cost, double> rate) =>
            Row($"limit of {name}, M fits/s", cost => $"{rate(cost) / 1e6:F2}");

        Console.WriteLine("A model, not a measurement.\n");
        Markdown.Header("for each fit, N = 500, r = 5", "α = 0.5 alone", "six α a data set");
        Row("evaluations", cost => $"{cost.Steps:F1}");
        Row("counted FP64 slots", cost => $"{cost.Slots:N0}");
        Row("counted bytes of device memory", cost => $"{cost.Memory:N0}");
        Row("counted bytes over the bus", cost => $"{cost.Bus:N0}");
        Row("measured host time, µs", cost => $"{1e6 * cost.Host:F1}");
        Row("of which for one step, µs", cost => $"{1e6 * cost.HostStep:F1}");
        foreach ((string name, double slotRate, double byteRate) in Cards)
        {
            Limit(name + " arithmetic", cost => slotRate / cost.Slots);
            Limit(name + " memory", cost => byteRate / cost.Memory);
        }

        Limit("the bus", cost => BusBytesPerSecond / cost.Bus);
        Limit("16 host cores", cost => 16 / cost.Host);
    }

    private static Cost Measure(Estimator[] estimators)
    {
        FitRequest[] requests =
        [
            .. Workloads
                .Clean(500, Fits / estimators.Length)
                .Select(data => new FitRequest(data, estimators, FitOptions.Default)),
        ];
        var counter = new PtxInterpreter();
        var tape = new Tape(counter);
        using var worker = new FitWorker<FitRequest, FitResult[]>(
            FitJob.Instance,
            new GpuEvaluator(tape, "model", 1 << 20),
            evaluatesChunksWhole: true
        );
        var results = new List<FitResult[]>();
        worker.Process(requests, results, CancellationToken.None);
        double steps = results.SelectMany(fits => fits).Average(fit => fit.Evaluations);

        // With the device's answers played back, only the host's work is left.
        (double host, double step) = Enumerable
            .Range(0, 401)
            .Select(_ =>
            {
                tape.Rewind();
                double seconds = Workloads.Seconds(() =>
                    worker.Process(requests, [], CancellationToken.None)
                );
                return (seconds / Fits, tape.SecondsBetweenLaunches / (Fits * steps));
            })
            .Order()
            .ElementAt(200);
        return new(
            steps,
            (double)counter.Fp64Slots / Fits,
            (double)counter.MemoryBytes / Fits,
            (double)counter.BusBytes / Fits,
            host,
            step
        );
    }

    private sealed record Cost(double Steps, double Slots, double Memory, double Bus, double Host, double HostStep);

    /// <summary>Records a queue's answers, and after <see cref="Rewind"/> plays them back.</summary>
    private sealed class Tape(IDeviceQueue device) : IDeviceQueue
    {
        private readonly List<double[]> _answers = [];
        private double[] _staging = [];
        private int _next = -1;
        private long _firstAnswer;

        public double SecondsBetweenLaunches { get; private set; }

        private IDeviceQueue? Live => _next < 0 ? device : null;

        public void Rewind() => _next = 0;

        public void Upload(DeviceBuffer buffer, ReadOnlySpan<double> values)
        {
            // A driver copies pageable memory once on the host.
            values.CopyTo(Buffers.Reserve(ref _staging, values.Length));
            Live?.Upload(buffer, values);
        }

        public void Upload(DeviceBuffer buffer, ReadOnlySpan<int> values) => Live?.Upload(buffer, values);

        public void Reserve(DeviceBuffer buffer, int length) => Live?.Reserve(buffer, length);

        public void Launch(DeviceKernel kernel, int threads) => Live?.Launch(kernel, threads);

        public void Download(Span<double> sums)
        {
            if (Live is not null)
            {
                Live.Download(sums);
                _answers.Add(sums.ToArray());
                return;
            }

            _firstAnswer = _next == 0 ? Stopwatch.GetTimestamp() : _firstAnswer;
            SecondsBetweenLaunches = Stopwatch.GetElapsedTime(_firstAnswer).TotalSeconds;
            _answers[_next++].CopyTo(sums);
        }

        public void Dispose() => device.Dispose();
    }
}
