using System.Runtime.InteropServices;
using Polyserial.Engine;
using Polyserial.Engine.Simulation;

namespace Polyserial.Bench.Gpu;

/// <summary>The seconds that each fit of a job takes the host, from the moment that its back end is open.</summary>
/// <param name="Fitting">The processor time of all threads until the last fit, garbage collection aside.</param>
/// <param name="Caller">The calling thread's part of that.</param>
/// <param name="Summary">The processor time after the last fit.</param>
/// <param name="Pauses">The time for which garbage collection stopped all threads.</param>
/// <param name="SummaryThreads">How many threads the summary can use.</param>
internal sealed record HostTimes(double Fitting, double Caller, double Summary, double Pauses, int SummaryThreads)
{
    public double Total => Fitting + Summary + Pauses;

    /// <summary>What no fitting overlaps.</summary>
    public double Serial => Pauses + (Summary / SummaryThreads);
}

/// <summary>A whole job through the public API, with its drawing, inference, storage and summary.</summary>
/// <param name="Name">For a table's heading.</param>
/// <param name="Fits">The number of fits.</param>
/// <param name="SummaryThreads">How many threads its summary can use.</param>
/// <param name="Start">Runs it, and calls back once the back end is open and at each report of progress.</param>
internal sealed partial record GpuJob(string Name, int Fits, int SummaryThreads, Action<ExecutionOptions, Action> Start)
{
    /// <summary>With about so many fits.</summary>
    public static GpuJob MainPreset(int fits)
    {
        var design = SimulationDesign.Preset("main");
        int each = design.Conditions.Count * design.Methods.Count;
        design = design with { Repetitions = Math.Max(fits / each, 1) };
        return new("main preset", design.Repetitions * each, design.Conditions.Count, (execution, mark) =>
        {
            DirectoryInfo folder = Directory.CreateTempSubdirectory();
            try
            {
                Sweep.Run(design, folder.FullName, new() { Execution = execution }, new Marks<SweepProgress>(mark));
            }
            finally
            {
                folder.Delete(recursive: true);
            }
        });
    }

    /// <summary>Of one robust fit to 500 rows with five levels, which has eight statistics.</summary>
    public static GpuJob Resamples(int resamples)
    {
        DataSet[] data = Workloads.Clean(500, 1);
        resamples = Math.Max(resamples, 50);
        return new("bootstrap", resamples, 8, (execution, mark) =>
        {
            var options = new BootstrapOptions
            {
                Resamples = resamples,
                Seed = 1,
                Execution = execution,
            };
            IEnumerable<DataSet> marked = data.Select(set =>
            {
                mark();
                return set;
            });
            _ = Bootstrap.RunMany(marked, Workloads.Robust, options, new Marks<long>(mark)).Single();
        });
    }

    public HostTimes Run(ExecutionOptions execution, Action? onOpen = null)
    {
        Clocks? first = null;
        Clocks last = default;
        GC.Collect();
        Start(execution, () =>
        {
            if (first is null)
            {
                onOpen?.Invoke();
            }

            last = Clocks.Now;
            first ??= last;
        });
        Clocks start = first!.Value;
        Clocks end = Clocks.Now;
        return new(
            (last.Process - start.Process - (last.Pauses - start.Pauses)) / Fits,
            (last.Thread - start.Thread) / Fits,
            (end.Process - last.Process - (end.Pauses - last.Pauses)) / Fits,
            (end.Pauses - start.Pauses) / Fits,
            SummaryThreads
        );
    }

    private static double ThreadSeconds()
    {
        if (OperatingSystem.IsWindows())
        {
            _ = GetThreadTimes(thread: -2, out _, out _, out long kernel, out long user);
            return 1e-7 * (kernel + user);
        }

        _ = ClockGetTime(OperatingSystem.IsMacOS() ? 16 : 3, out Timespec time);
        return time.Seconds + (1e-9 * time.Nanoseconds);
    }

    [LibraryImport("libc", EntryPoint = "clock_gettime")]
    private static partial int ClockGetTime(int clock, out Timespec time);

    [LibraryImport("kernel32")]
    private static partial int GetThreadTimes(
        nint thread,
        out long created,
        out long ended,
        out long kernel,
        out long user
    );

    private readonly record struct Timespec(long Seconds, long Nanoseconds);

    private readonly record struct Clocks(double Process, double Thread, double Pauses)
    {
        public static Clocks Now =>
            new(Environment.CpuUsage.TotalTime.TotalSeconds, ThreadSeconds(), GC.GetTotalPauseDuration().TotalSeconds);
    }

    private sealed class Marks<T>(Action mark) : IProgress<T>
    {
        public void Report(T value) => mark();
    }
}
