using Polyserial.Data.Tables;

namespace Polyserial.Data.Variables;

/// <summary>Checks a column that has to hold numbers.</summary>
internal static class NumericCells
{
    private const int MostStrayLabels = 5;

    /// <summary>Why it is not all finite numbers and missing values, as the rest of a sentence about it.</summary>
    public static string? Fault(Column column)
    {
        double[] cells = column.Cells;
        for (int row = 0; row < cells.Length; row++)
        {
            if (double.IsInfinity(cells[row]))
            {
                return Infinite(column, row);
            }

            if (Column.LabelIndex(cells[row]) >= 0)
            {
                return NotANumber(column, row);
            }
        }

        return column.NumberProblem;
    }

    public static string Infinite(Column column, int row) =>
        $"holds an infinite value in {column.Places.Describe(row)}. Correct it, or declare it missing: "
        + column.MissingOption(
            column.Cells.Where(double.IsInfinity).Distinct().Select(end => end > 0 ? "Inf" : "-Inf")
        );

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

        throw column.Error(
            $"holds {column.Describe(row)}, but "
                + (
                    column.Cells[row] < 0
                        ? "a weight cannot be negative. Correct it, or declare it missing: "
                            + column.MissingOption(column.Display(column.Cells[row]))
                        : "a frequency is a whole number. For survey weights, replace --freq with: "
                            + ShellText.Option("--sampling-weights", column.Request.Handle)
                )
        );
    }

    private static string NotANumber(Column column, int row) =>
        $"holds {column.Describe(row)}, which "
        + (
            Amounts.Parse(column.Display(column.Cells[row]), out _, out _) != NumberShape.NotANumber
                ? "does not have the decimal mark that --decimal names."
            : column.Texts.Count <= MostStrayLabels && Array.Exists(column.Cells, double.IsFinite)
                ? $"is not a number. Correct it, or declare it missing: {column.MissingOption(column.Texts)}"
            : "is not a number. The column has to hold numbers, without words beside them."
        );
}
