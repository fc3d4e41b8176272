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
            var options = new MatrixOptions { Execution = new() { Threads = 1 } };
            MatrixOptions withCovariance = options with { Covariance = true };
            Workloads.WarmUp(() => Seconds(data, withCovariance));
            static double Median(int runs, Func<double> time) => Enumerable.Range(0, runs).Select(_ => time()).Median();
            double ByTool(params string[] more) => ToolRun.Of(ToolOf(args), ["matrix", path, .. more]).Seconds;

            // lavcor.R prints its time alone, then with the covariance, and then its entries.
            (string Name, int PeerTime, string Target, Func<double> Time)[] cases =
            [
                ("robust matrix, one thread", 0, "30×", () => Median(21, () => Seconds(data, options))),
                ("with the covariance, one thread", 1, "100×", () => Median(21, () => Seconds(data, withCovariance))),
                ("the whole command", 0, "2×", () => Median(3, () => ByTool())),
                ("the command with 1,000 resamples", 0, "0.0667×", () => ByTool("--resamples", "1000")),
            ];
            (double[] Peer, double[] Ours)[] rounds =
            [
                .. Enumerable
                    .Range(0, 5)
                    .Select(_ => (RScript.Run("lavcor.R", path), Array.ConvertAll(cases, own => own.Time()))),
            ];
            Markdown.Header("2,800 rows, 27 ordinal columns and 1 continuous", "s", "lavCor, s", "speed", "target");
            foreach ((int i, (string name, int peerTime, string target, _)) in cases.Index())
            {
                Markdown.Row(
                    name,
                    $"{rounds.Select(round => round.Ours[i]).Median():G3}",
                    $"{rounds.Select(round => round.Peer[peerTime]).Median():G3}",
                    $"{rounds.Select(round => round.Peer[peerTime] / round.Ours[i]).Median():G3}×",
                    target
                );
            }

            double[] peer = rounds[0].Peer;
            CorrelationMatrix twoStep = MixedCorrelation.Fit(data, new() { Estimator = Estimator.TwoStep });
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
