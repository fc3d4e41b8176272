using Polyserial.Bench.Peers;
using Polyserial.Engine;

namespace Polyserial.Bench;

/// <summary>One fit against its rivals, and the tool's whole commands.</summary>
internal static class Headlines
{
    [BenchCommand("fit", "A robust fit against lavaan, polycor and the reference (needs R with lavaan and polycor).")]
    public static void OneFit() => Workloads.InScratchFolder(CompareFits);

    [BenchCommand("commands", "[TOOL] The installed tool's sweep, bootstrap, large file and start-up.")]
    public static void Commands(string[] args) =>
        Workloads.InScratchFolder(folder => TimeTool(args is [string tool] ? tool : "polyserial", folder));

    private static void CompareFits(string folder)
    {
        DataSet[] sets = Workloads.Clean(500, 200);
        using var r = new RSession(sets, folder);
        DataSet[] batch = [.. Enumerable.Repeat(sets, 50).SelectMany(set => set)];
        Workloads.WarmUp(() => Workloads.SecondsPerFit(batch));
        Workloads.WarmUp(() => Workloads.SecondsPerFit(sets, Backend.Reference));
        (string Name, string Estimator, Func<double> Time)[] rivals =
        [
            ("`simd`", "robust, with standard errors", () => Workloads.SecondsPerFit(batch)),
            ("`reference`", "robust, with standard errors", () => Workloads.SecondsPerFit(sets, Backend.Reference)),
            ("lavaan", "two-step, without standard errors", () => r.SecondsPerFit("lavaan", 200)),
            ("polycor", "ML, with standard errors", () => r.SecondsPerFit("polycor", 8)),
        ];
        double[][] rounds = [.. Enumerable.Range(0, 9).Select(_ => Array.ConvertAll(rivals, rival => rival.Time()))];
        Markdown.Header("one thread, N = 500, r = 5", "estimator", "µs a fit", "over `simd`");
        foreach ((int i, (string name, string estimator, _)) in rivals.Index())
        {
            Markdown.Row(
                name,
                estimator,
                Markdown.Microseconds(rounds.Select(round => round[i]).Median()),
                $"{rounds.Select(round => round[i] / round[0]).Median():N0}×"
            );
        }
    }

    private static void TimeTool(string tool, string folder)
    {
        string Save(int rows) => Workloads.Clean(rows, 1)[0].SaveAs(Path.Combine(folder, $"{rows}.csv"));
        ToolRun Sweep(int repetitions, params string[] options) => ToolRun.Simulate(tool, folder, repetitions, options);

        string sample = Save(500);
        string million = Save(1_000_000);
        string tenMillion = Save(10_000_000);
        Markdown.Header("one process, all cores", "seconds", "peak MB");
        Row("`simulate main` (300,000 fits)", 3, () => Sweep(5000));
        Row("the same in single precision", 3, () => Sweep(5000, "--precision", "single"));
        Row("`bootstrap`, 100,000 resamples", 5, () => ToolRun.Bootstrap(tool, sample));
        Row("the same in single precision", 5, () => ToolRun.Bootstrap(tool, sample, "--precision", "single"));
        Row("`fit`, a million rows", 5, () => ToolRun.Of(tool, "fit", million, "--x", "x", "--y", "y"));
        Row("`fit`, ten million rows", 1, () => ToolRun.Of(tool, "fit", tenMillion, "--x", "x", "--y", "y"));
        Row("`fit` on the example survey", 9, () => ToolRun.Of(tool, "fit", ToolRun.Example));

        Task Half() => Task.Run(() => Sweep(2500, "--threads", "1"));
        IEnumerable<double> ratios = Enumerable
            .Range(0, 5)
            .Select(_ => Workloads.Seconds(() => Task.WaitAll(Half(), Half())) / Sweep(5000, "--threads", "2").Seconds);
        Console.WriteLine($"\nTwo threads reach {ratios.Median():P0} of the rate of two independent processes.");
    }

    private static void Row(string name, int rounds, Func<ToolRun> run)
    {
        ToolRun[] runs = [.. Enumerable.Range(0, rounds).Select(_ => run())];
        Markdown.Row(name, $"{runs.Select(own => own.Seconds).Median():F2}", $"{runs.Max(own => own.Megabytes):F0}");
    }
}
