using System.Globalization;
using Polyserial.Data;
using static System.FormattableString;

namespace Polyserial.Operations;

/// <summary>What the terminal, the report, R and Python say of a matrix, from its fields.</summary>
internal static class MatrixSentences
{
    private const int MostListedLetters = 300;

    /// <summary>What a message about a group starts with.</summary>
    public static string Prefix(string? column, string? group) => group is null ? "" : $"{column} = {group}: ";

    /// <summary>As lavaan names a correlation.</summary>
    public static string NameOf(CorrelationMatrix matrix, PairFit pair) =>
        $"{matrix.Names[pair.First]}~~{matrix.Names[pair.Second]}";

    public static string Title(IRecord matrix) =>
        Prefix(matrix.Text("by"), matrix.Text("group"))
        + FitFields.EstimatorOf(matrix) switch
        {
            { Kind: EstimatorKind.Robust } own =>
                Invariant($"Robust correlations (alpha {own.Alpha:g6}, c {FitSentences.Limit(own)})"),
            { Kind: EstimatorKind.TwoStep } => "Two-step correlations",
            _ => "Maximum likelihood correlations",
        };

    /// <param name="matrix">Its fields.</param>
    /// <param name="mostRows">How many screened rows to list.</param>
    /// <param name="allRows">What lists the others.</param>
    public static IEnumerable<string> Summary(IRecord matrix, int mostRows, string allRows)
    {
        if (matrix.Text("comparison") is { } comparison)
        {
            yield return comparison;
        }

        IRecord kept = matrix.Part("kept");
        long columns = matrix.Texts("kinds").Length,
            ordinal = matrix.Texts("kinds").Count(kind => kind == "ordinal"),
            numeric = columns - ordinal;
        (long Count, string Name)[] pairs =
        [
            (ordinal * (ordinal - 1) / 2, "polychoric"),
            (ordinal * numeric, "polyserial"),
            (numeric * (numeric - 1) / 2, "Pearson"),
        ];
        IEnumerable<string> kinds =
            from kind in pairs where kind.Count > 0 select Invariant($"{kind.Count:N0} {kind.Name}");
        double? n = matrix.Number("n");
        (double? least, double? most) = Range(matrix.Grid("counts"));
        yield return Invariant($"{columns} columns and {n:N0} rows. Pairs: {string.Join(", ", kinds)}.")
            + (least == n ? "" : Invariant($" Each is fitted to its own complete rows, {least:N0} to {most:N0}."));
        if (matrix.Number("imputations") is > 0 and double sets)
        {
            yield return Invariant($"Pooled over {sets:N0} imputed data sets by Rubin's rules.");
        }

        if (matrix.Text("transform") is { } transform and not "none" && numeric > 0)
        {
            yield return $"Continuous columns are transformed: {transform}.";
        }

        if (kept.Number("screen") is not null)
        {
            yield return Screening(matrix, mostRows, allRows);
        }

        if (columns > 2 && Range(matrix.Grid("se")) is ({ } smallest, { } largest))
        {
            yield return $"Standard errors{(kept.Codes("cluster").Length == 0 ? "" : ", by cluster,")} run from "
                + Invariant($"{smallest:F3} to {largest:F3}.");
        }

        if (matrix.Number("smallest_eigenvalue") is { } eigenvalue)
        {
            yield return Invariant($"The smallest eigenvalue is {eigenvalue:g3}, so the matrix is ")
                + (matrix.Number("largest_change") is null ? "positive definite." : "not positive definite.");
        }

        if (matrix.Number("resamples") is > 0 and double resamples)
        {
            yield return Invariant($"Bootstrap: {resamples:N0} resamples, seed {FitSentences.Seed(matrix)}.");
        }
    }

    public static string Screening(IRecord matrix, int mostRows, string allRows)
    {
        IRecord kept = matrix.Part("kept");
        int[] rows = matrix.Codes("screened_rows");
        string[] reasons = matrix.Texts("screened_reasons");
        double? judged = kept.Number("judged"),
            level = kept.Number("screen");
        IEnumerable<string> lists =
            from own in rows.Take(mostRows).Index()
            group own.Item by reasons.ElementAtOrDefault(own.Index) into same
            select $" For {Reason(EnumNames.ParseChoice<RowSignal>(same.Key ?? ""))}: {string.Join(", ", same)}.";
        string more =
            rows.Length <= mostRows || mostRows == 0
                ? ""
                : Invariant($" {allRows} lists {rows.Length - mostRows:N0} more.");
        string observations =
            kept.Numbers("freq") is [_, ..] counts && rows.Length > 0
                ? Invariant($" They stand for {kept.Codes("screened").Sum(row => counts[row]):N0} observations.")
                : "";
        return Invariant($"Screening at p < {level} left out {rows.Length:N0} of {judged:N0} rows, where chance alone ")
            + Invariant($"would leave out about {level * judged:#,0.#}.{observations}{string.Concat(lists)}{more}");
    }

    public static string Reason(RowSignal? signal) =>
        signal switch
        {
            RowSignal.Repeats => "repeated answers",
            RowSignal.Likelihood => "an unlikely combination",
            _ => "rare or conflicting values",
        };

    /// <summary>The kinds and orders in a few lines, where there is no table of the columns.</summary>
    public static IEnumerable<string> Columns(IRecord matrix)
    {
        static string Listed(IEnumerable<string> names) => Labels.Shorten(string.Join(", ", names), MostListedLetters);
        string[] names = matrix.Texts("names"),
            orders = matrix.Texts("orders");
        IEnumerable<string> kinds =
            from column in names.Zip(matrix.Texts("kinds"))
            group column.First by column.Second into same
            orderby same.Key descending
            select Invariant($"{same.Count()} {same.Key}: {Listed(same)}");

        // The order sets the signs, and only that of rising numbers goes without saying.
        IEnumerable<string> scales =
            from column in matrix.Items("levels").Select(RecordReaders.AsTexts).Zip(names).Index()
            where !AreRising(column.Item.First)
            group column.Item.Second by FitSentences.Order(column.Item.First, orders.ElementAtOrDefault(column.Index))
                into same
            select $"{same.Key} in {Listed(same)}";
        return [.. kinds, .. scales, .. LeftOut(matrix)];
    }

    public static string[] LeftOut(IRecord matrix)
    {
        IRecord columns = matrix.Part("left_out");
        string[] named = [.. columns.Texts("name").Zip(columns.Texts("detail"), (name, why) => $"'{name}' ({why})")];
        return named.Length == 0 ? [] : [$"Left out: {string.Join(", ", named)}."];
    }

    public static Phrase NotReproduced(CorrelationMatrix matrix, PairFit first, int count) =>
        $"This release does not arrive at {count} of the result's entries, such as {NameOf(matrix, first)}, so their "
        + $"covariance is not known. Fit the matrix again.";

    private static bool AreRising(string[] levels)
    {
        double[] numbers = Array.ConvertAll(levels, level =>
            double.TryParse(level, CultureInfo.InvariantCulture, out double number) ? number : double.NaN
        );
        return !numbers.Contains(double.NaN) && numbers.SequenceEqual(numbers.Order());
    }

    /// <summary>Of the known entries off the diagonal.</summary>
    private static (double? Least, double? Most) Range(NumberGrid square)
    {
        IEnumerable<double?> entries =
            from row in Enumerable.Range(0, square.Rows)
            from column in Enumerable.Range(0, row)
            select square.Entry(row, column) into entry
            where entry >= 0
            select entry;
        return (entries.Min(), entries.Max());
    }
}
