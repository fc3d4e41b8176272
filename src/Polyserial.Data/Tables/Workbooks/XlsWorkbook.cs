using System.Globalization;
using System.Text;
using ExcelDataReader;

namespace Polyserial.Data.Tables.Workbooks;

/// <summary>The binary format of Excel 97 to 2003.</summary>
internal sealed class XlsWorkbook : IWorkbook
{
    private const int MostRows = 1 << 16;
    private const int MostColumns = 256;

    private readonly IExcelDataReader _reader;
    private readonly List<(string Name, bool IsVisible)> _sheets = [];

    public XlsWorkbook(Stream stream)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        _reader = ExcelReaderFactory.CreateReader(stream);
        do
        {
            _sheets.Add((_reader.Name ?? "", _reader.VisibleState is null or "visible"));
        } while (_reader.NextResult());
    }

    public IReadOnlyList<(string Name, bool IsVisible)> Sheets => _sheets;

    public IEnumerable<SheetRow> Read(int sheet, List<MergedRange> merged)
    {
        _reader.Reset();
        for (int i = 0; i < sheet; i++)
        {
            _reader.NextResult();
        }

        merged.AddRange(
            (_reader.MergeCells ?? []).Select(range => new MergedRange(
                range.FromRow + 1,
                range.ToRow + 1,
                range.FromColumn,
                range.ToColumn
            ))
        );
        for (int line = 1; _reader.Read(); line++)
        {
            // Every cell is visited, so damage that puts one far away would take minutes.
            if (line > MostRows || (long)_reader.RowCount * _reader.FieldCount > MostRows * MostColumns)
            {
                throw new InvalidDataException("It has more cells than a sheet can hold.");
            }

            var row = new SheetRow(line, _reader.RowHeight == 0, []);
            for (int column = 0; column < _reader.FieldCount; column++)
            {
                if (ValueOf(_reader.GetValue(column)) is { } value and not "")
                {
                    row.Cells.Add((column, value));
                }
            }

            if (row.Cells.Count > 0)
            {
                yield return row;
            }
        }
    }

    public void Dispose() => _reader.Dispose();

    private static object? ValueOf(object? cell) =>
        cell switch
        {
            null or double or string => cell,
            int whole => (double)whole,
            bool truth => truth ? "TRUE" : "FALSE",
            DateTime date => date.ToString("s", CultureInfo.InvariantCulture),
            _ => Convert.ToString(cell, CultureInfo.InvariantCulture),
        };
}
