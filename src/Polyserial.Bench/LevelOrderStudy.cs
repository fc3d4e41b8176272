using Polyserial.Engine;

namespace Polyserial.Bench;

/// <summary>How often the check of the levels' order speaks, where nothing is wrong and where something is.</summary>
internal static class LevelOrderStudy
{
    private const string Code = "level_out_of_order";
    private const int Repetitions = 300;

    [BenchCommand("level-order", "How many clean and faulty columns get level_out_of_order.")]
    public static void Rates()
    {
        Markdown.Header("columns", "N", "clean matrices", "clean `fit`s", "3% code", "10% code", "two levels swapped");
        (string Name, Questionnaire Model)[] models =
        [
            ("8 mixed", Questionnaire.Mixed),
            ("26, 15% missing", Questionnaire.Inventory(25, 1) with { Missing = 0.15 }),
            ("26, 5% careless rows", Questionnaire.Inventory(25, 1) with { Careless = 0.05 }),
            ("12 at a floor", new Questionnaire([.. Enumerable.Repeat(0.7, 12)], []).CutAt(Questionnaire.Floor)),
            ("26 unrelated", Questionnaire.Inventory(25, 1) with { Loadings = new double[26] }),
        ];
        foreach ((string name, Questionnaire model) in models)
        {
            foreach (int rows in (int[])[100, 500, 2000])
            {
                double[][][] samples = [.. Enumerable.Range(0, Repetitions).Select(seed => model.Draw(rows, seed))];
                int top = model.Thresholds[0]!.Length + 1;
                string Found(Func<double, int, double> spoil)
                {
                    double[][] Spoiled(double[][] columns) => [[.. columns[0].Select(spoil)], .. columns[1..]];
                    return $"{samples[..50].Average(own => Named(model, Spoiled(own)).Contains(0) ? 1.0 : 0):0%}";
                }

                Markdown.Row(
                    name,
                    $"{rows:N0}",
                    $"{samples.Average(columns => Named(model, columns).Count > 0 ? 1.0 : 0):0.0%}",
                    $"{samples.Average(columns => WarnsInFit(columns[^1], columns[0]) ? 1.0 : 0):0.0%}",
                    Found((level, row) => row % 33 == 0 ? top + 1 : level),
                    Found((level, row) => row % 10 == 0 ? top + 1 : level),
                    Found((level, _) => level is 2 or 4 ? 6 - level : level)
                );
            }
        }
    }

    private static IReadOnlyList<int> Named(Questionnaire model, double[][] columns) =>
        MixedCorrelation
            .Fit(model.DataOf(columns), new() { Estimator = Estimator.TwoStep, Execution = new() { Threads = 1 } })
            .Warnings.FirstOrDefault(warning => warning.Code == Code)
            ?.Columns ?? [];

    private static bool WarnsInFit(double[] x, double[] y)
    {
        var data = new DataSet(x, Array.ConvertAll(y, level => level > 0 ? (int)level : 0)) { MissingLevel = 0 };
        FitResult fit = PolyserialCorrelation.Fit(data, Estimator.Robust(Estimator.UsualAlpha));
        return fit.CodedWarnings.Any(warning => warning.Code == Code);
    }
}
