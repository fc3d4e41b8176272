namespace Polyserial.Engine.Simulation.Designs;

/// <summary>Reads a design's columns: its kind of pair, or the factors of a questionnaire.</summary>
internal static class FactorReader
{
    private const int MostColumns = 500;

    public static FactorModel Read(TomlSection design)
    {
        if (design["factor"] is not { } factors)
        {
            return FactorModel.OfPair(design["pair"]?.Choice<PairKind>() ?? PairKind.Polyserial);
        }

        design.Refuse("pair", "cannot stand beside [[factor]] tables, which describe a questionnaire. Remove one.");
        Indicator[] columns = [.. factors.Items().SelectMany(ReadFactor)];
        return columns.Length is >= 2 and <= MostColumns
            ? new(columns, isPair: false)
            : throw factors.Fault($"tables must give from 2 to {MostColumns} loadings in all.");
    }

    public static double[] ReadThresholds(TomlNode node)
    {
        double[] thresholds =
        [
            .. node.Items().Select(item => item.Number(tau => Math.Abs(tau) <= 8, "numbers from -8 to 8")),
        ];
        return thresholds.Length < ModelParameters.MaxLevels && thresholds.SequenceEqual(thresholds.Distinct().Order())
            ? thresholds
            : throw node.Fault($"must increase, and be fewer than {ModelParameters.MaxLevels}.");
    }

    private static IEnumerable<Indicator> ReadFactor(TomlNode node, int factor)
    {
        const string Example = "as in 'ordinal = [0.7, 0.7, -0.7]' or 'continuous = [0.6]'";
        TomlSection table = node.Value as TomlSection ?? throw node.Fault($"must be a table of loadings, {Example}.");
        table.AllowOnly(["ordinal", "continuous", "thresholds"], "a factor", DesignReader.Keys);
        double[] items = ReadLoadings(table["ordinal"]),
            numbers = ReadLoadings(table["continuous"]);
        if (items.Length + numbers.Length == 0)
        {
            throw node.Fault($"has no column. Give its loadings, {Example}.");
        }

        double[][] cuts = [.. table["thresholds"]?.Lists().Select(ReadThresholds) ?? []];
        if (cuts.Length > 0 && (items.Length == 0 || (cuts.Length != 1 && cuts.Length != items.Length)))
        {
            throw table["thresholds"]!.Fault(
                $"of a factor must be one list, or one for each of its {items.Length} ordinal columns. To compare "
                    + "several sets, move the key above the first table."
            );
        }

        return items
            .Select((loading, i) => new Indicator(factor, loading, true, cuts is [] ? null : cuts[i % cuts.Length]))
            .Concat(numbers.Select(loading => new Indicator(factor, loading, false)));
    }

    private static double[] ReadLoadings(TomlNode? node) => [.. node?.Items().Select(DesignReader.ReadRho) ?? []];
}
