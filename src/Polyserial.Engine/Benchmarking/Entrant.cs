using System.Diagnostics;
using MathNet.Numerics.Statistics;
using Polyserial.Kernels.Gpu;

namespace Polyserial.Engine.Benchmarking;

/// <summary>One job on one back end in one precision, and what its turns have shown.</summary>
internal sealed class Entrant(TimedJob job, ExecutionOptions execution, CancellationToken cancellation)
{
    private readonly List<(double FitsPerSecond, double BusyCores)> _turns = [];
    private int _size = job.Sizes.Least;
    private double[] _least = [];
    private double[] _latest = [];
    private BenchmarkStage[] _stages = [];
    private string? _fault;

    public TimedJob Job => job;

    public ExecutionOptions Execution => execution;

    private double? FitsPerSecond => _fault is null ? _turns.Select(turn => turn.FitsPerSecond).Median() : null;

    /// <summary>Runs the job at the size for comparing, and then finds the size that fills a turn.</summary>
    public void WarmUp(TimeSpan turn) => Guard(() =>
        {
            var clock = Stopwatch.StartNew();
            _least = _latest = job.Run(execution, _size, cancellation);
            for (TimeSpan took = clock.Elapsed; clock.Elapsed < turn && _size < job.Sizes.Most;)
            {
                // A small run's fixed costs hide the rate, so the size grows by steps.
                _size = (int)Math.Clamp(_size * Math.Min(turn / 2 / took, 8), job.Sizes.Least, job.Sizes.Most);
                took = Time(execution);
            }
        });

    public void TakeTurn(TimeSpan turn) => Guard(() =>
        {
            GC.Collect();
            TimeSpan before = Environment.CpuUsage.TotalTime;
            (TimeSpan took, double fits) = (TimeSpan.Zero, 0);
            do
            {
                took += Time(execution);
                fits += (double)_size * job.FitsPerUnit;
            } while (took < turn / 2);

            double rate = fits / took.TotalSeconds;
            _turns.Add((rate, (Environment.CpuUsage.TotalTime - before) / took));
            _size = (int)Math.Clamp(rate * turn.TotalSeconds / job.FitsPerUnit, job.Sizes.Least, job.Sizes.Most);
        });

    /// <summary>One more run on a device, in which each copy and each kernel is timed.</summary>
    public void Profile() => Guard(() =>
        {
            var profile = new DeviceProfile();
            _size = Math.Max(_size / 4, job.Sizes.Least);
            Time(execution with { Catalog = profile });
            double fits = (double)_size * job.FitsPerUnit;
            _stages = [.. profile.Seconds.Select(stage => new BenchmarkStage(stage.Key, stage.Value / fits))];
        });

    /// <summary>Its row of the report. The two that it is compared with ran the same job in double precision.</summary>
    public BenchmarkRun Beside(Entrant reference, Entrant? simd)
    {
        // The reference is too slow for the size that was timed, so simd stands in for it there.
        double error = Math.Max(
            Distance(_least, reference._least),
            job.IsNested ? Distance(_latest, (simd is null || simd == this ? reference : simd)._latest) : 0
        );
        return new(job.Name, execution)
        {
            FitsPerSecond = FitsPerSecond,
            TimesReference = FitsPerSecond / reference.FitsPerSecond,
            TimesSimd = FitsPerSecond / simd?.FitsPerSecond,
            BusyCores = _fault is null ? _turns.Select(turn => turn.BusyCores).Median() : null,
            EstimateError = _fault is null && this != reference ? error : null,
            Stages = _stages,
            Fault = _fault,
        };
    }

    /// <summary>Over the figures that both have. It is NaN where only one of them failed at a fit.</summary>
    private static double Distance(double[] some, double[] others) =>
        some.Zip(others, (one, other) => one.Equals(other) ? 0 : Math.Abs(one - other)).Aggregate(0.0, Math.Max);

    private TimeSpan Time(ExecutionOptions options)
    {
        long start = Stopwatch.GetTimestamp();
        _latest = job.Run(options, _size, cancellation);
        return Stopwatch.GetElapsedTime(start);
    }

    private void Guard(Action step)
    {
        try
        {
            if (_fault is null)
            {
                step();
            }
        }
        catch (BackendException failure)
        {
            _fault = failure.Message;
        }
    }
}
