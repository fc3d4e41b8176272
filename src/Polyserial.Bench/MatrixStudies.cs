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
        Markdown.Header(
            "mean estimate of ρ = 0.5",
            "robust polychoric",
            "ML polychoric",
            "robust polyserial",
            "robust Pearson",
            "gave up a level"
        );
        double[] five = [-1.5, -0.5, 0.5, 1.5];
        var four = new Questionnaire([.. Enumerable.Repeat(Math.Sqrt(0.5), 4)], [five, five, null, null]);
        foreach (int rows in (int[])[100, 200, 500, 1000])
        {
            CorrelationMatrix[] robust = [.. Fits(four, rows, Repetitions, new())],
                ml = [.. Fits(four, rows, Repetitions, new() { Estimator = CorrelationEstimator.MaximumLikelihood })];
            static string Mean(CorrelationMatrix[] fits, int first, int second) =>
                $"{fits.Average(fit => fit.GetPair(first, second).Rho):F3}";
            double unstable = robust.Average(fit => fit.Pairs[0].Status == FitStatus.UnstableThresholds ? 1.0 : 0);
            Markdown.Row(
                $"N = {rows:N0}",
                Mean(robust, 0, 1),
                Mean(ml, 0, 1),
                Mean(robust, 1, 2),
                Mean(robust, 2, 3),
                $"{unstable:0.0%}"
            );
        }
    }

    [BenchCommand("matrix-screen", "How many clean and careless rows screening at 0.001 leaves out.")]
    public static void Screening()
    {
        Markdown.Header("columns", "N", "missing", "careless", "clean rows left out", "careless rows left out");
        (Questionnaire mixed, Questionnaire inventory) = (Questionnaire.Mixed, Questionnaire.Inventory(27, 1));
        foreach (
            (Questionnaire model, int rows) in new[]
            {
                (mixed, 200),
                (mixed, 1000),
                (mixed with { Missing = 0.15 }, 1000),
                (inventory, 200),
                (inventory, 1000),
                (inventory with { Missing = 0.15 }, 1000),
                (inventory with { Careless = 0.05 }, 1000),
                (Questionnaire.Inventory(60, 0) with { Careless = 0.05 }, 1000),
            }
        )
        {
            (int repetitions, int careless) = (30_000 / rows, (int)Math.Ceiling(model.Careless * rows));
            int[] screened =
            [
                .. Fits(model, rows, repetitions, new() { Screen = 0.001 }).SelectMany(fit => fit.ScreenedRows),
            ];
            Markdown.Row(
                $"{model.Loadings.Length}",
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
