using Polyserial.Engine.Simulation.Generation;

namespace Polyserial.Engine.Simulation.Designs;

/// <summary>Reads a design's contaminations: each a table, or just the name of a kind for its defaults.</summary>
internal static class ContaminationReader
{
    private static readonly Dictionary<string, string[]> KeysOfKind = new()
    {
        ["shifted-t"] = ["kind", "shift", "variance", "df"],
        ["shifted-normal"] = ["kind", "shift", "variance"],
        ["correlation-shift"] = ["kind", "rho"],
        ["careless"] = ["kind", "level"],
    };

    public static Contaminant[] Read(TomlNode node, int fewestLevels) =>
        TomlSection.Distinct(
            node,
            [.. node.Items().SelectMany(item => ReadOne(item, fewestLevels))],
            EqualityComparer<Contaminant>.Default
        );

    private static IEnumerable<Contaminant> ReadOne(TomlNode node, int fewestLevels)
    {
        TomlSection table = node.Value as TomlSection ?? new([node with { Key = "kind" }], node.Line);
        if (table["kind"] is null)
        {
            table.AllowOnly([.. KeysOfKind.Values.SelectMany(keys => keys).Distinct()], "a contamination");
            throw node.Fault($"needs a kind: {string.Join(", ", KeysOfKind.Keys)}.");
        }

        string kind = table["kind"]!.Choice(KeysOfKind.Keys);
        if (
            table.Entries.FirstOrDefault(entry =>
                DesignReader.Keys.Contains(entry.Key) && !KeysOfKind[kind].Contains(entry.Key)
            ) is
            { } stray
        )
        {
            throw stray.Fault("stands inside the contamination table. Move it above the table's heading.");
        }

        table.AllowOnly(KeysOfKind[kind], $"{kind} contamination");
        return kind switch
        {
            "careless" => table
                .Factor<int?>("level", item => (int)item.Integer(1, fewestLevels), [null])
                .Select(level => new Careless(level)),
            "correlation-shift" => table
                .Factor<double?>("rho", item => DesignReader.ReadRho(item), [null])
                .Select(rho => new CorrelationShift(rho)),
            _ => ReadShifts(table, isT: kind == "shifted-t"),
        };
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
            : throw node.Fault("must be two numbers, for x and for the latent variable, as in [10, 2].");
}
