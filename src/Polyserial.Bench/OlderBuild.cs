namespace Polyserial.Bench;

/// <summary>
/// This build against an older one, timed in turn. Each ratio is the median of the rounds' ratios, so a machine whose
/// speed drifts does not tilt it.
/// </summary>
internal static class OlderBuild
{
    private const string ToolName = "Polyserial.Cli";

    [BenchCommand("compare", "OLD [NEW] This checkout, or NEW, against a built checkout or a published tool's folder.")]
    public static void Run(string[] args)
    {
        if (args.Length is not (1 or 2))
        {
            throw new ArgumentException(
                "Give the older build's folder. tools/compare_speed.sh builds one from a commit."
            );
        }

        string old = ToolFolder(args[0]),
            own = ToolFolder(args.Length > 1 ? args[1] : Path.Combine(AppContext.BaseDirectory, "../../../../.."));
        LibraryTimer before = new(old);
        LibraryTimer now = new(own);
        Markdown.Header("in turn", "older", "times as fast", "in single precision");
        Library("one robust fit in a batch, N = 500", 101, before.Fits(500), now.Fits(500));
        Library("the same at N = 50", 101, before.Fits(50), now.Fits(50));
        Library("one fit of the main preset", 11, before.MainPreset(), now.MainPreset(), now.MainPreset(single: true));
        Library("one resample", 21, before.Resamples(), now.Resamples(), now.Resamples(single: true));
        Workloads.InScratchFolder(scratch =>
            TimeTools(Path.Combine(old, ToolName), Path.Combine(own, ToolName), scratch)
        );
    }

    private static void TimeTools(string old, string own, string scratch)
    {
        void Tools(string name, int rounds, Func<string, string[], ToolRun> run) =>
            Row(name, rounds, seconds => $"{seconds:G3} s",
                () => run(old, []).Seconds,
                () => run(own, []).Seconds,
                () => run(own, ["--precision", "single"]).Seconds);

        string sample = Workloads.Clean(500, 1)[0].SaveAs(Path.Combine(scratch, "sample.csv"));
        Tools("`simulate main`, all cores", 3, (tool, options) => ToolRun.Simulate(tool, scratch, 5000, options));
        Tools("`bootstrap`, 100,000 resamples", 5, (tool, options) => ToolRun.Bootstrap(tool, sample, options));
        Row("`fit` on the example survey, one core", 7, seconds => $"{seconds:G3} s",
            () => ToolRun.ExampleOnOneCore(old).Seconds,
            () => ToolRun.ExampleOnOneCore(own).Seconds);
    }

    private static string ToolFolder(string path)
    {
        string built = Path.Combine(path, "src", ToolName, "bin", "Release", "net10.0");
        return Array.Find([path, built], folder => File.Exists(Path.Combine(folder, ToolName + ".dll"))) is { } found
            ? Path.GetFullPath(found)
            : throw new ArgumentException(
                $"'{Path.GetFullPath(path)}' holds no built tool. Run dotnet build -c Release there."
            );
    }

    private static void Library(string name, int rounds, params Func<double>[] rivals)
    {
        Workloads.WarmUp(() => Array.ForEach(rivals, rival => rival()));
        Row(name + ", one thread", rounds, seconds => $"{1e6 * seconds:G3} µs", rivals);
    }

    /// <summary>The first rival is the older build.</summary>
    private static void Row(string name, int rounds, Func<double, string> show, params Func<double>[] rivals)
    {
        double[][] times = [.. Enumerable.Range(0, rounds).Select(_ => Array.ConvertAll(rivals, rival => rival()))];
        string Ratio(int i) => i < rivals.Length ? $"{times.Select(round => round[0] / round[i]).Median():F2}" : "";
        Markdown.Row(name, show(times.Select(round => round[0]).Median()), Ratio(1), Ratio(2));
    }
}
