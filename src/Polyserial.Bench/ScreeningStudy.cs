using System.Globalization;
using Polyserial.Engine;
using Polyserial.Engine.Numerics;

namespace Polyserial.Bench;

/// <summary>Which bad rows screening finds, and how many clean ones it costs.</summary>
internal static class ScreeningStudy
{
    private const double BadShare = 0.05;

    private static readonly MatrixOptions Screened = new() { Screen = 0.001 };

    /// <summary>Ways to spoil a row of items with so many levels.</summary>
    public static IReadOnlyList<(string Name, Action<double[], int, RandomSource> Spoil)> Habits { get; } =
    [
        ("answer evenly at random", (row, levels, random) => Fill(row, 0, () => 1 + random.NextIndex(levels))),
        ("give one answer throughout", (row, levels, random) => Repeat(row, 0, levels, 0, random)),
        ("the same, one in five off by a level", (row, levels, random) => Repeat(row, 0, levels, 0.2, random)),
        ("give one answer from half-way on", (row, levels, random) => Repeat(row, row.Length / 2, levels, 0, random)),
    ];

    [BenchCommand("matrix-screen", "[CSV] What screening at 0.001 leaves out, in rows like those of a file of items.")]
    public static void Run(string[] args)
    {
        Questionnaire model = args is [string path] ? Like(path) : Questionnaire.Inventory(25, 0);
        const int Rows = 4000;
        const int Bad = (int)(BadShare * Rows);
        const int Samples = 10;
        MatrixOptions before = Screened with { ScreenBy = RowSignal.Misfit, C = PolychoricOptions.UsualC };
        Markdown.Header("5% of 4,000 rows", "found", "clean rows lost", "found by misfit alone");
        foreach ((string name, var spoil) in Habits)
        {
            int[] LeftOutBy(MatrixOptions options) =>
                LeftOut(Samples, options, seed => model.DataOf(Spoiled(model, Rows, Bad, spoil, seed)));
            int[] rows = LeftOutBy(Screened);
            Markdown.Row(
                name,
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

    /// <summary>A sample whose first rows have a habit. What is missing stays so.</summary>
    public static double[][] Spoiled(
        Questionnaire model,
        int rows,
        int bad,
        Action<double[], int, RandomSource> spoil,
        int seed
    )
    {
        double[][] columns = model.Draw(rows, seed);
        var random = new RandomSource(seed, 1, 1);
        for (int row = 0; row < bad; row++)
        {
            double[] answers = Array.ConvertAll(columns, column => column[row]);
            spoil(answers, model.Thresholds[0]!.Length + 1, random);
            for (int j = 0; j < columns.Length; j++)
            {
                columns[j][row] = double.IsNaN(columns[j][row]) ? double.NaN : answers[j];
            }
        }

        return columns;
    }

    private static (string, Questionnaire)[] CleanDesigns(Questionnaire model) =>
        [
            ("the same items", model),
            ("15% missing", model with { Missing = 0.15 }),
            ("88% at the floor", model.CutAt(Questionnaire.Floor)),
            ("both", model.CutAt(Questionnaire.Floor) with { Missing = 0.15 }),
            ("12 items of one factor at the floor", new([.. Enumerable.Repeat(0.7, 12)], [.. Enumerable.Repeat(Questionnaire.Floor, 12)])),
            ("5 items and 3 continuous columns", Questionnaire.Mixed),
            ("60 items and 5 continuous columns", Questionnaire.Inventory(60, 5)),
        ];

    private static int[] LeftOut(int samples, MatrixOptions options, Func<int, MatrixData> data) =>
        [.. MatrixStudies.Fits(samples, data, options).SelectMany(fit => fit.ScreenedRows)];

    private static void Fill(double[] row, int from, Func<double> answer)
    {
        for (int j = from; j < row.Length; j++)
        {
            row[j] = answer();
        }
    }

    private static void Repeat(double[] row, int from, int levels, double slips, RandomSource random)
    {
        int level = 1 + random.NextIndex(levels);
        int Slip() => level == 1 || (level < levels && random.NextUniform() < 0.5) ? level + 1 : level - 1;
        Fill(row, from, () => random.NextUniform() < slips ? Slip() : level);
    }

    /// <summary>The two-step correlations and thresholds of a file of whole numbers from 1, under a header.</summary>
    private static Questionnaire Like(string path)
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
            new() { Estimator = CorrelationEstimator.TwoStep }
        );
        var factor = new Cholesky();
        factor.Factor([.. (fit.GetRepaired() ?? fit.GetCorrelation()).Cast<double>()], items.Length, items.Length);
        return new(new double[items.Length], Array.ConvertAll(items, Cuts)) { Correlations = factor };
    }
}
