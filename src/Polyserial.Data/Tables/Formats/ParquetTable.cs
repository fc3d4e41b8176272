using Parquet;
using Parquet.Schema;

namespace Polyserial.Data.Tables.Formats;

/// <summary>The flat columns of a Parquet file, read a column of a row group at a time.</summary>
internal sealed class ParquetTable : Table, IDisposable
{
    private const string Format = "Parquet";

    private readonly ParquetReader _reader;
    private readonly DataField[] _fields;
    private readonly TableOptions _options;

    public ParquetTable(Stream stream, TableOptions options)
    {
        _options = options;
        _reader = ForeignFormat.Guard(Format, () => ParquetReader.CreateAsync(stream).GetAwaiter().GetResult());
        _fields = ForeignFormat.Guard(Format, () =>
            _reader.Schema.Fields.OfType<DataField>().Where(field => !field.IsArray).ToArray()
        );

        // pandas stores an unnamed index under this name.
        Header = [.. _fields.Select(field => field.Name == "__index_level_0__" ? "" : field.Name.Trim())];
    }

    public override IReadOnlyList<string> Header { get; }

    public override IEnumerable<Column> Read(IReadOnlyList<ColumnRequest> requests, IReadOnlyList<string> names) =>
        ForeignFormat.Guard(Format, () =>
        {
            long rowCount = _reader.RowGroups.Sum(group => group.RowCount);
            if (rowCount != _reader.Metadata?.NumRows)
            {
                throw new InvalidDataException("Its counts of rows disagree.");
            }

            return rowCount > Limits.KeptCells / Math.Max(1, requests.Count)
                ? throw TableBuilder.TooLarge()
                : requests.Select(request => ReadColumn(request, names[request.Index], (int)rowCount)).ToArray();
        });

    public void Dispose() => _reader.DisposeAsync().AsTask().GetAwaiter().GetResult();

    private Column ReadColumn(ColumnRequest request, string name, int rowCount)
    {
        var column = new ColumnBuilder(request, _options);
        for (int index = 0; index < _reader.RowGroupCount; index++)
        {
            using ParquetRowGroupReader group = _reader.OpenRowGroupReader(index);
            new ParquetCells(group, _fields[request.Index], column).Read();
        }

        return column.Build(name, rowCount, new DecimalEvidence(null, null), new RowPlaces(null), []);
    }
}
