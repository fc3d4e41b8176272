using Polyserial.Engine.Simulation.Generation;

namespace Polyserial.Engine.Simulation.Designs;

/// <summary>Reads a design's contaminations: each a table, or just the name of a kind for its defaults.</summary>
internal sealed class ContaminationReader(FactorModel model, int version, int fewestLevels)
{
    private static readonly Dictionary<string, string[]> KeysOfKind = new()
    {
        ["shifted-t"] = ["kind", "shift", "variance", "df"],
        ["shifted-normal"] = ["kind", "shift", "variance"],
        ["correlation-shift"] = ["kind", "rho"],
        ["careless"] = ["kind", "level", "style", "onset"],
    };

    /// <summary>One null where the design has none.</summary>
    public Contaminant?[] Read(TomlSection keys, double[] shares) =>
        keys["contamination"] switch
        {
            null when shares.Any(share => share > 0) => throw keys["epsilon"]!.Fault(
                "is above 0, but there is no contamination. Add a [contamination] table with a kind."
            ),
            null => new Contaminant?[] { null },
            { } node when keys["epsilon"] is null => throw node.Fault(
                "has no effect without a share of rows. Add 'epsilon' above it."
            ),
            { } node => TomlSection.Distinct(
                node,
                [.. node.Items().SelectMany(ReadOne)],
                EqualityComparer<Contaminant>.Default
            ),
        };

    private IEnumerable<Contaminant> ReadOne(TomlNode node)
    {
        TomlSection table = node.Value as TomlSection ?? new([node with { Key = "kind" }], node.Line);
        if (table["kind"] is not { } kindNode)
        {
            table.AllowOnly([.. KeysOfKind.Values.SelectMany(keys => keys).Distinct()], "a contamination");
            throw node.Fault($"needs a kind: {string.Join(", ", KeysOfKind.Keys)}.");
        }

        string kind = kindNode.Choice(KeysOfKind.Keys);
        table.AllowOnly(KeysOfKind[kind], $"{kind} contamination", DesignReader.Keys);
        return kind switch
        {
            "careless" when model.Items == 0 => throw kindNode.Fault(
                "can be \"careless\" only where a column is ordinal. Use \"shifted-t\" or \"shifted-normal\"."
            ),
            "careless" => ReadCareless(table),
            _ when !model.IsPair => throw kindNode.Fault(
                $"can be \"{kind}\" only for a pair. For a questionnaire, use \"careless\"."
            ),
            "correlation-shift" => table
                .Factor<double?>("rho", item => DesignReader.ReadRho(item), [null])
                .Select(rho => new CorrelationShift(rho)),
            _ => ReadShifts(table, isT: kind == "shifted-t"),
        };
    }

    private IEnumerable<Contaminant> ReadCareless(TomlSection table)
    {
        if (version == 1)
        {
            table.Refuse(["style", "onset"], DesignReader.NeedsVersionTwo);
        }

        if (table["level"] is not null)
        {
            table.Refuse("style", "has no effect where 'level' fixes every answer. Remove one of them.");
        }

        int?[] levels = table.Factor<int?>("level", item => (int)item.Integer(1, fewestLevels), [null]);
        double[] onsets = table.Numbers("onset", share => share is >= 0 and < 1, "a share from 0 to below 1", 0);
        if (onsets.Any(onset => onset > 0 && new Careless(null, Onset: onset).CarefulItems(model.Items) == 0))
        {
            table.Refuse("onset", $"is less than one of the {model.Items} ordinal columns. Raise it, or use 0.");
        }

        return from level in levels
               from style in table.Choices("style", CarelessStyle.Random)
               from onset in onsets
               select new Careless(level, style, onset);
    }

    private static IEnumerable<Contaminant> ReadShifts(TomlSection table, bool isT) =>
        from shift in table.ListFactor("shift", node => ReadPair(node, -1e50, "numbers within 1e50 of 0"), [10, -2])
        from variance in table.ListFactor("variance", node => ReadPair(node, 0, "numbers from 0 to 1e50"), [0.25, 0.25])
        from df in isT
            ? table.Factor<double?>(
                "df",
                node => node.Number(df => df is >= 0.5 and <= 1e6, "from 0.5 to a million"),
                10
            )
            : [null]
        select new MeanShift(shift[0], shift[1], variance[0], variance[1], df);

    private static double[] ReadPair(TomlNode node, double least, string wanted) =>
        node.Items() is { Count: 2 } items
            ? [.. items.Select(item => item.Number(value => value >= least && value <= 1e50, wanted))]
            : throw node.Fault("must be two numbers, one for each variable of the pair, as in [10, 2].");
}
