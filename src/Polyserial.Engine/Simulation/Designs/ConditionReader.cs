using Polyserial.Engine.Simulation.Generation;

namespace Polyserial.Engine.Simulation.Designs;

/// <summary>
/// Reads and crosses the keys that decide how data is drawn. Stored designs rely on their defaults and their order.
/// </summary>
internal sealed class ConditionReader(FactorModel model, int version)
{
    public static readonly string[] Keys =
    [
        "n",
        "rho",
        "mu",
        "sigma2",
        "thresholds",
        "distribution",
        "epsilon",
        "contamination",
        "second_thresholds",
        "skew_kurtosis",
        "margin",
        "missing",
        "redraw_empty_levels",
    ];

    private const int MostRows = 100_000_000;
    private const int MostConditions = 100_000;

    private readonly Dictionary<(double Rho, double Skew, double Kurtosis), LatentVariables> _latents = [];

    public SimulationCondition[] Read(TomlSection design)
    {
        TomlSection[] cases = [.. design["case"]?.Items().Select(node => WithCase(design, node)) ?? [design]];
        SimulationCondition[] conditions =
        [
            .. cases
                .SelectMany(Cross, (keys, factors) => (keys, factors))
                .Take(MostConditions + 1)
                .Select((own, i) => new SimulationCondition(i, own.factors, model, LatentOf(own.factors, own.keys))),
        ];
        if (conditions.Length > MostConditions)
        {
            throw new SimulationException(
                $"The design has more than {MostConditions} conditions. Split it into several."
            );
        }

        return design["case"] is { } node && conditions.DistinctBy(each => each.Signature).Count() < conditions.Length
            ? throw node.Fault("tables give the same condition twice. Remove its values from one of them.")
            : conditions;
    }

    /// <summary>A case's keys come first, so they are the ones that are found.</summary>
    private static TomlSection WithCase(TomlSection design, TomlNode node)
    {
        TomlSection own = node.Value as TomlSection ?? throw node.Fault("must be a table, headed [[case]].");
        own.AllowOnly(Keys, "a case", DesignReader.Keys);
        return new([.. own.Entries, .. design.Entries], own.Line);
    }

    private static double[] ReadShape(TomlNode node)
    {
        if (node.Items() is not [var first, var second])
        {
            throw node.Fault("must be two numbers, the skew and the excess kurtosis, as in [1.25, 3.75].");
        }

        double skew = first.Number(value => Math.Abs(value) <= 5, "a skew from -5 to 5, and then the kurtosis"),
            kurtosis = second.Number(value => value <= Fleishman.MostKurtosis, "a skew and a kurtosis of at most 50");
        if (Fleishman.With(skew, kurtosis) is not null)
        {
            return [skew, kurtosis];
        }

        // No distribution at all has less kurtosis than skew² − 2.
        double least = Enumerable
            .Range((int)(10 * ((skew * skew) - 2)), 10 * (int)Fleishman.MostKurtosis)
            .Select(tenths => tenths / 10.0)
            .First(value => Fleishman.With(skew, value) is not null);
        throw node.Fault(
            FormattableString.Invariant(
                $"has too little kurtosis for Vale and Maurelli's method. At skew {skew}, use {least} or more."
            )
        );
    }

    private void RefuseUnused(TomlSection keys)
    {
        if (!model.HasContinuous)
        {
            keys.Refuse(["mu", "sigma2", "margin"], "applies only to continuous columns. Remove it.");
        }

        if (!model.TakesThresholds)
        {
            keys.Refuse("thresholds", "cuts no column of this design. Remove it.");
        }

        if (model.Items == 0)
        {
            keys.Refuse("redraw_empty_levels", "applies only to ordinal columns. Remove it.");
        }

        if (!model.TakesRho)
        {
            keys.Refuse("rho", "is the correlation between factors, and there is only one. Remove it.");
        }

        if (!model.IsPair)
        {
            keys.Refuse("distribution", "applies only to a pair. For a questionnaire, use 'skew_kurtosis'.");
        }

        if (model is not { IsPair: true, Items: 2 })
        {
            keys.Refuse("second_thresholds", "applies only to pair = \"polychoric\". Use 'thresholds'.");
        }
    }

    private IEnumerable<DataFactors> Cross(TomlSection keys)
    {
        RefuseUnused(keys);
        DistributionFamily[] families = keys.Choices("distribution", DistributionFamily.Normal);
        bool hasCopula = families.Any(family => family != DistributionFamily.Normal);
        if (hasCopula)
        {
            keys.Refuse("skew_kurtosis", "cannot be crossed with a copula. Give each its own [[case]] table.");
        }

        int[] sizes = keys.Factor("n", node => (int)node.Integer(2, MostRows), 500);
        double[] rhos = keys.Factor(
            "rho",
            node =>
                hasCopula
                    ? node.Number(rho => rho is >= 0.01 and <= 0.95, "from 0.01 to 0.95 with a copula")
                    : DesignReader.ReadRho(node),
            0.5
        );
        double[] means = keys.Numbers("mu", mu => Math.Abs(mu) <= 1e50, "a number from -1e50 to 1e50", 0),
            variances = keys.Numbers("sigma2", v => v is >= 1e-100 and <= 1e100, "a number from 1e-100 to 1e100", 1),
            shares = keys.Numbers("epsilon", share => share is >= 0 and <= 1, "a share from 0 to 1", 0),
            missing = keys.Numbers("missing", share => share is >= 0 and < 1, "a share from 0 to below 1", 0);
        double[][] thresholds = keys.ListFactor("thresholds", FactorReader.ReadThresholds, [-1.5, -0.5, 0.5, 1.5]),
            seconds = keys.ListFactor("second_thresholds", FactorReader.ReadThresholds, []),
            shapes = keys.ListFactor("skew_kurtosis", ReadShape, [0, 0]);
        MarginShape[] margins = keys.Choices("margin", MarginShape.Normal);
        bool redraws = keys["redraw_empty_levels"]?.Flag() ?? false;
        IEnumerable<double[]?> allCuts =
        [
            .. model.TakesThresholds ? thresholds : [],
            .. seconds,
            .. model.Columns.Select(column => column.Thresholds),
        ];
        int fewestLevels = 1 + (allCuts.Where(cuts => cuts is [_, ..]).Min(cuts => cuts?.Length) ?? 0);
        Contaminant?[] contaminants = new ContaminationReader(model, version, fewestLevels).Read(keys, shares);
        return from family in families
               from contaminant in contaminants
               from n in sizes
               from rho in rhos
               from mu in means
               from sigma2 in variances
               from tau in thresholds
               from second in seconds
               from shape in shapes
               from margin in margins
               from share in missing
               from epsilon in shares
               select new DataFactors(n, new(rho, mu, sigma2, tau), family)
               {
                   SecondThresholds = second is [] ? null : second,
                   Skew = shape[0],
                   Kurtosis = shape[1],
                   Margin = margin,
                   RedrawsEmptyLevels = redraws,
                   Missing = share,
                   Epsilon = epsilon,
                   Contaminant = contaminant,
               };
    }

    private LatentVariables? LatentOf(DataFactors factors, TomlSection keys)
    {
        (double Rho, double Skew, double Kurtosis) key = (factors.Truth.Rho, factors.Skew, factors.Kurtosis);
        if (version == 1 || _latents.ContainsKey(key))
        {
            return _latents.GetValueOrDefault(key);
        }

        LatentVariables? With(Fleishman? cubic) =>
            LatentVariables.With(model.Columns.Count, (i, j) => model.Correlation(i, j, key.Rho), cubic);
        int count = model.Columns[^1].Factor + 1;
        if (count > 1 && key.Rho < -1.0 / (count - 1))
        {
            throw keys["rho"]!.Fault(
                $"cannot be below -1/{count - 1}, since {count} factors cannot all be so opposed. Raise it."
            );
        }

        return _latents[key] =
            With(key is { Skew: 0, Kurtosis: 0 } ? null : Fleishman.With(key.Skew, key.Kurtosis))
            ?? throw keys["skew_kurtosis"]!.Fault(
                FormattableString.Invariant($"[{key.Skew}, {key.Kurtosis}] cannot reach the design's correlations, as ")
                    + "variables that are skewed alike cannot be strongly opposed. Use less skew or weaker ones."
            );
    }
}
