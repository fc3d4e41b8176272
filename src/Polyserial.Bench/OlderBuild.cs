namespace Polyserial.Bench;

/// <summary>This build against an older one.</summary>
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
        LibraryTimer oldLibrary = new(old);
        LibraryTimer ownLibrary = new(own);
        Markdown.Header("in turn", "older", "this", "times as fast");
        Fits(oldLibrary.Fits(500), ownLibrary.Fits(500)).Print("one robust fit in a batch, N = 500, one thread", "µs");
        Fits(oldLibrary.Fits(50), ownLibrary.Fits(50)).Print("the same at N = 50", "µs");
        Fits(oldLibrary.Resamples(), ownLibrary.Resamples(), 41).Print("one resample of a bootstrap, one thread", "µs");
        Workloads.InScratchFolder(scratch =>
            TimeTools(Path.Combine(old, ToolName), Path.Combine(own, ToolName), scratch)
        );
        double lone = Fits(ownLibrary.Fits(500, oneByOne: true), ownLibrary.Fits(500)).Ratio;
        Console.WriteLine($"\nA single library call takes {lone:F2} times a fit in a batch with the same options.");
    }

    private static void TimeTools(string old, string own, string scratch)
    {
        Timing Tools(int rounds, Func<string, ToolRun> run) =>
            Timing.InTurn(rounds, () => run(old).Seconds, () => run(own).Seconds);

        string sample = Workloads.Clean(500, 1)[0].SaveAs(Path.Combine(scratch, "sample.csv"));
        Tools(5, tool => ToolRun.Simulate(tool, scratch, 5000)).Print("`simulate main` (300,000 fits), all cores", "s");
        Tools(9, tool => ToolRun.Bootstrap(tool, sample)).Print("`bootstrap`, 100,000 resamples, all cores", "s");
        Tools(15, ToolRun.ExampleOnOneCore).Print("`fit` on the example survey, one core", "s");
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

    private static Timing Fits(Func<double> first, Func<double> second, int rounds = 201)
    {
        Workloads.WarmUp(() => Timing.InTurn(1, first, second));
        return Timing.InTurn(rounds, () => 1e6 * first(), () => 1e6 * second());
    }
}
