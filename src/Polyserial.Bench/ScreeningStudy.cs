using System.Globalization;
using MathNet.Numerics.LinearAlgebra;
using Polyserial.Engine;
using Polyserial.Engine.Numerics;
using ChiSquared = MathNet.Numerics.Distributions.ChiSquared;

namespace Polyserial.Bench;

/// <summary>Which bad rows screening finds, and how many clean ones it costs.</summary>
internal static class ScreeningStudy
{
    private const double BadShare = 0.05;
    private const int None = int.MinValue;

    private static readonly MatrixOptions Screened = new() { Screen = 0.001 };

    [BenchCommand("matrix-screen", "[CSV] What screening at 0.001 leaves out, in rows like those of a file of items.")]
    public static void Run(string[] args)
    {
        Questionnaire model = args is [string path] ? Like(ReadItems(path)) : Questionnaire.Inventory(25, 0);
        const int Rows = 4000;
        const int Bad = (int)(BadShare * Rows);
        const int Samples = 10;
        Markdown.Header("5% of 4,000 rows", "found", "clean rows lost");
        foreach (Habit habit in Enum.GetValues<Habit>())
        {
            Questionnaire spoiled = model with { Careless = BadShare, Habit = habit };
            int[] rows = LeftOut(Samples, Screened, seed => spoiled.Data(Rows, seed));
            Markdown.Row(
                $"{habit}",
                $"{rows.Count(row => row < Bad) / (double)(Samples * Bad):0.0%}",
                $"{rows.Count(row => row >= Bad) / (double)(Samples * (Rows - Bad)):0.00%}"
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

    [BenchCommand("screen-real", "CSV... What screening does with real items. A column `careless` is a label.")]
    public static void Real(string[] paths)
    {
        Markdown.Header("file", "bad rows", "found", "others lost", "by Mahalanobis", "RMSE: ML, robust, screened");
        foreach (string path in paths)
        {
            int[][] columns = ReadItems(path);
            string name = Path.GetFileName(path);
            if (File.ReadLines(path).First().StartsWith("careless,", StringComparison.Ordinal))
            {
                Compare(name, [(columns[1..], Array.ConvertAll(columns[0], label => label == 1))]);
                continue;
            }

            Compare(name, [(columns, new bool[columns[0].Length])]);
            Compare($"{name} and random rows", [.. Enumerable.Range(0, 10).Select(seed => Spoil(columns, seed))]);
        }
    }

    /// <summary>The error of each matrix is its distance from the same estimator's on the good rows alone.</summary>
    private static void Compare(string name, (int[][] Items, bool[] IsBad)[] tables)
    {
        MatrixOptions[] methods = [new() { Estimator = Estimator.MaximumLikelihood }, new(), Screened];
        double[] squares = new double[methods.Length];
        List<bool> screened = [], distant = [];
        foreach ((int[][] items, bool[] isBad) in tables)
        {
            MatrixData good = DataOf([.. items.Select(item => item.Where((_, row) => !isBad[row]).ToArray())]);
            foreach ((int i, MatrixOptions method) in methods.Index())
            {
                CorrelationMatrix fit = MixedCorrelation.Fit(DataOf(items), method);
                CorrelationMatrix aim = MixedCorrelation.Fit(good, method with { Screen = null });
                squares[i] += fit.Pairs.Zip(aim.Pairs, (a, b) => (a.Rho - b.Rho) * (a.Rho - b.Rho)).Average() ?? 0;
                screened.AddRange(fit.ScreenedRows.Select(row => isBad[row]));
            }

            distant.AddRange(Distant(items).Select(row => isBad[row]));
        }

        double bad = tables.Sum(table => table.IsBad.Count(isBad => isBad));
        double others = tables.Sum(table => table.IsBad.Length) - bad;
        string Found(List<bool> rows) => bad == 0 ? "" : $"{rows.Count(isBad => isBad) / bad:0%}";
        string Lost(List<bool> rows) => $"{rows.Count(isBad => !isBad) / others:0.0%}";
        string errors = string.Join(", ", squares.Select(sum => $"{Math.Sqrt(sum / tables.Length):F3}"));
        string share = $"{bad / (bad + others):0%}";
        Markdown.Row(name, share, Found(screened), Lost(screened), $"{Found(distant)} {Lost(distant)}", errors);
    }

    /// <summary>The rows beyond χ²'s 0.999 point. A missing value is taken as its item's mean.</summary>
    private static IEnumerable<int> Distant(int[][] items)
    {
        double[] means = Array.ConvertAll(items, item => item.Where(value => value != None).Average());
        Matrix<double> centred = Matrix<double>.Build.Dense(items[0].Length, items.Length, (row, j) =>
            items[j][row] == None ? 0 : items[j][row] - means[j]
        );
        Matrix<double> covariance = centred.TransposeThisAndMultiply(centred) / (centred.RowCount - 1);
        Vector<double> distances = (centred * covariance.Inverse()).PointwiseMultiply(centred).RowSums();
        double limit = ChiSquared.InvCDF(items.Length, 0.999);
        return Enumerable.Range(0, distances.Count).Where(row => distances[row] > limit);
    }

    private static (int[][], bool[]) Spoil(int[][] items, int seed)
    {
        var random = new RandomSource(seed, 0, 0);
        int rows = items[0].Length;
        int added = (int)(rows * BadShare / (1 - BadShare));
        int[] Longer(int[] item)
        {
            int[] levels = [.. item.Where(value => value != None).Distinct().Order()];
            return [.. item, .. Enumerable.Range(0, added).Select(_ => levels[random.NextIndex(levels.Length)])];
        }

        return (Array.ConvertAll(items, Longer), [.. Enumerable.Range(0, rows + added).Select(row => row >= rows)]);
    }

    private static (string, Questionnaire)[] CleanDesigns(Questionnaire model) =>
        [
            ("the same items", model),
            ("15% missing", model with { Missing = 0.15 }),
            ("88% at the floor", model.CutAt(Questionnaire.Floor)),
            ("both", model.CutAt(Questionnaire.Floor) with { Missing = 0.15 }),
            ("12 related floor items", Questionnaire.Inventory(12, 0).CutAt(Questionnaire.Floor) with { Factors = 1 }),
            ("6 related items", Questionnaire.Inventory(6, 0) with { Factors = 1 }),
            ("5 items and 3 continuous columns", Questionnaire.Mixed),
            ("60 items and 5 continuous columns", Questionnaire.Inventory(60, 5)),
        ];

    private static int[] LeftOut(int samples, MatrixOptions options, Func<int, MatrixData> data) =>
        [.. MatrixStudies.Fits(samples, data, options).SelectMany(fit => fit.ScreenedRows)];

    /// <summary>The columns of a file of whole numbers under a header.</summary>
    private static int[][] ReadItems(string path)
    {
        static int Read(string cell) => int.TryParse(cell, CultureInfo.InvariantCulture, out int n) ? n : None;
        string[][] lines = [.. File.ReadLines(path).Skip(1).Select(line => line.Split(','))];
        return [.. lines[0].Select((_, j) => Array.ConvertAll(lines, line => Read(line[j])))];
    }

    private static MatrixData DataOf(int[][] items) =>
        new(items.Select((item, j) => MatrixColumn.Ordinal($"y{j + 1}", item, missingLevel: None)));

    /// <summary>The two-step correlations and thresholds of items whose levels count from 1.</summary>
    private static Questionnaire Like(int[][] items)
    {
        static double[] Cuts(int[] item) =>
            [
                .. Enumerable
                    .Range(1, item.Max() - 1)
                    .Select(level => Normal.Quantile(item.Where(n => n > 0).Average(n => n <= level ? 1.0 : 0))),
            ];

        CorrelationMatrix fit = MixedCorrelation.Fit(DataOf(items), new() { Estimator = Estimator.TwoStep });
        double[,] correlations = fit.GetRepaired() ?? fit.GetCorrelation();
        return new(new double[items.Length], Array.ConvertAll(items, Cuts)) { Correlations = correlations };
    }
}
