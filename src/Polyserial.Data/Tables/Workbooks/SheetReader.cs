using Polyserial.Data.Tables.Formats;

namespace Polyserial.Data.Tables.Workbooks;

/// <summary>The rows of one sheet of a workbook, as wide as the widest of the first ones.</summary>
internal sealed class SheetReader : RowReader, IDisposable
{
    private const string Format = "an Excel workbook";

    private readonly IWorkbook _workbook;
    private readonly IEnumerator<SheetRow> _rows;
    private readonly List<MergedRange> _merged = [];
    private readonly List<int> _hidden = [];
    private readonly object?[] _cells;

    public SheetReader(Stream stream, TableOptions options, List<Warning> warnings)
    {
        bool isZip = stream.ReadByte() == 'P';
        stream.Position = 0;
        _workbook = ForeignFormat.Guard<IWorkbook>(Format, () =>
            isZip ? new XlsxWorkbook(stream) : new XlsWorkbook(stream)
        );
        int sheet = ForeignFormat.Guard(Format, () => SheetChoice.Of(_workbook, options.Sheet, warnings));
        IEnumerable<SheetRow> Rows(List<MergedRange> merged) =>
            _workbook.Read(sheet, merged).Where(row => row.Line > (options.Skip ?? 0));
        (Count, _rows) = ForeignFormat.Guard(Format, () =>
            (
                Rows([])
                    .Take(PreviewRow.MostRows)
                    .SelectMany(row => row.Cells, (_, cell) => cell.Column + 1)
                    .DefaultIfEmpty()
                    .Max(),
                Rows(_merged).GetEnumerator()
            )
        );
        _cells = new object?[Count];
    }

    public override bool Next() => ForeignFormat.Guard(Format, ReadFilledRow);

    public override ReadOnlySpan<char> Text(int column) => Labels.Trim(_cells[column] as string);

    public override double Number(int column) =>
        _cells[column] is double number && !double.IsNaN(number) ? number : double.NaN;

    public override void WarnOfDisplay(
        long firstLine,
        IReadOnlyList<ColumnRequest> columns,
        List<Warning> warnings
    )
    {
        if (_hidden.FindAll(line => line >= firstLine) is [var first, ..] hidden)
        {
            warnings.Add(
                "hidden_rows",
                $"The sheet hides or filters out {Labels.Count(hidden.Count, "row")}, from sheet row {first} on. "
                    + "Hidden rows are read like any other. To leave them out, copy the visible rows to a new sheet."
            );
        }

        ColumnRequest? ColumnIn(MergedRange range) =>
            columns.FirstOrDefault(column => column.Index >= range.FirstColumn && column.Index <= range.LastColumn);
        if (
            _merged.FindAll(range =>
                range.FirstLine >= firstLine && range.FirstLine <= Line && ColumnIn(range) is not null
            )
            is [var example, ..] merged
        )
        {
            warnings.Add(
                "merged_cells",
                $"The data has {Labels.Count(merged.Count, "merged range")}, as in column "
                    + $"{Labels.Quote(ColumnIn(example)!.Name)} in sheet row {example.FirstLine}. "
                    + "Only the first cell of a range holds its value, and the others are missing. "
                    + "Unmerge the cells and fill them in."
            );
        }
    }

    public void Dispose()
    {
        _rows.Dispose();
        _workbook.Dispose();
    }

    private bool ReadFilledRow()
    {
        while (_rows.MoveNext())
        {
            Array.Clear(_cells);
            foreach ((int column, object value) in _rows.Current.Cells.Where(cell => cell.Column < Count))
            {
                _cells[column] = value;
            }

            if (FirstFilled() >= 0)
            {
                Line = _rows.Current.Line;
                _hidden.AddRange(_rows.Current.IsHidden ? [_rows.Current.Line] : []);
                return true;
            }
        }

        return false;
    }
}
