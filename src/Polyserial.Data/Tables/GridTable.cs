using Polyserial.Data.Tables.Formats;
using Polyserial.Data.Tables.Headers;

namespace Polyserial.Data.Tables;

/// <summary>A table within the rows of a text file or a sheet, where nothing marks the header.</summary>
internal sealed class GridTable : Table
{
    private const int CellsBeforeForecast = 1_000_000;

    private readonly RowReader _reader;
    private readonly TableOptions _options;
    private readonly List<Warning> _warnings;
    private readonly List<PreviewRow> _preview;
    private readonly TableLayout _layout;

    public GridTable(RowReader reader, TableOptions options, List<Warning> warnings)
    {
        _reader = reader;
        _options = options;
        _warnings = warnings;
        _preview = PreviewRow.Take(reader, options.Missing);
        if (_preview.Count == 0)
        {
            throw options.Skip > 0
                ? new($"Nothing is left of the input after {Setting.Skip} {options.Skip}. Skip fewer lines.")
                : new InputException("The input is empty. It needs a row for each observation.");
        }

        _layout = new LayoutSearch(_preview, reader.Delimiter, options, warnings).Find();
    }

    public SizeForecast? Forecast { get; init; }

    public override IReadOnlyList<string> Header => _layout.Names;

    public override IEnumerable<Column> Read(IReadOnlyList<ColumnRequest> requests)
    {
        ColumnBuilder[] columns = [.. requests.Select(request => new ColumnBuilder(request, _options.DecimalMark))];
        var places = new RowPlaces(_reader.Delimiter is null ? "sheet row" : "line");
        var builder = new TableBuilder(_layout, _reader.Delimiter, columns, places, _warnings);
        List<PreviewRow> firstRows = _preview[_layout.FirstDataRow..];
        firstRows.ForEach(builder.Add);
        AddRemainingRows(builder, Math.Max(1, columns.Length));
        _reader.WarnOfDisplay(firstRows.FirstOrDefault()?.Line ?? long.MaxValue, requests, _warnings);
        int rowCount = builder.CountRows();
        var evidence = DecimalEvidence.From(
            firstRows.SelectMany(row => Enumerable.Range(0, row.Count).Select(column => row.Text(column).ToString())),
            _reader.Delimiter
        );
        for (int i = 0; i < columns.Length; i++)
        {
            yield return columns[i].Build(rowCount, evidence, places, _warnings);
        }
    }

    private void AddRemainingRows(TableBuilder builder, int columnCount)
    {
        int forecastAt = Math.Max(1, CellsBeforeForecast / Math.Max(1, Header.Count));
        long firstLine = _reader.Line;
        for (int rows = 1; _reader.Next(); rows++)
        {
            builder.Add(_reader);
            if (rows == forecastAt && Forecast is not null)
            {
                // Blank lines and cells with line ends make more lines than rows.
                double linesPerRow = (double)(_reader.Line - firstLine) / rows;
                long most =
                    firstLine + (long)((linesPerRow > 1 ? 1.1 * linesPerRow : 1) * (Limits.KeptCells / columnCount));
                if (Forecast.Exceeds(_reader.Line, most))
                {
                    throw TableBuilder.TooLarge();
                }
            }
        }
    }
}
