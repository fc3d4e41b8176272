namespace Polyserial.Data.Tables.Workbooks;

/// <summary>Picks the sheet that was asked for, or else the first visible one that holds a table.</summary>
internal static class SheetChoice
{
    public static int Of(IWorkbook workbook, string? wanted, List<Warning> warnings)
    {
        List<string> names = [.. workbook.Sheets.Select(sheet => sheet.Name)];
        if (wanted is not null)
        {
            return Find(wanted, names);
        }

        bool HoldsTable(int sheet) =>
            workbook.Read(sheet, []).Take(PreviewRow.MostRows).Where(row => row.Cells.Count > 1).Skip(1).Any();
        int[] tables =
        [
            .. Enumerable.Range(0, names.Count).Where(sheet => workbook.Sheets[sheet].IsVisible && HoldsTable(sheet)),
        ];
        if (tables.Length > 1)
        {
            Phrase others =
                $"Read sheet {Labels.Quote(names[tables[0]])}. There are also tables in "
                + $"{Labels.List(tables.Skip(1).Select(index => names[index]))}. To read the next, add";
            warnings.Add("other_sheets", others.WithFix(Remedy.Use(Setting.Sheet, names[tables[1]])));
        }

        return tables.FirstOrDefault();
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
