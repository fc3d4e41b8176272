using Polyserial.Data.Tables;

namespace Polyserial.Data.Levels;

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
            if (double.IsNaN(cell) && Column.LabelIndex(cell) < 0)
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
