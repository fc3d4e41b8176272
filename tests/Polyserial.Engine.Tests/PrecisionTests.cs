using Polyserial.Engine.Fitting;
using Polyserial.Engine.Simulation;
using Polyserial.Engine.Simulation.Storage;
using static Polyserial.Engine.Tests.Data;

namespace Polyserial.Engine.Tests;

public sealed class PrecisionTests : IDisposable
{
    private static readonly ExecutionOptions InDouble = new() { Backend = Backend.Simd, Threads = 1 };
    private static readonly ExecutionOptions InSingle = InDouble with { Precision = Precision.Single };
    private static readonly SimulationDesign Small = Design("n = 100; alpha = 0.5; reps = 5");

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("epsilon = [0, 0.3, 0.49]; contamination = 'shifted-t'; alpha = [0, 0.1, 1]", 30, false)]
    [InlineData("epsilon = 0.49; contamination = 'correlation-shift'; alpha = 1", 300, false)]
    [InlineData("rho = [0.9, -0.99]; alpha = [0, 0.5, 2]; estimator = ['dpd', 'two-step']", 20, false)]
    [InlineData("n = [15, 40]; thresholds = [[1], [-1, 0, 0.1], [-2, 2]]; alpha = [0, 0.5, 2]", 60, false)]
    [InlineData("epsilon = 0.002; contamination = { kind = 'shifted-normal', shift = [[30, 0], [1e5, 0]] }", 9, false)]
    [InlineData("n = 200; rho = [0.5, 0.99]; epsilon = [0, 0.3]; contamination = 'shifted-t'", 10, true)]
    public void Rho_is_within_its_bound_and_statuses_agree(string keys, int repetitions, bool onGpu)
    {
        ExecutionOptions fast = onGpu ? InSingle with { Backend = Backend.Gpu, Devices = ["emulator"] } : InSingle;
        RepetitionFit[] expected = Fits(Design(keys), InDouble, repetitions);
        RepetitionFit[] actual = Fits(Design(keys), fast, repetitions);
        Assert.Equal(expected.Select(fit => fit.Status), actual.Select(fit => fit.Status));
        AssertEach(expected.Zip(actual).Where(pair => pair.First.Status == FitStatus.Converged), pair =>
        {
            AssertClose(pair.First[Figure.Rho].Value, pair.Second[Figure.Rho].Value, 1e-5);
            if (pair.First[Figure.StandardError] is > 1e-3 and double error)
            {
                AssertClose(1, pair.Second[Figure.StandardError].Value / error, 0.01);
            }
        });
    }

    [Theory]
    [InlineData(0.5, false, 1e-9, 1e-5)]
    [InlineData(0.5, true, 1e-9, 1e-5)]
    [InlineData(0.995, false, 0, 1e-11)]
    [InlineData(0.995, true, 0, 1e-11)]
    public void Only_a_steep_fit_is_finished_in_double_precision(double rho, bool onGpu, double least, double most)
    {
        ExecutionOptions fast = onGpu ? InSingle with { Backend = Backend.Gpu, Devices = ["emulator"] } : InSingle;
        SimulationDesign design = Design(FormattableString.Invariant($"rho = {rho}; alpha = 0.5"));
        IEnumerable<double> distances = Fits(design, InDouble, 8)
            .Zip(Fits(design, fast, 8), (one, other) => Math.Abs(one[Figure.Rho].Value - other[Figure.Rho].Value));
        Assert.InRange(distances.Max(), least, most);
    }

    [Fact]
    public void A_bootstrap_keeps_its_estimate_and_its_resamples()
    {
        BootstrapResult Run(ExecutionOptions execution) =>
            Bootstrap.Run(Draw(), [Robust], new() { Resamples = 200, Seed = 1, Execution = execution })[0];
        BootstrapResult expected = Run(InDouble), actual = Run(InSingle);
        Assert.Equal(expected.Fit.Theta(), actual.Fit.Theta());
        Assert.NotEqual(expected.Rho.Draws.ToArray(), actual.Rho.Draws.ToArray());
        AssertClose(expected.Rho.Draws.ToArray(), actual.Rho.Draws.ToArray(), 1e-5);
    }

    [Fact]
    public void A_batch_takes_fewer_evaluations()
    {
        DataSet[] sets = [.. Enumerable.Range(0, 30).Select(repetition => Draw("", repetition))];
        double Evaluations(ExecutionOptions execution) =>
            PolyserialCorrelation.FitMany(sets, [Robust], execution: execution).Average(fits => fits[0].Evaluations);
        Assert.InRange(Evaluations(InDouble) - Evaluations(InSingle), 0.5, 1.5);
    }

    [Fact]
    public void What_has_no_single_precision_refuses_it()
    {
        Assert.Throws<ArgumentException>(() => new Session(InSingle with { Backend = Backend.Reference }));
        Assert.Throws<ArgumentException>(() => Hardware.Verify(InSingle));
        Assert.Throws<ArgumentException>(() => new MatrixOptions { Execution = InSingle }.Validate());
    }

    [Theory]
    [InlineData(Precision.Double, Precision.Single)]
    [InlineData(Precision.Single, Precision.Double)]
    public void A_sweep_records_its_precision_and_refuses_the_other(Precision own, Precision other)
    {
        SweepSummary Run(Precision precision, int repetitions) =>
            Sweep.Run(
                Small with { Repetitions = repetitions },
                _folder.Root,
                new() { Extend = true, Execution = InDouble with { Precision = precision } },
                cancellation: TestContext.Current.CancellationToken
            );
        Run(own, 5);
        Assert.Contains("cannot be mixed", Assert.Throws<SimulationException>(() => Run(other, 6)).Message);
        Assert.Equal(own, Run(own, 6).Precision);

        // The parts themselves know it too.
        File.Delete(_folder["manifest.json"]);
        Assert.Throws<SimulationException>(() => Run(other, 6));
    }

    [Fact]
    public void An_ordinary_fit_of_a_sweep_or_a_bootstrap_allocates_next_to_nothing()
    {
        static long Bytes(Action<int> run)
        {
            long Allocated(int count)
            {
                long before = GC.GetAllocatedBytesForCurrentThread();
                run(count);
                return GC.GetAllocatedBytesForCurrentThread() - before;
            }

            // A run makes new tiles where another test has taken the spare ones.
            long Least(int count) => Enumerable.Range(0, 4).Min(_ => Allocated(count));
            return (Least(2100) - Least(100)) / 2000;
        }

        SimulationDesign design = Design("alpha = 0.5");
        using var driver = new Driver(InDouble);
        PartRows rows = new PartRows(4).Resize(2100);
        Assert.InRange(Bytes(count => _ = Sweep.Fit(design, Blocks(count), count, driver).Count()), 0, 16);

        // The draws of eight statistics take 132 bytes, and their intervals' room up to 32.
        DataSet data = Draw();
        var options = new BootstrapOptions { Execution = InDouble };
        Assert.InRange(Bytes(count => Bootstrap.Run(data, [Robust], options with { Resamples = count })), 132, 200);

        IEnumerable<Batching.Block<Repetition>> Blocks(int count) =>
            from i in Enumerable.Range(0, count / 25)
            select new Batching.Block<Repetition>(new(design.Conditions[0], rows, 25 * i, 25 * i), 25);
    }
}
