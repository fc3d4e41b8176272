using System.Reflection;
using System.Runtime.Loader;
using Polyserial.Engine;
using Polyserial.Engine.Simulation;

namespace Polyserial.Bench;

/// <summary>
/// Loads the library from a build's folder, with a copy of this program to call it. So two builds can be timed in one
/// process, in turns of a few milliseconds.
/// </summary>
internal sealed class LibraryTimer(string folder) : AssemblyLoadContext
{
    private const int DataSets = 500;

    /// <summary>A function that fits data sets of so many rows, and returns the seconds a fit.</summary>
    public Func<double> Fits(int rows) => CallThere(nameof(FitsHere), rows);

    /// <summary>A function that bootstraps 500 rows on one thread, and returns the seconds a resample.</summary>
    public Func<double> Resamples(bool single = false) => CallThere(nameof(ResamplesHere), single);

    /// <summary>A function that runs a short main preset on one thread, and returns the seconds a fit.</summary>
    public Func<double> MainPreset(bool single = false) => CallThere(nameof(MainPresetHere), single);

    protected override Assembly? Load(AssemblyName name) =>
        Path.Combine(folder, name.Name + ".dll") is var path && File.Exists(path) ? LoadFromAssemblyPath(path) : null;

    private Func<double> CallThere(string method, params object[] arguments) =>
        (Func<double>)
            LoadFromAssemblyPath(typeof(LibraryTimer).Assembly.Location)
                .GetType(typeof(LibraryTimer).FullName!)!
                .GetMethod(method, BindingFlags.NonPublic | BindingFlags.Static)!
                .Invoke(null, arguments)!;

    /// <summary>By reflection, since an older library has no such property.</summary>
    private static ExecutionOptions OneThread(bool single)
    {
        var options = new ExecutionOptions { Threads = 1 };
        if (single && typeof(ExecutionOptions).GetProperty("Precision") is { } precision)
        {
            precision.SetValue(options, Enum.Parse(precision.PropertyType, "Single"));
        }

        return options;
    }

    private static Func<double> MainPresetHere(bool single)
    {
        const int Fits = 200 * 60;
        SimulationDesign design = SimulationDesign.Preset("main") with { Repetitions = 200 };
        var options = new SweepOptions { Execution = OneThread(single) };
        void Run() => Workloads.InScratchFolder(folder => Sweep.Run(design, folder, options));
        return () => Workloads.Seconds(Run) / Fits;
    }

    private static Func<double> ResamplesHere(bool single)
    {
        DataSet data = Workloads.Clean(500, 1)[0];
        var options = new BootstrapOptions
        {
            Resamples = 5000,
            Seed = 1,
            Execution = OneThread(single),
        };
        return () => Workloads.Seconds(() => Bootstrap.Run(data, Workloads.Robust, options)) / options.Resamples;
    }

    private static Func<double> FitsHere(int rows)
    {
        DataSet[] sets = Workloads.Clean(rows, DataSets);
        return () => Workloads.SecondsPerFit(sets);
    }
}
