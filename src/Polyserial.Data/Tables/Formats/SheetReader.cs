using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;

namespace Polyserial.Data.Tables.Formats;

/// <summary>The rows of one sheet of an xlsx or xls workbook.</summary>
internal sealed class SheetReader : RowReader, IDisposable
{
    private const string Format = "an Excel workbook";

    private readonly IExcelDataReader _workbook;
    private readonly int _skip;
    private readonly object?[] _cells;

    public SheetReader(Stream stream, TableOptions options, List<InputWarning> warnings)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        _workbook = ForeignFormat.Guard(Format, () =>
        {
            CheckArchive(stream);
            return ExcelReaderFactory.CreateReader(stream);
        });
        _skip = options.Skip ?? 0;
        Count = ForeignFormat.Guard(Format, () => SheetChoice.MoveTo(_workbook, options.Sheet, warnings));
        _cells = new object?[Count];
    }

    public override bool Next() => ForeignFormat.Guard(Format, ReadFilledRow);

    public override ReadOnlySpan<char> Text(int column) => Labels.Trim(_cells[column] as string);

    public override double Number(int column) => _cells[column] is double number ? number : double.NaN;

    public void Dispose() => _workbook.Dispose();

    private static void CheckArchive(Stream stream)
    {
        if (stream.ReadByte() == 'P')
        {
            using var archive = new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true);
            if (!archive.Entries.Any(entry => entry.Name.Equals("workbook.xml", StringComparison.OrdinalIgnoreCase)))
            {
                throw new InputException(
                    "The input is a zip archive but no xlsx workbook. Unpack it or, if it is "
                        + "an ods, xlsb or Numbers spreadsheet, save it as xlsx or CSV."
                );
            }

            if (archive.Entries.Sum(entry => (double)entry.Length) > Limits.UnpackedBytes)
            {
                throw new InputException(
                    $"The workbook unpacks to more than {Limits.UnpackedBytes:N0} bytes. Export the sheet as CSV."
                );
            }
        }

        stream.Position = 0;
    }

    private bool ReadFilledRow()
    {
        const int MostSheetRows = 1 << 20;
        while (_workbook.Read())
        {
            if (++Line > MostSheetRows)
            {
                throw new InvalidDataException("It has more rows than a sheet can hold.");
            }

            for (int column = 0; column < Count; column++)
            {
                object? cell = _workbook.GetValue(column);
                _cells[column] = cell switch
                {
                    null or double or string => cell,
                    int whole => (double)whole,
                    bool truth => truth ? "TRUE" : "FALSE",
                    DateTime date => date.ToString("s", CultureInfo.InvariantCulture),
                    _ => Convert.ToString(cell, CultureInfo.InvariantCulture),
                };
            }

            if (Line > _skip && FirstFilled() >= 0)
            {
                return true;
            }
        }

        return false;
    }
}
