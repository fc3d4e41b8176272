using System.Diagnostics;
using Polyserial.Engine;
using Polyserial.Engine.Polychoric;

namespace Polyserial.Bench;

/// <summary>Simulations and timings of the polychoric fit alone.</summary>
internal static class PolychoricStudies
{
    [BenchCommand("polychoric-corner", "[SAMPLES] How often a crowded corner gives a polychoric fit the wrong sign.")]
    public static void Corner(string[] args)
    {
        int samples = args is [string count] ? int.Parse(count, null) : 1000;
        double[] shares = [0.15, 0.25, 0.4];
        PolychoricOptions published = new() { Estimator = Estimator.Of(EstimatorKind.Robust, c: 0.6) };
        (string Name, int Levels, bool IsSkewed, PolychoricOptions Options)[] designs =
        [
            ("5", 5, false, new()),
            ("3", 3, false, new()),
            ("4", 4, false, new()),
            ("7", 7, false, new()),
            ("5, skewed", 5, true, new()),
            ("5, with `--c 0.6`", 5, false, published),
            ("5, by ML", 5, false, new() { Estimator = Estimator.MaximumLikelihood }),
        ];
        Markdown.Header(["levels", "N", .. shares.Select(share => $"{share:0%} in the corner")]);
        foreach ((string name, int levels, bool isSkewed, PolychoricOptions options) in designs)
        {
            foreach (int rows in (int[])[200, 1000])
            {
                string Figures(double share)
                {
                    var design = new TableDesign(TableDesign.Scale(levels, isSkewed), 0.5, rows, share);
                    double?[] all = Array.ConvertAll(design.Fit(samples, options), fit => fit.Rho);
                    return $"{all.Average(rho => rho > 0 ? 0 : 1.0):0.0%}, {all.Average():F2}";
                }

                Markdown.Row([name, $"{rows:N0}", .. shares.Select(Figures)]);
            }
        }
    }

    [BenchCommand("polychoric-lanes", "Microseconds a robust table on lanes and by the careful search, on one thread.")]
    public static void Lanes()
    {
        const int Tables = 512;
        var fitter = new TableFitter(new(), isReference: false);
        static double Time(Action work)
        {
            long start = Stopwatch.GetTimestamp();
            work();
            return Stopwatch.GetElapsedTime(start).TotalMicroseconds / Tables;
        }

        Markdown.Header("500 rows, with the standard error", "careful search", "lanes", "ratio");
        foreach ((int levels, double rho) in ((int, double)[])[(2, 0.4), (4, 0.4), (6, 0.4), (6, 0.8), (11, 0.4)])
        {
            TableTask[] tasks = new TableDesign(TableDesign.Scale(levels, isSkewed: false), rho, 500).Tasks(Tables);
            TableFit[] fits = fitter.Fit(tasks, default);
            double OnLanes() => Time(() => fitter.Fit(tasks, default));
            double Careful() =>
                Time(() => Array.ForEach(fits, fit => fitter.Solver.Minimise(fit.From(default), true, default)));
            Workloads.WarmUp(() => _ = OnLanes() + Careful());
            Timing.InTurn(rounds: 15, Careful, OnLanes).Print($"{levels} levels, ρ = {rho}", "µs");
        }
    }
}
