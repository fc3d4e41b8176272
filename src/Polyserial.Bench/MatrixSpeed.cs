using System.Diagnostics;
using Polyserial.Bench.Peers;
using Polyserial.Engine;

namespace Polyserial.Bench;

/// <summary>The matrix's speed against lavaan's <c>lavCor</c>, and its memory on a large file.</summary>
internal static class MatrixSpeed
{
    private const int Rows = 2800;

    [BenchCommand("matrix", "[TOOL] The matrix of 28 columns against lavCor, in-process and by the tool (needs R).")]
    public static void AgainstLavCor(string[] args) =>
        WithFile(path =>
        {
            var model = Questionnaire.Inventory(items: 27, continuous: 1);
            model.WriteCsv(path, Rows, seed: 1);
            MatrixData data = model.Data(Rows, seed: 1);
            double[] peer = RScript.Run("lavcor.R", path);
            var options = new MatrixOptions { Execution = new() { Threads = 1 } };
            double InProcess(MatrixOptions chosen)
            {
                Workloads.WarmUp(() => Seconds(data, chosen));
                return Enumerable.Range(0, 21).Select(_ => Seconds(data, chosen)).Median();
            }

            double ByTool(int runs, params string[] more) =>
                Enumerable
                    .Range(0, runs)
                    .Select(_ => ToolRun.Of(ToolOf(args), ["matrix", path, .. more]).Seconds)
                    .Median();

            void Row(string name, double ours, double theirs, string target) =>
                Markdown.Row(name, $"{ours:G3}", $"{theirs:G3}", $"{theirs / ours:G3}×", target);

            Markdown.Header("2,800 rows, 27 ordinal columns and 1 continuous", "s", "lavCor, s", "speed", "target");
            Row("robust matrix, one thread", InProcess(options), peer[0], "30×");
            Row("with the covariance, one thread", InProcess(options with { Covariance = true }), peer[1], "100×");
            Row("the whole command", ByTool(9), peer[0], "2×");
            Row("the command with 1,000 resamples", ByTool(1, "--resamples", "1000"), peer[0], "0.0667×");
            CorrelationMatrix twoStep = MixedCorrelation.Fit(data, new() { Estimator = CorrelationEstimator.TwoStep });
            double gap = twoStep.Pairs.Select((pair, i) => Math.Abs(pair.Rho!.Value - peer[2 + i])).Max();
            Console.WriteLine($"\nTwo-step entries are within {gap:0.0e0} of lavCor's.");
        });

    [BenchCommand("matrix-large", "[TOOL [CONTINUOUS]] The tool on 300 columns × 100,000 rows, 10 of them continuous.")]
    public static void Large(string[] args) =>
        WithFile(path =>
        {
            int continuous = args is [_, string count] ? int.Parse(count, null) : 10;
            (Questionnaire.Inventory(300 - continuous, continuous) with { Missing = 0.02 }).WriteCsv(
                path,
                100_000,
                seed: 1
            );
            ToolRun run = ToolRun.Of(ToolOf(args), "matrix", path, "--format", "json");
            Markdown.Header("100,000 rows", "s", "peak MB", "target");
            Markdown.Row(
                $"{300 - continuous} ordinal and {continuous} continuous columns",
                $"{run.Seconds:F1}",
                $"{run.Megabytes:F0}",
                "1,000 MB"
            );
        });

    /// <summary>Gives the work the path of a file that is deleted afterwards.</summary>
    public static void WithFile(Action<string> work)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("polyserial-bench-");
        try
        {
            work(Path.Combine(folder.FullName, "data.csv"));
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static string ToolOf(string[] args) => args is [string tool, ..] ? tool : "polyserial";

    private static double Seconds(MatrixData data, MatrixOptions options)
    {
        long start = Stopwatch.GetTimestamp();
        MixedCorrelation.Fit(data, options);
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }
}
