using Polyserial.Data.Tables;

namespace Polyserial.Data.Levels;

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
