using System.Diagnostics;
using Polyserial.Engine.Backends;
using Polyserial.Engine.Fitting;
using Polyserial.Engine.Simulation;
using Polyserial.Engine.Simulation.Storage;
using Polyserial.Kernels.Simd;

namespace Polyserial.Engine.Checks;

/// <summary>Checks back ends against the reference on generated sums and fits, and times them.</summary>
internal sealed class Verification
{
    private const int SumCases = 132;

    // A prime number of data sets, so that no two chunks of a timed batch are alike.
    private const int Distinct = 61;

    private static readonly TimeSpan LeastTime = TimeSpan.FromSeconds(0.25);
    private static readonly ExecutionOptions Reference = new() { Backend = Backend.Reference };
    private static readonly SimulationDesign Timed = SimulationDesign.Parse("version = 1\nalpha = 0.5");

    private readonly Outcome[] _expected = CheckFits.On(Reference);
    private readonly double[] _timedRhos;

    public Verification()
    {
        using var driver = new Driver(Reference);
        _timedRhos = [.. TimedRhos(driver, Distinct)];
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

        foreach (var device in new GpuChooser(options).EveryWanted(device => device.Obstacle is null))
        {
            yield return CheckDevice(options with { Backend = Backend.Gpu, Devices = [device.Name] });
        }
    }

    /// <summary>
    /// A sweep's robust fits of N = 500 a second, in a batch that doubles until it is long enough to time, and their
    /// worst error in ρ. On a GPU that is many launches from several streams at once.
    /// </summary>
    private (double FitsPerSecond, double Error) Race(ExecutionOptions execution)
    {
        using var driver = new Driver(execution);
        for (int count = 64; ; count *= 2)
        {
            long start = Stopwatch.GetTimestamp();
            double error = TimedRhos(driver, count)
                .Select((rho, i) => Math.Abs(rho - _timedRhos[i % Distinct]))
                .Aggregate(Math.Max);
            if (Stopwatch.GetElapsedTime(start) is var elapsed && elapsed > LeastTime && count > 64)
            {
                return (count / elapsed.TotalSeconds, error);
            }
        }
    }

    private static IEnumerable<double> TimedRhos(Driver driver, int count) =>
        Sweep
            .Fit(Timed, [.. Enumerable.Range(0, count).Select(i => (Timed.Conditions[0], i % Distinct))], driver)
            .Select(fit => fit[Figure.Rho] ?? double.MaxValue);

    private Verdict CheckDevice(ExecutionOptions execution)
    {
        try
        {
            // While this holds the device open, the checks share its one context and its compiled kernels.
            using IBackend backend = new GpuChooser(execution).OpenRequested();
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
        (Outcome Actual, Outcome Expected)[] pairs = [.. CheckFits.On(execution).Zip(_expected)];
        int differing = pairs.Count(pair =>
            pair.Actual.Status != pair.Expected.Status || (pair.Actual.Error is null) != (pair.Expected.Error is null)
        );
        pairs = Array.FindAll(pairs, pair => pair.Actual.Error is not null && pair.Expected.Error is not null);
        (double speed, double error) = Race(execution);
        return new(execution.Backend == Backend.Simd ? "simd" : "gpu", device)
        {
            SumError = CheckCases.WorstError(evaluator, SumCases),
            EstimateError = pairs
                .Select(pair => Math.Abs(pair.Actual.Rho - pair.Expected.Rho))
                .Aggregate(error, Math.Max),
            StandardErrorError = pairs
                .Select(pair => Math.Abs((pair.Actual.Error!.Value / pair.Expected.Error!.Value) - 1))
                .Aggregate(0.0, Math.Max),
            FitsPerSecond = speed,
            Fault = differing > 0 ? $"{differing} fits ended otherwise than with the reference." : null,
        };
    }
}
