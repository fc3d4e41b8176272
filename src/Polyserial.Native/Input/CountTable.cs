namespace Polyserial.Native.Input;

/// <summary>A two-way table of counts, whose rows and columns are in order.</summary>
internal static class CountTable
{
    /// <summary><c>counts</c>, or <c>x</c> as a matrix on its own; otherwise null.</summary>
    public static Argument? In(Arguments arguments) =>
        arguments["counts"] is { IsGiven: true } counts ? counts
        : arguments["x"] is { Raw.Columns: > 0 } x && !arguments["y"].IsGiven ? x
        : null;

    /// <summary>The arguments <c>x</c>, <c>y</c> and <c>freq</c>, with a row for each cell.</summary>
    public static Fields AsRows(Argument given, Arguments arguments)
    {
        BadArgument.ThrowIf(
            arguments.Has(Setting.Frequencies) | arguments.Has(Setting.SamplingWeights),
            $"{Setting.Frequencies} and {Setting.SamplingWeights} belong to rows, so they need both `x` and `y`."
        );
        BadArgument.ThrowIf(
            arguments.Has(Setting.Clusters),
            $"{Setting.Clusters} belongs to rows, so it needs both `x` and `y`."
        );
        RawValue table = given.Raw;
        double[] counts = table is { IsNumeric: true, Columns: > 0 } ? table.Doubles() : [];
        if (counts.Length == 0 || !Array.TrueForAll(counts, count => count >= 0 && double.IsInteger(count)))
        {
            throw given.Fault("must hold whole counts of 0 or more, in a two-way table.");
        }

        int rows = counts.Length / table.Columns;
        Fields Margin(string name, Func<int, int> levelOf)
        {
            int[] levels = [.. Enumerable.Range(0, counts.Length).Select(cell => levelOf(cell) + 1)];
            string?[] labels = arguments[name].Raw is { Type: RawType.Text } texts ? texts.Texts() : [];
            double[] last = [.. counts.Where((_, cell) => levels[cell] == levels[^1])];
            bool isCalledSum = labels.LastOrDefault()?.ToLowerInvariant() is "sum" or "total" or "all";
            if (isCalledSum && 2 * last.Sum() == counts.Sum())
            {
                throw given.Fault("ends in a row or column of sums, which is no level. Give it without its margins.");
            }

            return new() { { "values", levels }, { "labels", labels } };
        }

        return new()
        {
            { "x", Margin("x_labels", cell => cell % rows) },
            { "y", Margin("y_labels", cell => cell / rows) },
            { "freq", counts },
        };
    }
}
