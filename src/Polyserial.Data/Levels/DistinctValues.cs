using Polyserial.Data.Tables;

namespace Polyserial.Data.Levels;

/// <summary>One distinct value of a column.</summary>
/// <param name="Name">How it is shown.</param>
/// <param name="Key">The same for all its spellings.</param>
/// <param name="Number">Its value, or NaN for a label.</param>
internal sealed record DistinctValue(string Name, string Key, double Number)
{
    public bool IsNumber => !double.IsNaN(Number);

    public static DistinctValue OfNumber(double number) =>
        new(NumberText.Format(number), NumberText.Format(number), number);

    public static DistinctValue OfLabel(string label) => new(label, Labels.Fold(label), double.NaN);

    /// <summary>A level as the user typed it in an option.</summary>
    public static DistinctValue Parse(string text) =>
        Amounts.Parse(text, out double number, out _) == NumberShape.NotANumber ? OfLabel(text) : OfNumber(number);

    /// <summary>Ascending numbers, then labels by their characters: an order for lists, not for levels.</summary>
    public static int CompareForListing(DistinctValue a, DistinctValue b) =>
        a.IsNumber != b.IsNumber ? (a.IsNumber ? -1 : 1)
        : a.IsNumber ? a.Number.CompareTo(b.Number)
        : string.CompareOrdinal(a.Key, b.Key);
}

/// <summary>A column's distinct values in listing order, and each row's index among them (-1 if missing).</summary>
internal sealed record DistinctValues(DistinctValue[] Values, int[] Codes)
{
    /// <summary>Null if the column has more than <paramref name="most"/> distinct values.</summary>
    public static DistinctValues? Of(Column column, int most)
    {
        // Spellings of one label are told apart at first, so there is room for more of them.
        if (column.HasMoreTexts || Spellings.Of(column, most + column.Texts.Count) is not { } spellings)
        {
            return null;
        }

        DistinctValue[] spelled = new DistinctValue[spellings.Cells.Count];
        var commonest = new Dictionary<string, int>();
        for (int i = 0; i < spelled.Length; i++)
        {
            double cell = spellings.Cells[i];
            spelled[i] = double.IsNaN(cell)
                ? DistinctValue.OfLabel(column.Display(cell))
                : DistinctValue.OfNumber(cell);
            if (
                !commonest.TryGetValue(spelled[i].Key, out int rival)
                || spellings.Counts[i] > spellings.Counts[rival]
                || (
                    spellings.Counts[i] == spellings.Counts[rival]
                    && string.CompareOrdinal(spelled[i].Name, spelled[rival].Name) < 0
                )
            )
            {
                commonest[spelled[i].Key] = i;
            }
        }

        if (commonest.Count > most)
        {
            return null;
        }

        DistinctValue[] values = [.. commonest.Values.Select(i => spelled[i])];
        Array.Sort(values, DistinctValue.CompareForListing);
        for (int i = 0; i < values.Length; i++)
        {
            commonest[values[i].Key] = i;
        }

        Recode(spellings.Codes, Array.ConvertAll(spelled, value => commonest[value.Key]));
        return new DistinctValues(values, spellings.Codes);
    }

    /// <summary>Replaces each code by its entry in the map, in place.</summary>
    public static void Recode(int[] codes, int[] map)
    {
        for (int row = 0; row < codes.Length; row++)
        {
            codes[row] = codes[row] < 0 ? -1 : map[codes[row]];
        }
    }
}

/// <summary>A column's distinct cells in order of appearance, their counts, and which is in each row.</summary>
internal sealed record Spellings(List<double> Cells, List<int> Counts, int[] Codes)
{
    /// <summary>Null if there are more than <paramref name="most"/>.</summary>
    public static Spellings? Of(Column column, int most)
    {
        var found = new Spellings([], [], GC.AllocateUninitializedArray<int>(column.Cells.Length));
        var codes = new Dictionary<long, int>();
        for (int row = 0; row < column.Cells.Length; row++)
        {
            double cell = column.Cells[row];
            if (Column.IsMissing(cell))
            {
                found.Codes[row] = -1;
                continue;
            }

            long bits = cell == 0 ? 0 : BitConverter.DoubleToInt64Bits(cell);
            if (!codes.TryGetValue(bits, out int code))
            {
                code = codes.Count;
                if (code == most)
                {
                    return null;
                }

                codes.Add(bits, code);
                found.Cells.Add(cell);
                found.Counts.Add(0);
            }

            found.Codes[row] = code;
            found.Counts[code]++;
        }

        return found;
    }
}
