using Polyserial.Engine.Simulation.Generation;

namespace Polyserial.Engine.Simulation.Designs;

/// <summary>
/// Reads version 1 of the design format. Stored designs rely on its defaults and on the order of its factors.
/// </summary>
internal static class DesignReader
{
    public static readonly string[] Keys =
    [
        "version",
        "name",
        "reps",
        "seed",
        "n",
        "rho",
        "mu",
        "sigma2",
        "thresholds",
        "distribution",
        "epsilon",
        "contamination",
        "estimator",
        "alpha",
        "start",
        "interval",
        "confidence",
    ];

    private const int Version = 1;
    private const int MostRows = 100_000_000;
    private const int MostConditions = 100_000;
    private const int MostMethods = 1000;

    public static SimulationDesign Read(string toml)
    {
        TomlSection design = TomlNode.ParseDocument(toml);
        if (design["version"] is { } version && version.Integer(1, int.MaxValue) != Version)
        {
            throw version.Fault($"is newer than this program, which reads version {Version}. Update the program.");
        }

        design.AllowOnly(Keys, "a design");
        if (design["version"] is null)
        {
            throw new SimulationException(
                $"The design does not say its format. Add 'version = {Version}' as its first line."
            );
        }

        return new(toml, design["name"]?.Text() ?? "design", ReadConditions(design), ReadMethods(design))
        {
            Repetitions = (int)(design["reps"]?.Integer(1, SimulationDesign.MostRepetitions) ?? 1000),
            Seed = design["seed"]?.Integer(0, long.MaxValue) ?? 1,
        };
    }

    private static SimulationCondition[] ReadConditions(TomlSection design)
    {
        DistributionFamily[] families = design.Factor(
            "distribution",
            node => node.Choice<DistributionFamily>(),
            DistributionFamily.Normal
        );
        bool hasCopula = families.Any(family => family != DistributionFamily.Normal);
        int[] sizes = design.Factor("n", node => (int)node.Integer(2, MostRows), 500);
        double[] rhos = design.Factor(
            "rho",
            node =>
                hasCopula
                    ? node.Number(
                        rho => rho is >= 0.01 and <= 0.95,
                        "from 0.01 to 0.95 with a Clayton or Gumbel copula"
                    )
                    : ReadRho(node),
            0.5
        );
        double[] means = design.Factor(
            "mu",
            node => node.Number(mu => Math.Abs(mu) <= 1e50, "a number from -1e50 to 1e50"),
            0
        );
        double[] variances = design.Factor(
            "sigma2",
            node => node.Number(v => v is >= 1e-100 and <= 1e100, "a number from 1e-100 to 1e100"),
            1
        );
        double[][] thresholds = design.ListFactor("thresholds", ReadThresholds, [-1.5, -0.5, 0.5, 1.5]);
        double[] shares = design.Factor(
            "epsilon",
            node => node.Number(share => share is >= 0 and <= 1, "a share from 0 to 1"),
            0
        );
        Contaminant?[] contaminants = ReadContaminants(design, shares, thresholds.Min(list => list.Length) + 1);
        SimulationCondition[] conditions =
        [
            .. (
                from family in families
                from contaminant in contaminants
                from n in sizes
                from rho in rhos
                from mu in means
                from sigma2 in variances
                from tau in thresholds
                from epsilon in shares
                select (n, Truth: new ModelParameters(rho, mu, sigma2, tau), family, epsilon, contaminant)
            )
                .Take(MostConditions + 1)
                .Select((c, index) => new SimulationCondition(index, c.n, c.Truth, c.family, c.epsilon, c.contaminant)),
        ];
        return conditions.Length <= MostConditions
            ? conditions
            : throw new SimulationException(
                $"The design has more than {MostConditions} conditions. Split it into several."
            );
    }

    public static double ReadRho(TomlNode node) =>
        node.Number(rho => Math.Abs(rho) <= ModelParameters.MaxRho, "from -0.9999 to 0.9999");

    private static Contaminant?[] ReadContaminants(TomlSection design, double[] shares, int fewestLevels) =>
        design["contamination"] switch
        {
            null when shares.Any(share => share > 0) => throw design["epsilon"]!.Fault(
                "is above 0, but there is no contamination. Add a [contamination] table with a kind."
            ),
            null => new Contaminant?[] { null },
            { } node when design["epsilon"] is null => throw node.Fault(
                "has no effect without a share of rows. Add 'epsilon' above it."
            ),
            { } node => ContaminationReader.Read(node, fewestLevels),
        };

    private static double[] ReadThresholds(TomlNode node)
    {
        double[] thresholds =
        [
            .. node.Items().Select(item => item.Number(tau => Math.Abs(tau) <= 8, "numbers from -8 to 8")),
        ];
        return thresholds.Length < ModelParameters.MaxLevels && thresholds.SequenceEqual(thresholds.Distinct().Order())
            ? thresholds
            : throw node.Fault($"must increase, and be fewer than {ModelParameters.MaxLevels}.");
    }

    private static FitMethod[] ReadMethods(TomlSection design)
    {
        EstimatorKind[] kinds = design.Factor(
            "estimator",
            node => EstimatorNames.Parse(node.Choice(EstimatorNames.All)),
            EstimatorKind.Robust
        );
        double[] alphas = design.Factor(
            "alpha",
            node => node.Number(alpha => alpha is >= 0 and <= Estimator.MaxAlpha, "from 0 to 2"),
            0,
            0.5
        );
        if (!kinds.Contains(EstimatorKind.Robust) && design["alpha"] is { } unused)
        {
            throw unused.Fault("applies only to the estimator \"dpd\". Add that estimator, or remove alpha.");
        }

        StartMethod[] starts = design.Factor("start", node => node.Choice<StartMethod>(), StartMethod.Auto);
        IntervalMethod[] intervals = design.Factor(
            "interval",
            node => node.Choice<IntervalMethod>(),
            IntervalMethod.Fisher
        );
        double confidence = design["confidence"]?.Number(level => level is > 0 and < 1, "between 0 and 1, as in 0.95")
            ?? 0.95;
        FitMethod[] methods =
        [
            .. from estimator in kinds.SelectMany(kind => kind.At(alphas)).Distinct()
            from start in starts
            from interval in intervals
            select new FitMethod(
                estimator,
                new FitOptions
                {
                    Start = start,
                    Interval = interval,
                    Confidence = confidence,
                }
            ),
        ];
        return methods.Length <= MostMethods
            ? methods
            : throw new SimulationException(
                $"The design fits each data set in more than {MostMethods} ways. Split it into several."
            );
    }
}
