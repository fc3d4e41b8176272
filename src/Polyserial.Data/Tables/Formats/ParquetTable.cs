using Apache.Arrow;
using Apache.Arrow.Ipc;
using Apache.Arrow.Types;
using ParquetSharp;
using ParquetSharp.Arrow;
using ParquetSharp.Schema;

namespace Polyserial.Data.Tables.Formats;

/// <summary>A Parquet file, read by Arrow one column at a time, so that no column can spoil another.</summary>
internal sealed class ParquetTable : Table, IDisposable
{
    private const string Format = "Parquet";

    private readonly FileReader _reader;
    private readonly ParquetFileReader _file;
    private readonly TableOptions _options;

    /// <summary>Each top-level column's place among the leaves; null for a list, a map or a struct.</summary>
    private readonly List<int?> _leaves = [];
    private readonly List<string> _header = [];

    public ParquetTable(Stream stream, TableOptions options)
    {
        _options = options;
        using ArrowReaderProperties properties = LoadLibrary();
        properties.UseThreads = false;
        properties.PreBuffer = false;
        _reader = ForeignFormat.Guard(Format, () => new FileReader(stream, null, properties, leaveOpen: true));
        _file = ForeignFormat.Guard(Format, ReadSchema);
    }

    public override IReadOnlyList<string> Header => _header;

    public override IEnumerable<Column> Read(IReadOnlyList<ColumnRequest> requests)
    {
        long rowCount = _file.FileMetaData.NumRows;
        return rowCount > Limits.KeptCells / Math.Max(1, requests.Count)
            ? throw TableBuilder.TooLarge()
            : requests.Select(request =>
                ForeignFormat.Guard($"{Format}, in column {Labels.Quote(request.Name)}", () =>
                    ReadColumn(request, (int)rowCount)
                )
            );
    }

    public void Dispose()
    {
        _file.Dispose();
        _reader.Dispose();
    }

    private static ArrowReaderProperties LoadLibrary()
    {
        try
        {
            return ArrowReaderProperties.GetDefault();
        }
        catch (Exception failure)
            when (failure is TypeLoadException or TypeInitializationException or BadImageFormatException)
        {
            throw new InputException(
                "The input is a Parquet file, but the native library that reads Parquet, ParquetSharpNative, does not "
                    + "load here. It needs 64-bit Windows, macOS, or Linux with glibc and libstdc++. Install the tool "
                    + "again, or export the data as CSV."
            );
        }
    }

    private ParquetFileReader ReadSchema()
    {
        ParquetFileReader file = _reader.ParquetReader;
        SchemaDescriptor schema = file.FileMetaData.Schema;
        using GroupNode root = schema.GroupNode;
        foreach (Node node in root.Fields)
        {
            using (node)
            {
                // pandas stores an unnamed index under this name.
                _header.Add(node.Name == "__index_level_0__" ? "" : node.Name.Trim());
                _leaves.Add(
                    node is PrimitiveNode && node.Repetition != Repetition.Repeated ? schema.ColumnIndex(node) : null
                );
            }
        }

        return file;
    }

    private Column ReadColumn(ColumnRequest request, int rowCount)
    {
        var places = new RowPlaces(null);
        Column Refuse(string what) =>
            new(request, [.. Enumerable.Repeat(double.NaN, rowCount)], [], places)
            {
                Refusal = new(what, $"holds {what}, which cannot be analysed. Save it as plain numbers or text."),
            };
        if (_leaves[request.Index] is not { } leaf)
        {
            return Refuse("lists, maps or structs");
        }

        var builder = new ColumnBuilder(request, _options.DecimalMark);
        var cells = new ParquetCells(builder);
        using IArrowArrayStream batches = _reader.GetRecordBatchReader(columns: [leaf]);
        Field field = batches.Schema.FieldsList.Single();
        long read = 0;
        while (batches.ReadNextRecordBatchAsync().AsTask().Result is { } batch)
        {
            using (batch)
            {
                if ((read += batch.Length) > rowCount)
                {
                    break;
                }

                if (cells.Add(batch.Column(0)) is { } unknown)
                {
                    return Refuse(unknown);
                }
            }
        }

        return read != rowCount
            ? throw new InvalidDataException("Its counts of rows disagree.")
            : builder.Build(rowCount, new DecimalEvidence(null, false, false), places, []) with
            {
                StoredOrder = KeepsOrder(field, leaf) ? cells.Categories : null,
            };
    }

    /// <summary>
    /// The order of a categorical is that of its dictionary. Where none was stored, Arrow makes one in order of
    /// appearance and still calls it ordered; and Polars keeps its order elsewhere.
    /// </summary>
    private bool KeepsOrder(Field field, int leaf) =>
        field.DataType is DictionaryType { Ordered: true }
        && !(field.HasMetadata && field.Metadata.Keys.Any(key => key.StartsWith("_PL_", StringComparison.Ordinal)))
        && Enumerable
            .Range(0, _reader.NumRowGroups)
            .All(index =>
            {
                using RowGroupReader group = _file.RowGroup(index);
                using ColumnChunkMetaData chunk = group.MetaData.GetColumnChunkMetaData(leaf);
                return chunk.Encodings.Any(encoding => encoding is Encoding.RleDictionary or Encoding.PlainDictionary);
            });
}
