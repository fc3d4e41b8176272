using System.Diagnostics;
using System.Runtime.InteropServices;
using Polyserial.Engine;
using Polyserial.Engine.Simulation;

namespace Polyserial.Bench;

/// <summary>The data and the timing that the benchmarks share.</summary>
internal static class Workloads
{
    public static readonly Estimator[] Robust = [Estimator.Robust(0.5)];

    /// <summary>The paper's model, with other keys of a design given one after another.</summary>
    public static SimulationDesign Design(params string[] keys) =>
        SimulationDesign.Parse(string.Join('\n', ["version = 1", .. keys]));

    public static DataSet[] Draw(this SimulationDesign design, int count) =>
        [.. Enumerable.Range(0, count).Select(repetition => design.Draw(0, repetition))];

    public static DataSet[] Clean(int n, int count) => Design($"n = {n}").Draw(count);

    /// <summary>Seconds a complete robust fit, from raw arrays to standard errors, in one batch.</summary>
    public static double SecondsPerFit(DataSet[] sets, Backend backend = Backend.Simd, int? threads = 1)
    {
        int complete = 0;
        double seconds = Seconds(() =>
            complete = PolyserialCorrelation
                .FitMany(sets, Robust, execution: new() { Backend = backend, Threads = threads })
                .Count(fits => fits[0].StandardErrors is not null)
        );
        return complete >= 0.9 * sets.Length
            ? seconds / sets.Length
            : throw new InvalidOperationException("Too many fits failed to time them.");
    }

    /// <summary>Writes the columns x and y as CSV, and returns the path.</summary>
    public static string SaveAs(this DataSet data, string path)
    {
        File.WriteAllLines(path, data.X.ToArray().Zip(data.Y.ToArray(), (x, y) => $"{x:F6},{y}").Prepend("x,y"));
        return path;
    }

    public static void InScratchFolder(Action<string> action)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("polyserial-bench-");
        try
        {
            action(folder.FullName);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    public static double Seconds(Action action)
    {
        long start = Stopwatch.GetTimestamp();
        action();
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }

    public static double Median(this IEnumerable<double> values) =>
        MathNet.Numerics.Statistics.Statistics.Median(values);

    /// <summary>Repeats an action until the JIT has optimised it.</summary>
    public static void WarmUp(Action action, double seconds = 2)
    {
        for (var clock = Stopwatch.StartNew(); clock.Elapsed.TotalSeconds < seconds;)
        {
            action();
        }
    }

    public static string Hardware() =>
        $"{BenchmarkReport.DescribeProcessor()}, {Environment.ProcessorCount} cores, "
        + RuntimeInformation.FrameworkDescription;
}
