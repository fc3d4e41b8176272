using Polyserial.Engine;
using Polyserial.Engine.Fitting;
using Polyserial.Engine.Simulation;
using Polyserial.Engine.Simulation.Storage;

namespace Polyserial.Bench;

/// <summary>Fits in single precision against the same fits in double precision on simd.</summary>
internal static class PrecisionStudy
{
    [BenchCommand("precision", "[REPS [DEVICE]] How far single precision is from double, over the presets and more.")]
    public static void Run(string[] args)
    {
        int repetitions = args.Length > 0 ? int.Parse(args[0], provider: null) : 2000;
        const string Alphas = "alpha = [0, 0.1, 0.5, 1, 2]";
        const string Outliers = "epsilon = [0, 0.1]\ncontamination = 'shifted-t'";
        (string Name, SimulationDesign Design)[] designs =
        [
            .. SimulationDesign.PresetNames.Take(4).Select(name => ($"`{name}`", SimulationDesign.Preset(name))),
            ("ρ = 0.9 and 0.95", Workloads.Design("rho = [0.9, -0.95]", Alphas, Outliers)),
            ("ρ = 0.99", Workloads.Design("rho = 0.99", Alphas, Outliers)),
            ("N = 15 and 40", Workloads.Design("n = [15, 40]", "thresholds = [[1], [-1, 0, 0.1]]", Alphas, Outliers)),
        ];
        using var exact = new Driver(new() { Backend = Backend.Simd });
        using var fast = new Driver(
            new()
            {
                Backend = args.Length > 1 ? Backend.Gpu : Backend.Simd,
                Devices = args.Length > 1 ? [args[1]] : [],
                Precision = Precision.Single,
            }
        );
        Markdown.Header("design", "fits", "other statuses", "worst ρ", "worst SE, relative", "99% of SEs");
        foreach ((string name, SimulationDesign design) in designs)
        {
            var items = design.Conditions.SelectMany(_ => Enumerable.Range(0, repetitions), (c, i) => (c, i)).ToArray();
            Row(name, [.. Sweep.Fit(design, items, fast).Zip(Sweep.Fit(design, items, exact))]);
        }
    }

    private static void Row(string name, (RepetitionFit Fast, RepetitionFit Exact)[] fits)
    {
        static (FitStatus, bool) Outcome(RepetitionFit fit) => (fit.Status, fit[Figure.StandardError] is null);
        var converged = Array.FindAll(fits, pair => pair.Exact.Status == FitStatus.Converged);
        double[] errors =
        [
            .. converged
                .Select(pair => (pair.Fast[Figure.StandardError] / pair.Exact[Figure.StandardError]) - 1)
                .OfType<double>()
                .Select(Math.Abs)
                .Order(),
        ];
        Markdown.Row(
            name,
            $"{fits.Length:N0}",
            $"{fits.Count(pair => Outcome(pair.Fast) != Outcome(pair.Exact))}",
            $"{converged.Max(pair => Math.Abs(pair.Fast[Figure.Rho] - pair.Exact[Figure.Rho] ?? 2)):0.0e0}",
            $"{errors[^1]:0.0e0}",
            $"{errors[(int)(0.99 * errors.Length)]:0.0e0}"
        );
    }
}
