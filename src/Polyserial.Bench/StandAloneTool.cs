using Polyserial.Bench.Peers;

namespace Polyserial.Bench;

/// <summary>The stand-alone tool against the installed .NET tool and against lavaan, by the clock.</summary>
internal static class StandAloneTool
{
    [BenchCommand("stand-alone", "TOOL DOTNET_TOOL The release's tool against the .NET tool and lavCor (needs R).")]
    public static void Run(string[] args)
    {
        if (args is not [string own, string dotnet])
        {
            throw new ArgumentException("Give the stand-alone tool, and then the installed .NET tool.");
        }

        void Compare(string name, int rounds, Func<string, ToolRun> run) =>
            Timing.InTurn(rounds, () => run(dotnet).Seconds, () => run(own).Seconds).Print(name, "s");

        Workloads.InScratchFolder(scratch =>
        {
            string questionnaire = Path.Combine(AppContext.BaseDirectory, "questionnaire.csv");
            string sample = Workloads.Clean(500, 1)[0].SaveAs(Path.Combine(scratch, "sample.csv"));
            Markdown.Header("all cores", "rival", "stand-alone", "times as fast");
            Compare("`fit` on the example survey", 15, tool => ToolRun.Of(tool, "fit", ToolRun.Example));
            Compare("`matrix` on the example questionnaire", 15, tool => ToolRun.Of(tool, "matrix", questionnaire));
            Compare("`bootstrap`, 100,000 resamples", 3, tool => ToolRun.Bootstrap(tool, sample));
            Compare("`simulate main` (300,000 fits)", 3, tool => ToolRun.Simulate(tool, scratch, 5000));

            string inventory = Path.Combine(scratch, "inventory.csv");
            Questionnaire.Inventory(items: 27, continuous: 1).WriteCsv(inventory, 2800, seed: 1);
            double Matrix() =>
                Enumerable.Range(0, 9).Select(_ => ToolRun.Of(own, "matrix", inventory).Seconds).Median();
            Timing
                .InTurn(3, () => RScript.Run("lavcor.R", inventory)[0], Matrix)
                .Print("`matrix` on 2,800 rows of 28 columns, against `lavCor`", "s");
        });
    }
}
