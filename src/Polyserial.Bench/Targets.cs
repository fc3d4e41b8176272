using Polyserial.Bench.Peers;
using Polyserial.Engine;

namespace Polyserial.Bench;

/// <summary>
/// The speed targets, in units of L: one lavaan two-step fit, timed just before and after each run of ours.
/// </summary>
internal sealed class Targets(RSession r, string folder)
{
    private int _sweeps;

    [BenchCommand("fit", "A robust fit against lavaan, polycor and the reference (needs R with lavaan and polycor).")]
    public static void OneFit() => Run(tool: null);

    [BenchCommand("targets", "[TOOL] That, and the installed tool's sweep, bootstrap, large file and start-up.")]
    public static void All(string[] args) => Run(args is [string tool] ? tool : "polyserial");

    private static void Run(string? tool)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("polyserial-bench-");
        try
        {
            DataSet[] sets = Workloads.Clean(500, 200);
            using var r = new RSession(sets, folder.FullName);
            var targets = new Targets(r, folder.FullName);
            targets.CompareFits(sets);
            if (tool is not null)
            {
                targets.TimeTool(tool, sets[0]);
            }
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private void CompareFits(DataSet[] sets)
    {
        DataSet[] batch = [.. Enumerable.Repeat(sets, 50).SelectMany(set => set)];
        Workloads.WarmUp(() => Workloads.SecondsPerFit(batch));
        Workloads.WarmUp(() => Workloads.SecondsPerFit(sets, Backend.Reference));
        (string Name, string Estimator, Func<double> Time)[] rivals =
        [
            ("`simd`", "robust, with standard errors", () => Workloads.SecondsPerFit(batch)),
            ("`reference`", "robust, with standard errors", () => Workloads.SecondsPerFit(sets, Backend.Reference)),
            ("lavaan (L)", "two-step, without standard errors", () => r.SecondsPerFit("lavaan", 200)),
            ("polycor", "ML, with standard errors", () => r.SecondsPerFit("polycor", 8)),
        ];
        double[][] rounds = [.. Enumerable.Range(0, 9).Select(_ => Array.ConvertAll(rivals, rival => rival.Time()))];
        Markdown.Header("one thread, N = 500, r = 5", "estimator", "µs a fit", "over `simd`");
        foreach ((int i, (string name, string estimator, _)) in rivals.Index())
        {
            Markdown.Row(
                name,
                estimator,
                $"{1e6 * rounds.Select(round => round[i]).Median():N0}",
                $"{rounds.Select(round => round[i] / round[0]).Median():N0}×"
            );
        }
    }

    private void TimeTool(string tool, DataSet small)
    {
        string sample = Save("sample.csv", small),
            million = Save("million.csv", Workloads.Clean(1_000_000, 1)[0]);
        string tenMillion = Save("ten-million.csv", Workloads.Clean(10_000_000, 1)[0]);
        Console.WriteLine();
        Markdown.Header("one process, all cores", "seconds", "in L", "target", "peak MB");
        Row("`simulate main` (300,000 fits)", "4,000 L", 3, () => Simulate(tool, 5000));
        Row("`simulate main --reps 50000`", "ten times that", 1, () => Simulate(tool, 50_000));
        Row("`bootstrap`, 100,000 resamples", "800 L", 5, () =>
            ToolRun.Of(tool, "bootstrap", sample, "--x", "x", "--y", "y", "--alpha", "0.5", "--resamples", "100000")
        );
        Row("`fit`, a million rows", "800 L", 5, () => ToolRun.Of(tool, "fit", million, "--x", "x", "--y", "y"));
        Row("`fit`, ten million rows", "ten times that", 1, () =>
            ToolRun.Of(tool, "fit", tenMillion, "--x", "x", "--y", "y")
        );
        Row("`fit` on the example survey", "0.3 s", 9, () =>
            ToolRun.Of(tool, "fit", Path.Combine(AppContext.BaseDirectory, "survey.csv"))
        );

        IEnumerable<double> ratios = Enumerable
            .Range(0, 5)
            .Select(_ =>
                Workloads.Seconds(() =>
                    Task.WaitAll(
                        Task.Run(() => Simulate(tool, 2500, "--threads", "1")),
                        Task.Run(() => Simulate(tool, 2500, "--threads", "1"))
                    )
                ) / Simulate(tool, 5000, "--threads", "2").Seconds
            );
        Console.WriteLine($"\nTwo threads reach {ratios.Median():P0} of the rate of two independent processes.");
    }

    private void Row(string name, string target, int rounds, Func<ToolRun> run)
    {
        (ToolRun Run, double L)[] runs =
        [
            .. Enumerable
                .Range(0, rounds)
                .Select(_ =>
                {
                    double before = r.SecondsPerFit("lavaan", 200);
                    return (run(), 0.5 * (before + r.SecondsPerFit("lavaan", 200)));
                }),
        ];
        Markdown.Row(
            name,
            $"{runs.Select(own => own.Run.Seconds).Median():F2}",
            $"{runs.Select(own => own.Run.Seconds / own.L).Median():N0}",
            target,
            $"{runs.Max(own => own.Run.Megabytes):F0}"
        );
    }

    private ToolRun Simulate(string tool, int repetitions, params string[] options) =>
        ToolRun.Of(
            tool,
            [
                "simulate",
                "main",
                "--out",
                Path.Combine(folder, $"sweep-{Interlocked.Increment(ref _sweeps)}"),
                "--reps",
                $"{repetitions}",
                .. options,
            ]
        );

    private string Save(string name, DataSet data)
    {
        string path = Path.Combine(folder, name);
        File.WriteAllLines(path, data.X.ToArray().Zip(data.Y.ToArray(), (x, y) => $"{x:F6},{y}").Prepend("x,y"));
        return path;
    }
}
