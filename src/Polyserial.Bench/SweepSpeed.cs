using Polyserial.Bench.Hosts;
using Polyserial.Engine;
using Polyserial.Engine.Simulation;

namespace Polyserial.Bench;

/// <summary>What a sweep's repetitions cost on one thread, with their drawing, storing and summary.</summary>
internal static class SweepSpeed
{
    private const string Factor = "[[factor]]\nordinal = [0.8, 0.7, 0.6, -0.7, -0.6]";

    private static readonly ExecutionOptions OneThread = new() { Backend = Backend.Simd, Threads = 1 };
    private static readonly SimulationDesign Polychoric = Design("pair = 'polychoric'");
    private static readonly SimulationDesign Items = Design(["rho = 0.3", .. Enumerable.Repeat(Factor, 5)]);
    private static readonly SimulationDesign Resampled = Design("interval = ['percentile', 'bca']");

    [BenchCommand("sweep-speed", "[R-LIBRARY] A repetition's processor time, also beside a loop over that package.")]
    public static void Run(string[] args)
    {
        Markdown.Header("500 rows, robust", "time", "beside", "ratio");
        Compare(() => PerRepetition(Polychoric, 10_000), () => PerRepetition(Design(), 10_000))
            .Print("a polychoric repetition, beside a polyserial one", "µs");

        DataSet data = Resampled.Draw(0, 0);
        var options = new BootstrapOptions { Resamples = 20_000, Execution = OneThread };
        Compare(
                () => PerRepetition(Resampled, 20) / 999,
                () => Microseconds(() => Bootstrap.Run(data, Workloads.Robust, options)) / options.Resamples
            )
            .Print("one of a sweep's 999 resamples, beside one of a bootstrap's 20,000", "µs");
        if (args is [string library])
        {
            string script = Path.Combine(AppContext.BaseDirectory, "Hosts", "questionnaire_loop.R");
            using var loop = new HostSession(
                "R",
                new("Rscript", [script, library]) { RedirectStandardInput = true, RedirectStandardOutput = true }
            );
            Compare(() => 1e6 * loop.Ask("40"), () => PerRepetition(Items, 160))
                .Print("25 items drawn in R for `mixed_cor`, beside a repetition", "µs");
        }
    }

    [BenchCommand("sweep-memory", "The live heap of sweeps of few and of many repetitions.")]
    public static void Memory()
    {
        Markdown.Header("study", "repetitions", "MB", "repetitions", "MB");
        (string, SimulationDesign, int)[] studies =
            [("polychoric", Polychoric, 10_000), ("resampled", Resampled, 60), ("25 items", Items, 400)];
        foreach ((string name, SimulationDesign design, int few) in studies)
        {
            IEnumerable<string> Heap(int count)
            {
                var watch = new HeapWatch();
                Simulate(design, count, watch);
                return [$"{count:N0}", $"{watch.Peak / 1e6:F1}"];
            }

            Markdown.Row([name, .. Heap(few), .. Heap(10 * few)]);
        }
    }

    private static SimulationDesign Design(params string[] keys) =>
        SimulationDesign.Parse(string.Join('\n', ["version = 2", "estimator = 'robust'", .. keys]));

    private static Timing Compare(Func<double> first, Func<double> second)
    {
        Workloads.WarmUp(() => _ = first() + second());
        return Timing.InTurn(9, first, second);
    }

    private static double PerRepetition(SimulationDesign design, int count) =>
        Microseconds(() => Simulate(design, count)) / count;

    private static void Simulate(SimulationDesign design, int count, IProgress<SweepProgress>? progress = null) =>
        Workloads.InScratchFolder(folder =>
            Sweep.Run(design with { Repetitions = count }, folder, new() { Execution = OneThread }, progress)
        );

    private static double Microseconds(Action action)
    {
        TimeSpan start = Environment.CpuUsage.TotalTime;
        action();
        return (Environment.CpuUsage.TotalTime - start).TotalMicroseconds;
    }

    private sealed class HeapWatch : IProgress<SweepProgress>
    {
        public long Peak { get; private set; }

        public void Report(SweepProgress value) => Peak = Math.Max(Peak, GC.GetTotalMemory(forceFullCollection: true));
    }
}
