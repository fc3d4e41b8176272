using System.Globalization;
using Polyserial.Engine;
using Polyserial.Engine.Numerics;

namespace Polyserial.Bench;

/// <summary>Which bad rows screening finds, and how many clean ones it costs.</summary>
internal static class ScreeningStudy
{
    private const double BadShare = 0.05;

    private static readonly MatrixOptions Screened = new() { Screen = 0.001 };

    [BenchCommand("matrix-screen", "[CSV] What screening at 0.001 leaves out, in rows like those of a file of items.")]
    public static void Run(string[] args)
    {
        Questionnaire model = args is [string path] ? Like(path) : Questionnaire.Inventory(25, 0);
        const int Rows = 4000;
        const int Bad = (int)(BadShare * Rows);
        const int Samples = 10;
        var published = Estimator.Of(EstimatorKind.Robust, c: PolychoricOptions.UsualC);
        MatrixOptions before = Screened with { ScreenBy = RowSignal.Misfit, Estimator = published };
        Markdown.Header("5% of 4,000 rows", "found", "clean rows lost", "found by misfit alone");
        foreach (Habit habit in Enum.GetValues<Habit>())
        {
            Questionnaire spoiled = model with { Careless = BadShare, Habit = habit };
            int[] LeftOutBy(MatrixOptions options) => LeftOut(Samples, options, seed => spoiled.Data(Rows, seed));
            int[] rows = LeftOutBy(Screened);
            Markdown.Row(
                $"{habit}",
                $"{rows.Count(row => row < Bad) / (double)(Samples * Bad):0.0%}",
                $"{rows.Count(row => row >= Bad) / (double)(Samples * (Rows - Bad)):0.00%}",
                $"{LeftOutBy(before).Count(row => row < Bad) / (double)(Samples * Bad):0.0%}"
            );
        }

        Console.WriteLine();
        Markdown.Header("clean rows lost", "N = 200", "N = 1,000");
        foreach ((string name, Questionnaire clean) in CleanDesigns(model))
        {
            string Lost(int rows) =>
                $"{LeftOut(12_000 / rows, Screened, seed => clean.Data(rows, seed)).Length / 12_000.0:0.00%}";
            Markdown.Row(name, Lost(200), Lost(1000));
        }
    }

    [BenchCommand("matrix-screen-time", "The processor time of screening, by rows and columns.")]
    public static void Time()
    {
        Markdown.Header("items", "rows", "s", "ns a row and pair, with the simulated rows");
        MatrixOptions options = Screened with { Execution = new() { Threads = 1 } };
        Workloads.WarmUp(() => MixedCorrelation.Fit(Questionnaire.Inventory(25, 0).Data(1000, seed: 1), options));
        foreach ((int items, int rows) in new[] { (25, 4000), (25, 40_000), (25, 400_000), (100, 4000), (100, 40_000) })
        {
            MatrixData data = (Questionnaire.Inventory(items, 0) with { Careless = BadShare }).Data(rows, seed: 1);
            TimeSpan start = Environment.CpuUsage.TotalTime;
            int pairs = MixedCorrelation.Fit(data, options).Pairs.Count;
            double seconds = (Environment.CpuUsage.TotalTime - start).TotalSeconds;
            double each = 1e9 * seconds / (rows + Engine.Matrix.Screening.ScoredRows.Simulated) / pairs;
            Markdown.Row($"{items}", $"{rows:N0}", $"{seconds:F2}", $"{each:F0}");
        }
    }

    private static (string, Questionnaire)[] CleanDesigns(Questionnaire model) =>
        [
            ("the same items", model),
            ("15% missing", model with { Missing = 0.15 }),
            ("88% at the floor", model.CutAt(Questionnaire.Floor)),
            ("both", model.CutAt(Questionnaire.Floor) with { Missing = 0.15 }),
            ("12 related floor items", Questionnaire.Inventory(12, 0).CutAt(Questionnaire.Floor) with { Factors = 1 }),
            ("5 items and 3 continuous columns", Questionnaire.Mixed),
            ("60 items and 5 continuous columns", Questionnaire.Inventory(60, 5)),
        ];

    private static int[] LeftOut(int samples, MatrixOptions options, Func<int, MatrixData> data) =>
        [.. MatrixStudies.Fits(samples, data, options).SelectMany(fit => fit.ScreenedRows)];

    /// <summary>The two-step correlations and thresholds of a file of whole numbers from 1, under a header.</summary>
    public static Questionnaire Like(string path)
    {
        string[][] lines = [.. File.ReadLines(path).Skip(1).Select(line => line.Split(','))];
        int[][] items =
        [
            .. lines[0].Select((_, j) =>
                Array.ConvertAll(lines, line => int.TryParse(line[j], CultureInfo.InvariantCulture, out int n) ? n : 0)
            ),
        ];
        static double[] Cuts(int[] item) =>
            [
                .. Enumerable
                    .Range(1, item.Max() - 1)
                    .Select(level => Normal.Quantile(item.Where(n => n > 0).Average(n => n <= level ? 1.0 : 0))),
            ];

        CorrelationMatrix fit = MixedCorrelation.Fit(
            new(items.Select(item => MatrixColumn.Ordinal("", item, missingLevel: 0))),
            new() { Estimator = Estimator.TwoStep }
        );
        double[,] correlations = fit.GetRepaired() ?? fit.GetCorrelation();
        return new(new double[items.Length], Array.ConvertAll(items, Cuts)) { Correlations = correlations };
    }
}
