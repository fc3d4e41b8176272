using Polyserial.Data.Tables;

namespace Polyserial.Data.Levels;

/// <summary>Makes one value of those that differ only by rounding error, as 0.3 and 0.1 + 0.2 do.</summary>
internal static class RoundingError
{
    private const int MostSpellings = 3 * ShortScale.Longest;
    private const double Tiny = 1e-12;
    private const double Ordinary = 1e-4;

    public static void RemoveFrom(Column column)
    {
        if (AreWhole(column.Cells))
        {
            return;
        }

        RestoreZeros(column.Cells);

        // Only values that recur can be levels. Those of a measurement may lie as close as they like.
        if (
            Spellings.Of(column, Math.Min(MostSpellings, column.Cells.Length / 2)) is not { } few
            || few.Cells.FindAll(double.IsFinite) is not { Count: > 1 } numbers
        )
        {
            return;
        }

        // Of values that are alike, the one with the fewest digits stands for all.
        double range = numbers.Max() - numbers.Min();
        double[] plainest = [.. numbers.OrderBy(number => NumberText.Format(number).Length)];
        double Meant(double cell) =>
            AreAlike(cell, Math.Round(cell), range)
                ? Math.Round(cell)
                : plainest.FirstOrDefault(other => AreAlike(cell, other, range), cell);

        List<double> meant = few.Cells.ConvertAll(Meant);
        for (int row = 0; row < few.Codes.Length; row++)
        {
            column.Cells[row] = few.Codes[row] < 0 ? double.NaN : meant[few.Codes[row]];
        }
    }

    /// <summary>Whether a number is this level but for rounding error.</summary>
    public static bool IsMeantAs(double number, double level) =>
        level == 0 ? Math.Abs(number) < Tiny : AreAlike(number, level, range: 1);

    private static bool AreWhole(double[] cells)
    {
        int row = 0;
        while (row < cells.Length && !(Math.Floor(cells[row]) < cells[row]))
        {
            row++;
        }

        return row == cells.Length;
    }

    /// <summary>Small numbers may have been in single precision. In large ones those digits can matter.</summary>
    private static bool AreAlike(double a, double b, double range)
    {
        double distance = Math.Abs(a - b);
        return distance <= 1e-14 * Math.Abs(b)
            || (Math.Abs(b) < 1000 && distance <= 2e-7 * Math.Min(Math.Abs(b), 100 * range));
    }

    /// <summary>pandas reads the 0 of a SAS file as 5.4e-79. Truly small values come in all sizes.</summary>
    private static void RestoreZeros(double[] cells)
    {
        bool hasTiny = false;
        foreach (double cell in cells)
        {
            hasTiny |= Math.Abs(cell) < Tiny & cell != 0;
        }

        if (hasTiny && cells.Select(Math.Abs).Where(size => size >= Tiny).DefaultIfEmpty().Min() >= Ordinary)
        {
            foreach (ref double cell in cells.AsSpan())
            {
                cell = Math.Abs(cell) < Tiny ? 0 : cell;
            }
        }
    }
}
