using Polyserial.Engine;
using Polyserial.Engine.Simulation;

namespace Polyserial.Bench;

/// <summary>The simulations behind the error rates that the docs state.</summary>
internal static class Studies
{
    private static readonly Estimator[] Estimators = [Estimator.MaximumLikelihood, Estimator.Robust(0.5)];
    private static readonly int[] Sizes = [200, 500];

    /// <summary>A withheld interval counts as a miss.</summary>
    [BenchCommand("coverage", "The bootstrap intervals' coverage, by simulation.")]
    public static void Coverage()
    {
        Markdown.Header("N", "α", "percentile", "basic", "BCa", "studentised");
        foreach (int n in Sizes)
        {
            Interval?[][][] intervals =
            [
                .. Bootstrap
                    .RunMany(Workloads.Clean(n, 4000), Estimators, new() { Resamples = 1999, Seed = 1 })
                    .Select(results =>
                        results
                            .Select(result =>
                                new[]
                                {
                                    result.Rho?.Percentile,
                                    result.Rho?.Basic,
                                    result.Rho?.Bca,
                                    result.Rho?.Studentized,
                                }
                            )
                            .ToArray()
                    ),
            ];
            foreach ((int e, Estimator estimator) in Estimators.Index())
            {
                Markdown.Row([
                    $"{n}",
                    $"{estimator.Alpha}",
                    .. Enumerable
                        .Range(0, 4)
                        .Select(kind => Share(intervals, own => own[e][kind] is { Lower: <= 0.5, Upper: >= 0.5 })),
                ]);
            }
        }
    }

    [BenchCommand("normality", "The normality test's size and power, by simulation.")]
    public static void Normality()
    {
        const string Skewed = "rho = 0.7\nthresholds = [0, 1, 1.5, 2]";
        (string Name, string Keys)[] cases =
        [
            ("normal, main design", ""),
            ("normal, copula design", Skewed),
            ("normal, two levels", "thresholds = [0.5]"),
            ("Clayton", Skewed + "\ndistribution = 'clayton'"),
            ("Gumbel", Skewed + "\ndistribution = 'gumbel'"),
        ];
        Markdown.Header([
            "rejected at 5%",
            .. Sizes.SelectMany(n => Estimators.Select(estimator => $"N = {n}, α = {estimator.Alpha}")),
        ]);
        foreach ((string name, string keys) in cases)
        {
            Markdown.Row([name, .. Sizes.SelectMany(n => Rejections(Workloads.Design($"n = {n}", keys)))]);
        }
    }

    private static IEnumerable<string> Rejections(SimulationDesign design)
    {
        DataSet[] sets = design.Draw(10_000);
        (DataSet Data, IReadOnlyList<FitResult> Fits)[] fitted =
        [
            .. sets.Zip(PolyserialCorrelation.FitMany(sets, Estimators)),
        ];
        return Estimators.Select(
            (_, e) => Share(fitted, own => NormalityTest.Run(own.Data, own.Fits[e])?.PValue < 0.05)
        );
    }

    public static string Share<T>(T[] items, Func<T, bool> holds) => $"{100.0 * items.Count(holds) / items.Length:F1}%";
}
