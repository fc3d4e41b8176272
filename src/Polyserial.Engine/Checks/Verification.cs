using System.Diagnostics;
using Polyserial.Engine.Backends;
using Polyserial.Engine.Fitting;
using Polyserial.Engine.Simulation;
using Polyserial.Kernels;
using Polyserial.Kernels.Simd;

namespace Polyserial.Engine.Checks;

/// <summary>Checks back ends against the reference on generated sums and fits, and times them.</summary>
internal sealed class Verification
{
    private const int SumCases = 132;
    private static readonly TimeSpan LeastTime = TimeSpan.FromSeconds(0.25);
    private static readonly Estimator[] Estimators =
    [
        Estimator.MaximumLikelihood,
        Estimator.TwoStep,
        Estimator.Robust(0.1),
        Estimator.Robust(1),
    ];

    private static readonly Estimator[] Robust = [Estimator.Robust(0.5)];

    private readonly DataSet[] _samples;
    private readonly double[] _sampleRhos;
    private readonly DataSet[] _cases;
    private readonly FitResult[] _expected;

    public Verification()
    {
        var design = SimulationDesign.Parse(
            """
            version = 1
            n = 400
            rho = [0.3, -0.9, 0.99]
            thresholds = [[0.5], [-1.5, -0.5, 0.5, 1.5]]
            epsilon = [0, 0.05]
            contamination = [{ kind = "shifted-normal", shift = [[8, -1], [-300, 1]] }]
            """
        );
        _cases = [.. design.Conditions.Select(condition => design.Draw(condition.Index, 0))];
        var reference = new ExecutionOptions { Backend = Backend.Reference };
        _expected = Fit(_cases, Estimators, reference);

        // A prime number of them, so that no two chunks of a batch are alike.
        SimulationDesign main = SimulationDesign.Preset("main");
        _samples = [.. Enumerable.Range(0, 61).Select(repetition => main.Draw(0, repetition))];
        _sampleRhos =
        [
            .. Fit(_samples, Robust, reference).Select(RhoOf),
        ];
    }

    /// <summary>
    /// The reference, for its speed, then the back ends that the options pick: all of them under <c>auto</c>.
    /// </summary>
    public IEnumerable<Verdict> Run(ExecutionOptions options)
    {
        ExecutionOptions processor = options with { Devices = [] };
        yield return new("reference", null)
        {
            FitsPerSecond = Race(processor with { Backend = Backend.Reference }).FitsPerSecond,
        };
        if (options.Backend is Backend.Simd or Backend.Auto && options.Devices.Count == 0)
        {
            using IEvaluator simd = SimdEvaluator.Create();
            yield return Check(simd, $"{SimdEvaluator.Bits}-bit vectors", processor with { Backend = Backend.Simd });
        }

        foreach (string device in options.Backend is Backend.Gpu or Backend.Auto ? DevicesFor(options) : [])
        {
            yield return CheckDevice(options with { Backend = Backend.Gpu, Devices = [device] });
        }
    }

    private static IEnumerable<string> DevicesFor(ExecutionOptions options)
    {
        using var chooser = new GpuChooser(options);
        return options.Backend == Backend.Auto && options.Devices.Count == 0
            ? [.. chooser.Catalog.Devices.Where(device => device.Obstacle is null).Select(device => device.Name)]
            : [.. chooser.Requested().Select(device => device.Name)];
    }

    /// <summary>
    /// Robust fits of N = 500 a second, in a batch that doubles until it is long enough to time, and their worst error
    /// in ρ. On a GPU that is many launches from several streams at once.
    /// </summary>
    private (double FitsPerSecond, double Error) Race(ExecutionOptions execution)
    {
        using var driver = new Driver(execution);
        for (int count = 64; ; count *= 2)
        {
            long start = Stopwatch.GetTimestamp();
            IEnumerable<FitRequest> requests = Enumerable
                .Range(0, count)
                .Select(i => new FitRequest(_samples[i % _samples.Length], Robust, FitOptions.Default));
            double error = driver
                .Run(FitJob.Instance, requests, count)
                .Select((fits, i) => Math.Abs(RhoOf(fits[0]) - _sampleRhos[i % _samples.Length]))
                .Max();
            if (Stopwatch.GetElapsedTime(start) is var elapsed && elapsed > LeastTime && count > 64)
            {
                return (count / elapsed.TotalSeconds, error);
            }
        }
    }

    private static double RhoOf(FitResult fit) => fit.Estimate?.Rho ?? double.MaxValue;

    private Verdict CheckDevice(ExecutionOptions execution)
    {
        try
        {
            using var chooser = new GpuChooser(execution);
            using IBackend backend = chooser.OpenRequested();
            using IEvaluator evaluator = backend.CreateEvaluator(0);
            return Check(evaluator, execution.Devices[0], execution);
        }
        catch (BackendException failure)
        {
            return new("gpu", execution.Devices[0]) { Fault = failure.Message };
        }
    }

    private Verdict Check(IEvaluator evaluator, string device, ExecutionOptions execution)
    {
        (FitResult Actual, FitResult Expected)[] pairs = [.. Fit(_cases, Estimators, execution).Zip(_expected)];
        int differing = pairs.Count(pair =>
            pair.Actual.Status != pair.Expected.Status
            || (pair.Actual.StandardErrors is null) != (pair.Expected.StandardErrors is null)
        );
        pairs = Array.FindAll(pairs, pair =>
            pair.Actual.StandardErrors is not null && pair.Expected.StandardErrors is not null
        );
        (double speed, double error) = Race(execution);
        return new(execution.Backend == Backend.Simd ? "simd" : "gpu", device)
        {
            SumError = CheckCases.WorstError(evaluator, SumCases),
            EstimateError = pairs
                .Select(pair => Math.Abs(RhoOf(pair.Actual) - RhoOf(pair.Expected)))
                .Aggregate(error, Math.Max),
            StandardErrorError = pairs
                .Select(pair => Math.Abs((pair.Actual.StandardErrors!.Rho / pair.Expected.StandardErrors!.Rho) - 1))
                .Aggregate(0.0, Math.Max),
            FitsPerSecond = speed,
            Fault = differing > 0 ? $"{differing} fits ended otherwise than with the reference." : null,
        };
    }

    private static FitResult[] Fit(DataSet[] data, Estimator[] estimators, ExecutionOptions execution)
    {
        using var driver = new Driver(execution);
        IEnumerable<FitRequest> requests = data.Select(set => new FitRequest(set, estimators));
        return [.. driver.Run(FitJob.Instance, requests, data.Length).SelectMany(fits => fits)];
    }
}
