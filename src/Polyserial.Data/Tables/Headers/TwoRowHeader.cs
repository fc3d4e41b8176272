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

        bool spans = columns.Any(column =>
            column > upper.FirstFilled()
            && !lower.IsEmpty(column)
            && (upper.IsEmpty(column) || upper.Display(column) == upper.Display(column - 1))
        );

        if (!spans || upper.Extent > search.UsualCount || !search.CannotBeData(lower))
        {
            return false;
        }

        // Items that name every column apart need nothing from above, where there may be a mere title.
        bool standsAlone =
            columns.All(column => upper.IsEmpty(column) || !lower.IsEmpty(column))
            && columns.Where(column => !lower.IsEmpty(column)).DistinctBy(lower.Display).Count() == lower.Filled;
        return !standsAlone;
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
}
