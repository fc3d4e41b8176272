namespace Polyserial.Data.Tables.Workbooks;

/// <summary>The sheets of an xlsx or xls file.</summary>
internal interface IWorkbook : IDisposable
{
    IReadOnlyList<(string Name, bool IsVisible)> Sheets { get; }

    /// <summary>The rows that hold something. The merged ranges are complete once the rows are at their end.</summary>
    IEnumerable<SheetRow> Read(int sheet, List<MergedRange> merged);
}

/// <summary>The cells that hold a double or a string, by their column from 0, in ascending order.</summary>
internal sealed record SheetRow(int Line, bool IsHidden, List<(int Column, object Value)> Cells);

/// <summary>Lines count from 1, columns from 0.</summary>
internal sealed record MergedRange(int FirstLine, int LastLine, int FirstColumn, int LastColumn);
