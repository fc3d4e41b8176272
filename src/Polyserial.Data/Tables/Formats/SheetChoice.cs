using ExcelDataReader;

namespace Polyserial.Data.Tables.Formats;

/// <summary>Picks the sheet that was asked for, or else the first visible one that holds a table.</summary>
internal static class SheetChoice
{
    /// <summary>Moves the workbook to that sheet, and returns its number of columns.</summary>
    public static int MoveTo(IExcelDataReader workbook, string? wanted, List<InputWarning> warnings)
    {
        var names = new List<string>();
        var tables = new List<int>();
        do
        {
            if (workbook is { FieldCount: > 1, RowCount: > 1, VisibleState: null or "visible" })
            {
                tables.Add(names.Count);
            }

            names.Add(workbook.Name ?? "");
        } while (workbook.NextResult());

        int chosen = wanted is null ? tables.FirstOrDefault() : Find(wanted, names);
        if (wanted is null && tables.Count > 1)
        {
            warnings.Add(
                "other_sheets",
                $"Read sheet {Labels.Quote(names[chosen])}. --sheet chooses another: "
                    + $"{Labels.List(tables.Skip(1).Select(index => names[index]))}."
            );
        }

        workbook.Reset();
        for (int i = 0; i < chosen; i++)
        {
            workbook.NextResult();
        }

        // Every cell up to the last is visited, so one stray cell in a far corner would take minutes.
        return (long)workbook.FieldCount * workbook.RowCount <= Limits.SheetCells
            ? workbook.FieldCount
            : throw new InputException(
                $"Sheet {Labels.Quote(names[chosen])} spans {workbook.RowCount:N0} rows and "
                    + $"{workbook.FieldCount:N0} columns; the limit is {Limits.SheetCells:N0} cells. "
                    + "Delete unused rows and columns, or export the data as CSV."
            );
    }

    private static int Find(string wanted, List<string> names)
    {
        int index = names.FindIndex(name => Labels.Fold(name) == Labels.Fold(wanted));
        return index >= 0 ? index
            : int.TryParse(wanted, out int number) && number >= 1 && number <= names.Count ? number - 1
            : throw new InputException(
                $"There is no sheet {Labels.Quote(wanted)}. The sheets are {Labels.List(names)}."
            );
    }
}
