using System.Runtime.CompilerServices;

namespace Polyserial.Data.Tables;

/// <summary>A table within the rows of a text file or a sheet, where nothing marks the header.</summary>
internal sealed class GridTable : Table
{
    private readonly RowReader _reader;
    private readonly TableOptions _options;
    private readonly List<InputWarning> _warnings;
    private readonly List<PreviewRow> _preview;
    private readonly TableLayout _layout;

    public GridTable(RowReader reader, TableOptions options, List<InputWarning> warnings)
    {
        (_reader, _options, _warnings) = (reader, options, warnings);
        _preview = PreviewRow.Take(reader, options.Missing);
        if (_preview.Count == 0)
        {
            throw new InputException(
                options.Skip > 0
                    ? $"Nothing is left of the input after --skip {options.Skip}. Skip fewer lines."
                    : "The input is empty. It needs a row for each observation."
            );
        }

        _layout = TableLayout.Detect(_preview, reader.Delimiter, options, warnings);
    }

    public override IReadOnlyList<string> Header => _layout.Names;

    public override IEnumerable<Column> Read(IReadOnlyList<ColumnRequest> requests, IReadOnlyList<string> names)
    {
        ColumnBuilder[] columns = [.. requests.Select(request => new ColumnBuilder(request, _options))];
        var places = new RowPlaces(_reader.Delimiter is null ? "sheet row" : "line");
        var builder = new TableBuilder(_layout, _reader.Delimiter, columns, places, _warnings);
        List<PreviewRow> firstRows = _preview[_layout.FirstDataRow..];
        firstRows.ForEach(builder.Add);
        AddRemainingRows(builder);
        int rowCount = builder.CountRows();
        var evidence = DecimalEvidence.From(firstRows, _reader.Delimiter);
        for (int i = 0; i < columns.Length; i++)
        {
            yield return columns[i].Build(names[columns[i].Index], rowCount, evidence, places, _warnings);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddRemainingRows(TableBuilder builder)
    {
        while (_reader.Next())
        {
            builder.Add(_reader);
        }
    }
}
