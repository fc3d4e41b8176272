using Polyserial.Data.Tables;

namespace Polyserial.Data.Variables;

/// <summary>Checks a column that has to hold numbers.</summary>
internal static class NumericCells
{
    private const int MostStrayLabels = 5;

    /// <summary>Why it is not all finite numbers and missing values, as the rest of a sentence about it.</summary>
    public static Phrase? Fault(Column column)
    {
        double[] cells = column.Cells;
        for (int row = 0; row < cells.Length; row++)
        {
            if (double.IsInfinity(cells[row]))
            {
                return Infinite(column, row);
            }

            if (Column.IsLabel(cells[row]))
            {
                return NotANumber(column, row);
            }
        }

        return column.NumberProblem;
    }

    public static Phrase Infinite(Column column, int row) =>
        $"holds an infinite value in {column.Places.Describe(row)}"
        + OrMissing(column, column.Cells.Where(double.IsInfinity).Distinct().Select(end => end > 0 ? "Inf" : "-Inf"));

    public static double[] Weights(Column column, bool areFrequencies)
    {
        if (Fault(column) is { } fault)
        {
            throw column.Error(fault);
        }

        int row = Array.FindIndex(column.Cells, weight => weight < 0 || (areFrequencies && weight % 1 > 0));
        if (row < 0)
        {
            return column.Cells;
        }

        Phrase negative = "a weight cannot be negative" + OrMissing(column, column.Display(column.Cells[row]));
        Phrase fraction = $"a frequency is a whole number. For survey weights, replace {Setting.Frequencies} with";
        fraction = fraction.WithFix(Remedy.Use(Setting.SamplingWeights, column.Request.Handle));
        throw column.Error($"holds {column.Describe(row)}, but " + (column.Cells[row] < 0 ? negative : fraction));
    }

    private static Phrase OrMissing(Column column, params IEnumerable<string> codes) =>
        Phrase.From(". Correct it, or declare it missing").WithFix(column.AsMissing(codes));

    private static Phrase NotANumber(Column column, int row)
    {
        string cell = $"holds {column.Describe(row)}, which";
        if (Amounts.Parse(column.Display(column.Cells[row]), out _, out _) != NumberShape.NotANumber)
        {
            return $"{cell} does not have the decimal mark that {Setting.DecimalMark} names.";
        }

        return column.Texts.Count <= MostStrayLabels && Array.Exists(column.Cells, double.IsFinite)
            ? $"{cell} is not a number" + OrMissing(column, column.Texts)
            : $"{cell} is not a number. The column has to hold numbers, without words beside them.";
    }
}
