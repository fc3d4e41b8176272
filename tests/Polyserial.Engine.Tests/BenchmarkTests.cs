using Polyserial.Engine.Benchmarking;

namespace Polyserial.Engine.Tests;

/// <summary>How the benchmark judges what its jobs return. The tool's tests run the real ones.</summary>
public sealed class BenchmarkTests
{
    [Theory]
    [InlineData(Precision.Double, 0, 1e-9, true)]
    [InlineData(Precision.Double, 0, 1e-7, false)]
    [InlineData(Precision.Single, 0, 1e-7, true)]
    [InlineData(Precision.Single, 0, 1e-4, false)]
    [InlineData(Precision.Double, 0, double.NaN, false)]
    [InlineData(Precision.Double, 5, 1e-7, false)]
    public void A_device_must_agree_even_beyond_what_the_reference_ran(
        Precision precision,
        int place,
        double error,
        bool agrees
    )
    {
        BenchmarkRun run = RunOnDevice(precision, index => index == place ? 0.5 + error : 0.5);
        Assert.Equal(agrees, run.Agrees);
        Assert.True(run.FitsPerSecond > 0);
    }

    [Fact]
    public void A_device_that_fails_has_no_rate()
    {
        BenchmarkRun run = RunOnDevice(Precision.Double, _ => throw new BackendException("It is lost."));
        Assert.Equal((false, "It is lost.", null, null), (run.Agrees, run.Fault, run.FitsPerSecond, run.TimesSimd));
    }

    private static BenchmarkRun RunOnDevice(Precision precision, Func<int, double> onDevice)
    {
        // The comparison's size gives two figures, and any later run ten, but the reference never gets so far.
        var begun = new HashSet<Backend>();
        var job = new TimedJob("job", 1, (2, 2), IsNested: true, (execution, _, _) =>
            [
                .. Enumerable
                    .Range(0, begun.Add(execution.Backend) || execution.Backend == Backend.Reference ? 2 : 10)
                    .Select(index => execution.Backend == Backend.Gpu ? onDevice(index) : 0.5),
            ]
        );
        Entrant Enter(ExecutionOptions execution)
        {
            var entrant = new Entrant(job, execution, default);
            entrant.WarmUp(TimeSpan.Zero);
            entrant.TakeTurn(TimeSpan.FromTicks(10));
            return entrant;
        }

        return Enter(new() { Backend = Backend.Gpu, Precision = precision })
            .Beside(Enter(new() { Backend = Backend.Reference }), Enter(new() { Backend = Backend.Simd }));
    }
}
