using System.Reflection;
using System.Runtime.Loader;
using Polyserial.Engine;

namespace Polyserial.Bench;

/// <summary>
/// Loads the library from a build's folder, with a copy of this program to call it. So two builds can be timed in one
/// process, in turns of a few milliseconds.
/// </summary>
internal sealed class LibraryTimer(string folder) : AssemblyLoadContext
{
    private const int DataSets = 500;

    /// <summary>A function that fits data sets of so many rows, and returns the seconds a fit.</summary>
    public Func<double> Fits(int rows, bool oneByOne = false) => CallThere(nameof(FitsHere), rows, oneByOne);

    /// <summary>A function that bootstraps 500 rows on one thread, and returns the seconds a resample.</summary>
    public Func<double> Resamples() => CallThere(nameof(ResamplesHere));

    protected override Assembly? Load(AssemblyName name) =>
        Path.Combine(folder, name.Name + ".dll") is var path && File.Exists(path) ? LoadFromAssemblyPath(path) : null;

    private Func<double> CallThere(string method, params object[] arguments) =>
        (Func<double>)
            LoadFromAssemblyPath(typeof(LibraryTimer).Assembly.Location)
                .GetType(typeof(LibraryTimer).FullName!)!
                .GetMethod(method, BindingFlags.NonPublic | BindingFlags.Static)!
                .Invoke(null, arguments)!;

    private static Func<double> ResamplesHere()
    {
        DataSet data = Workloads.Clean(500, 1)[0];
        var options = new BootstrapOptions
        {
            Resamples = 5000,
            Seed = 1,
            Execution = new() { Threads = 1 },
        };
        return () => Workloads.Seconds(() => Bootstrap.Run(data, Workloads.Robust, options)) / options.Resamples;
    }

    private static Func<double> FitsHere(int rows, bool oneByOne)
    {
        DataSet[] sets = Workloads.Clean(rows, DataSets);
        return oneByOne ? () => SecondsPerCall(sets) : () => Workloads.SecondsPerFit(sets);
    }

    /// <summary>With a batch's options: by default, a single fit also compares the starts and diagnoses.</summary>
    private static double SecondsPerCall(DataSet[] sets)
    {
        var options = new FitOptions { CompareStarts = false, Diagnose = false };
        return Workloads.Seconds(() =>
                Array.ForEach(sets, set => PolyserialCorrelation.Fit(set.X.Span, set.Y.Span, 0.5, options))
            ) / sets.Length;
    }
}
