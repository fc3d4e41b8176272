namespace Polyserial.Data.Tables.Headers;

/// <summary>A row of questions, each above the first of its columns, and a row of their items.</summary>
internal static class TwoRowHeader
{
    /// <summary>Whether the row at this index and the next are such a header.</summary>
    public static bool StartsAt(int index, List<PreviewRow> rows, HeaderSearch search)
    {
        if (index < 0 || index + 2 >= rows.Count || rows[index] is not { Filled: > 1, IsComment: false } upper)
        {
            return false;
        }

        PreviewRow lower = rows[index + 1];
        int[] columns = [.. Enumerable.Range(0, lower.Count)];
        if (columns.Any(column => IsPlaceholder(lower.Display(column)) && !search.Recurs(index + 1, column)))
        {
            return true;
        }

        int[] spanned = Spanned(upper, lower);
        if (spanned.Length == 0 || upper.Extent > search.UsualCount || !search.CannotBeData(lower))
        {
            return false;
        }

        // Items that name every column apart need nothing from above, where there may be a mere title.
        bool standsAlone =
            spanned.All(upper.IsEmpty)
            && columns.All(column => upper.IsEmpty(column) || !lower.IsEmpty(column))
            && columns.Where(column => !lower.IsEmpty(column)).DistinctBy(lower.Display).Count() == lower.Filled;
        return !standsAlone;
    }

    /// <summary>
    /// Whether the lower row is whole numbers that count up under each question, as items or years do. Above
    /// its index, pandas writes what they are.
    /// </summary>
    public static bool CountsItems(PreviewRow upper, PreviewRow lower) =>
        Spanned(upper, lower) is { Length: > 0 } spanned
        && spanned.All(column => lower.Value(column) > lower.Value(column - 1))
        && Enumerable
            .Range(0, lower.Count)
            .All(column =>
                lower.IsEmpty(column) || double.IsInteger(lower.Value(column)) || (column == 0 && upper.IsEmpty(0))
            );

    /// <summary>Whether a row gives the columns their numbers, as in 1, 2, 3, or their years.</summary>
    public static bool NumbersColumns(PreviewRow row)
    {
        int first = Math.Max(0, row.FirstFilled());
        double start = row.Value(first);

        // Two cells count up by chance too often.
        bool fits = row.Filled > (start is 0 or 1 ? 2 : 1);
        for (int column = first; fits && column < row.Extent; column++)
        {
            double value = row.Value(column);
            fits = start is 0 or 1 ? value == start + column - first : value is >= 1900 and <= 2100 && value % 1 == 0;
        }

        return fits;
    }

    public static List<string> Names(PreviewRow upper, PreviewRow lower)
    {
        var names = new List<string>();
        string question = "";
        for (int column = 0; column < Math.Max(upper.Count, lower.Count); column++)
        {
            question = upper.IsEmpty(column) && !lower.IsEmpty(column) ? question : upper.Display(column);
            string item = lower.Display(column);
            names.Add(
                question == "" ? item
                : item == "" || IsPlaceholder(item) ? question
                : question + NameParts.Joint + item
            );
        }

        return names;
    }

    /// <summary>What SurveyMonkey writes below a question that has no items.</summary>
    private static bool IsPlaceholder(string item) => item is "Response" or "Open-Ended Response";

    /// <summary>The columns with an item whose question is that of the column before.</summary>
    private static int[] Spanned(PreviewRow upper, PreviewRow lower) =>
        Array.FindAll([.. Enumerable.Range(0, lower.Count)], column =>
            column > upper.FirstFilled()
            && !lower.IsEmpty(column)
            && (upper.IsEmpty(column) || upper.Display(column) == upper.Display(column - 1))
        );
}
