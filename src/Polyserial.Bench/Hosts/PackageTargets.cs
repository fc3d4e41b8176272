using System.Runtime.InteropServices;
using Polyserial.Engine;

namespace Polyserial.Bench.Hosts;

/// <summary>The targets of the R and Python packages. DIR holds what bindings/build.sh wrote.</summary>
internal static class PackageTargets
{
    private const int Sets = 5000;

    [BenchCommand("packages", "DIR The R and Python packages against lavaan and the library, and their load times.")]
    public static void Speed(string[] args) => WithHosts(args, (sets, r, python) =>
        {
            Markdown.Header("N = 500, r = 5", "ours", "beside", "ratio", "target");
            Compare("R loop of `polyserial()`, lavaan's two-step", () => r.Ask("loop 1000"), () => r.Ask("lavaan 100"));
            Compare(
                "Python loop of `fit()`, lavaan's two-step",
                () => python.Ask("loop 500"),
                () => r.Ask("lavaan 100")
            );

            // A heap's first batches also pay for its pages, so all three are warmed up alike.
            Workloads.WarmUp(() => r.Ask("batch 1"));
            Workloads.WarmUp(() => python.Ask("batch 1"));
            Workloads.WarmUp(() => Workloads.SecondsPerFit(sets));
            foreach (int threads in new[] { 1, Environment.ProcessorCount }.Distinct())
            {
                foreach (HostSession host in new[] { r, python })
                {
                    (double ours, double library, double ratio) = Interleave(
                        () => host.Ask($"batch {threads}"),
                        () => Workloads.SecondsPerFit(sets, threads: threads)
                    );
                    string name = $"{host.Name} batch, C# batch, {threads} {(threads == 1 ? "thread" : "threads")}";
                    Markdown.Row(name, Micro(ours), Micro(library), $"{ratio:F2} of the time", "1.2 at most");
                }
            }

            foreach (HostSession host in new[] { r, python })
            {
                double seconds = Enumerable.Range(0, 5).Select(_ => host.AskNewProcess("load 1")).Median();
                Markdown.Row($"{host.Name}: load the package and fit once", $"{1e3 * seconds:F0} ms", "", "", "100 ms");
            }

            static void Compare(string name, Func<double> time, Func<double> rival)
            {
                (double ours, double lavaan, double ratio) = Interleave(time, rival);
                string target = name.StartsWith('R') ? "15 at least" : "";
                Markdown.Row(name, Micro(ours), Micro(lavaan), $"{1 / ratio:F1} times as fast", target);
            }
        });

    [BenchCommand("packages-memory", "DIR The packages' resident memory over a million calls each (a few minutes).")]
    public static void Memory(string[] args) => WithHosts(args, (_, r, python) =>
        {
            static string[] Watch(HostSession host) =>
                [host.Name, .. Enumerable.Range(0, 5).Select(_ => $"{host.Ask("memory 200000"):F1}")];

            Markdown.Header("resident MB after", "200,000 calls", "400,000", "600,000", "800,000", "1,000,000");
            foreach (string[] row in new[] { r, python }.AsParallel().AsOrdered().Select(Watch))
            {
                Markdown.Row(row);
            }
        });

    private static string Micro(double seconds) => $"{1e6 * seconds:N1} µs";

    private static (double Ours, double Rival, double Ratio) Interleave(Func<double> time, Func<double> rival)
    {
        // The first round warms both up.
        (double Ours, double Rival)[] rounds = Enumerable.Range(0, 12).Select(_ => (time(), rival())).ToArray()[1..];
        return (
            rounds.Select(round => round.Ours).Median(),
            rounds.Select(round => round.Rival).Median(),
            rounds.Select(round => round.Ours / round.Rival).Median()
        );
    }

    private static void WithHosts(string[] args, Action<DataSet[], HostSession, HostSession> measure)
    {
        string built = args is [string given] ? given : throw new ArgumentException("Name the folder of the packages.");
        using var packages = new Packages(built);
        DataSet[] sets = Workloads.Clean(500, Sets);
        double[] xs = [.. sets.SelectMany(set => set.X.ToArray())];
        int[] ys = [.. sets.SelectMany(set => set.Y.ToArray())];
        File.WriteAllBytes(Path.Combine(packages.Scratch, "x"), MemoryMarshal.AsBytes(xs.AsSpan()));
        File.WriteAllBytes(Path.Combine(packages.Scratch, "y"), MemoryMarshal.AsBytes(ys.AsSpan()));
        using HostSession r = packages.Start("host.R"),
            python = packages.Start("host.py");
        measure(sets, r, python);
    }
}
