using Polyserial.Engine;
using Polyserial.Engine.Simulation;
using static Polyserial.Bench.Studies;

namespace Polyserial.Bench;

/// <summary>The simulations behind what the docs say of the warnings, the default interval and the tests.</summary>
internal static class TrustStudies
{
    private const int Samples = 4000;

    private static readonly Estimator[] Estimators =
    [
        Estimator.MaximumLikelihood,
        Estimator.Robust(0.5),
        Estimator.Robust(1),
        Estimator.TwoStep,
    ];

    private static readonly string[] Names = ["ML", "α = 0.5", "α = 1", "two-step"];

    [BenchCommand("warnings", "How often fits are warned of, and the size of the test of robust minus ML.")]
    public static void Warnings()
    {
        static bool? Any(FitResult fit) => fit.CodedWarnings.Count > 0;
        static bool? Skewed(FitResult fit) => fit.CodedWarnings.Any(warning => warning.Code == "skewed_x");
        static bool HasNoRareLevel(DataSet set) => set.Y.ToArray().CountBy(y => y).All(level => level.Value >= 5);
        static DataSet[] Draw(params string[] keys) =>
            [.. Workloads.Design(keys).Draw(2 * Samples).Where(HasNoRareLevel).Take(Samples)];

        Markdown.Header(["share of fits", .. Names]);
        Rates("any warning: clean, N = 100", Draw("n = 100"), Any);
        Rates("any warning: clean, N = 100, ρ = 0, two levels", Draw("n = 100", "rho = 0", "thresholds = [0.5]"), Any);
        Rates("any warning: clean, N = 100, ρ = 0.8", Draw("n = 100", "rho = 0.8"), Any);
        Rates("any warning: clean, N = 500", Draw("n = 500"), Any);
        Rates(
            "any warning: clean, N = 500, x rounded to half an SD",
            Map(Draw("n = 500"), x => Math.Round(2 * x)),
            Any
        );
        Rates("skewed: lognormal x, N = 300", Map(Draw("n = 300"), Math.Exp), Skewed);
        SimulationDesign main = SimulationDesign.Preset("main");
        foreach (SimulationCondition condition in main.Conditions.Where(own => own.Epsilon is 0.05 or 0.1))
        {
            DataSet[] sets = [.. Enumerable.Range(0, Samples).Select(i => main.Draw(condition.Index, i))];
            Rates($"skewed: the paper's design, ε = {condition.Epsilon}", sets, Skewed);
        }

        Rates("robust minus ML has p < 0.05: clean, N = 500", Draw("n = 500"), fit =>
            fit.Estimator.Alpha > 0 ? fit.MinusMl?.PValue < 0.05 : null
        );
    }

    /// <summary>A fit without an interval is not counted: it says so itself.</summary>
    [BenchCommand("intervals", "The default interval's coverage with rare levels, clusters and normal scores.")]
    public static void Intervals()
    {
        Markdown.Header(["95% intervals that hold ρ", .. Names]);
        Coverage("balanced, N = 200", 0.5, Workloads.Clean(200, Samples));
        Coverage("40 clusters of 10", 0.5, [.. Enumerable.Range(0, Samples).Select(Clustered)]);
        DataSet[] lognormal = Map(Workloads.Clean(200, Samples), Math.Exp);
        Coverage("lognormal x, N = 200", 0.5, lognormal);
        Coverage(
            "the same, as normal scores",
            0.5,
            [.. lognormal.Select(set => set.Transformed(Transform.NormalScores))]
        );
        foreach (double rho in (double[])[0, 0.5])
        {
            foreach (
                (int least, int most, double threshold) in new[]
                {
                    (1, 2, 2.5),
                    (3, 4, 2.15),
                    (5, 9, 1.8),
                    (10, 19, 1.45),
                    (20, 49, 0.95),
                }
            )
            {
                SimulationDesign design = Workloads.Design("n = 200", $"rho = {rho}", $"thresholds = [{threshold}]");
                IEnumerable<DataSet> sets = Enumerable
                    .Range(0, int.MaxValue)
                    .Select(i => design.Draw(0, i))
                    .Where(set => set.Y.Span.Count(2) is var rare && rare >= least && rare <= most);
                Coverage($"{least}–{most} of 200 rows in the rarer level, ρ = {rho}", rho, [.. sets.Take(Samples / 2)]);
            }
        }
    }

    private static void Rates(string name, DataSet[] sets, Func<FitResult, bool?> holds)
    {
        var options = new FitOptions { Diagnose = true, CompareStarts = true };
        IReadOnlyList<FitResult>[] fits = [.. PolyserialCorrelation.FitMany(sets, Estimators, options)];
        string Rate(int e) => holds(fits[0][e]) is null ? "" : Share(fits, own => holds(own[e]) == true);
        Markdown.Row([name, .. Enumerable.Range(0, Estimators.Length).Select(Rate)]);
    }

    private static void Coverage(string name, double rho, DataSet[] sets)
    {
        using var session = new Session();
        Interval?[][] intervals =
        [
            .. session.FitEach(sets.Select(set => new FitRequest(set, Estimators)), (_, fits) =>
                fits.Select(fit => fit.Interval).ToArray()
            ),
        ];
        Markdown.Row([
            name,
            .. Estimators.Select(
                (_, e) =>
                    Share([.. intervals.Select(own => own[e]).OfType<Interval>()], own =>
                        own.Lower <= rho && rho <= own.Upper
                    )
            ),
        ]);
    }

    private static DataSet[] Map(DataSet[] sets, Converter<double, double> change) =>
        Array.ConvertAll(sets, set => new DataSet(Array.ConvertAll(set.X.ToArray(), change), set.Y));

    /// <summary>
    /// Half of the variance of x and of the latent variable is between clusters, and ρ = 0.5 at both levels.
    /// </summary>
    private static DataSet Clustered(int seed)
    {
        var random = new RandomSource(seed, 0, 0);
        (double, double) Pair() =>
            random.NextNormal() * Math.Sqrt(0.5) is var x
                ? (x, (0.5 * x) + (Math.Sqrt(0.375) * random.NextNormal()))
                : default;

        double[] thresholds = [-1.5, -0.5, 0.5, 1.5];
        double[] xs = new double[400];
        int[] ys = new int[400];
        int[] clusters = new int[400];
        (double X, double Latent) shared = default;
        for (int row = 0; row < xs.Length; row++)
        {
            shared = row % 10 == 0 ? Pair() : shared;
            (double x, double latent) = Pair();
            xs[row] = shared.X + x;
            ys[row] = thresholds.Count(cut => cut < shared.Latent + latent);
            clusters[row] = row / 10;
        }

        return new(xs, ys) { Clusters = clusters };
    }
}
