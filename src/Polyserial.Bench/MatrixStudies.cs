using System.Runtime.InteropServices;
using Polyserial.Bench.Peers;
using Polyserial.Engine;

namespace Polyserial.Bench;

/// <summary>Simulations of the matrix: its intervals, its bias, its screening, and lavaan's test on it.</summary>
internal static class MatrixStudies
{
    private static readonly CorrelationEstimator[] Estimators = Enum.GetValues<CorrelationEstimator>();

    [BenchCommand("matrix-coverage", "The entries' coverage at N = 1,000, and their bias in small samples.")]
    public static void CoverageAndBias()
    {
        const int Repetitions = 2000;
        Markdown.Header("N = 1,000", "missing", "coverage of the 28 entries", "mean");
        foreach (
            (CorrelationEstimator estimator, double missing) in Estimators.Select(e => (e, 0.0)).Append((default, 0.15))
        )
        {
            Questionnaire model = Questionnaire.Mixed with { Missing = missing };
            double[] covered =
            [
                .. Fits(model, 1000, Repetitions, new() { Estimator = estimator })
                    .SelectMany(matrix => matrix.Pairs)
                    .GroupBy(
                        pair => (pair.First, pair.Second),
                        pair =>
                            pair.Interval?.Lower <= model.TrueRho(pair) && model.TrueRho(pair) <= pair.Interval?.Upper,
                        (_, hits) => hits.Average(hit => hit ? 1.0 : 0)
                    ),
            ];
            Markdown.Row(
                $"{estimator}",
                $"{missing:0%}",
                $"{covered.Min():0.0%} to {covered.Max():0.0%}",
                $"{covered.Average():0.0%}"
            );
        }

        Console.WriteLine();
        Bias(Repetitions);
    }

    [BenchCommand("matrix-screen", "How many clean and careless rows screening at 0.001 leaves out.")]
    public static void Screening()
    {
        Markdown.Header("columns", "N", "missing", "careless", "clean rows left out", "careless rows left out");
        Questionnaire mixed = Questionnaire.Mixed;
        Questionnaire inventory = Questionnaire.Inventory(27, 1);
        foreach (
            (Questionnaire model, int rows) in new[]
            {
                (mixed, 200),
                (mixed, 1000),
                (mixed with { Missing = 0.15 }, 1000),
                (inventory, 200),
                (
                    inventory with
                    {
                        Thresholds =
                        [
                            .. inventory.Thresholds.Select(cuts => cuts is null ? null : Questionnaire.Skewed),
                        ],
                    },
                    200
                ),
                (inventory, 1000),
                (inventory with { Missing = 0.15 }, 1000),
                (inventory with { Careless = 0.05 }, 1000),
                (Questionnaire.Inventory(60, 0) with { Careless = 0.05 }, 1000),
            }
        )
        {
            int repetitions = 30_000 / rows;
            int careless = (int)Math.Ceiling(model.Careless * rows);
            int[] screened =
            [
                .. Fits(model, rows, repetitions, new() { Screen = 0.001 }).SelectMany(fit => fit.ScreenedRows),
            ];
            Markdown.Row(
                $"{model.Loadings.Length}{(model.Thresholds[0] == Questionnaire.Skewed ? ", skewed" : "")}",
                $"{rows:N0}",
                $"{model.Missing:0%}",
                $"{model.Careless:0%}",
                $"{screened.Count(row => row >= careless) / (double)(repetitions * (rows - careless)):0.00%}",
                careless == 0 ? "" : $"{screened.Count(row => row < careless) / (double)(repetitions * careless):0%}"
            );
        }
    }

    [BenchCommand(
        "matrix-lavaan",
        "How often lavaan's scaled test rejects a true factor model at N = 1,000 (needs R)."
    )]
    public static void ScaledTest()
    {
        Markdown.Header("N = 1,000", "missing", "samples", "rejected at 5%");
        foreach (double missing in (double[])[0, 0.15])
        {
            MatrixSpeed.WithFile(path =>
            {
                using (FileStream file = File.Create(path))
                {
                    foreach (
                        CorrelationMatrix fit in Fits(
                            Questionnaire.Mixed with
                            {
                                Missing = missing,
                            },
                            1000,
                            600,
                            new() { Covariance = true }
                        )
                    )
                    {
                        double[] numbers =
                        [
                            .. fit.GetCorrelation().Cast<double>(),
                            .. fit.GetLavaanCovariance().Cast<double>(),
                            .. fit.GetLavaanWeights(),
                        ];
                        file.Write(MemoryMarshal.AsBytes(numbers.AsSpan()));
                    }
                }

                double[] counts = RScript.Run("scaled_test.R", path, "8", "1000");
                Markdown.Row("robust", $"{missing:0%}", $"{counts[1]}", $"{counts[0] / counts[1]:0.0%}");
            });
        }
    }

    private static void Bias(int repetitions)
    {
        Markdown.Header("levels", "N", "true ρ", "robust: mean", "coverage", "ML: mean", "coverage");
        double[] five = [-1.5, -0.5, 0.5, 1.5],
            eleven = [.. Enumerable.Range(0, 10).Select(k => (0.45 * k) - 2.025)];
        (string, double[]?, int, double)[] cases =
        [
            ("5", five, 100, 0.5),
            ("5", five, 200, 0.5),
            ("5", five, 500, 0.5),
            ("5", five, 1000, 0.5),
            ("6, skewed", Questionnaire.Skewed, 200, 0),
            ("6, skewed", Questionnaire.Skewed, 1000, 0),
            ("11", eleven, 200, 0.3),
            ("11", eleven, 1000, 0.3),
            ("continuous", null, 100, 0.5),
        ];
        foreach ((string name, double[]? cuts, int rows, double rho) in cases)
        {
            var model = new Questionnaire([Math.Sqrt(rho), Math.Sqrt(rho)], [cuts, cuts]);
            string[] Figures(CorrelationEstimator estimator)
            {
                PairFit[] pairs =
                [
                    .. Fits(model, rows, repetitions, new() { Estimator = estimator }).Select(fit => fit.Pairs[0]),
                ];
                double covered = pairs.Average(pair =>
                    pair.Interval?.Lower <= rho && rho <= pair.Interval?.Upper ? 1.0 : 0
                );
                return [$"{pairs.Average(pair => pair.Rho):F3}", $"{covered:0%}"];
            }

            Markdown.Row([
                name,
                $"{rows:N0}",
                $"{rho}",
                .. Figures(CorrelationEstimator.Robust),
                .. Figures(CorrelationEstimator.MaximumLikelihood),
            ]);
        }
    }

    private static ParallelQuery<CorrelationMatrix> Fits(
        Questionnaire model,
        int rows,
        int repetitions,
        MatrixOptions options
    ) =>
        ParallelEnumerable
            .Range(0, repetitions)
            .AsOrdered()
            .Select(seed =>
                MixedCorrelation.Fit(model.Data(rows, seed), options with { Execution = new() { Threads = 1 } })
            );
}
