using System.Runtime.Intrinsics.Arm;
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

    // Null where Arrow refuses the type of some column, and with it the whole file.
    private readonly FileReader? _reader;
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
        _reader = OpenWithArrow(stream, properties);
        _file = ForeignFormat.Guard(Format, () => ReadSchema(_reader?.ParquetReader ?? new(stream, leaveOpen: true)));
    }

    public override IReadOnlyList<string> Header => _header;

    public override IEnumerable<Column> Read(IReadOnlyList<ColumnRequest> requests)
    {
        long rowCount = _file.FileMetaData.NumRows;
        if (rowCount < 0 || rowCount > Limits.KeptCells / Math.Max(1, requests.Count))
        {
            throw TableBuilder.TooLarge();
        }

        return requests.Select(request => ReadOrRefuse(request, (int)rowCount));
    }

    public void Dispose()
    {
        _file.Dispose();
        _reader?.Dispose();
    }

    private static ArrowReaderProperties LoadLibrary()
    {
        // The library would crash on ARMv8.1's atomic instructions, of which .NET tells only by those that came along.
        if (OperatingSystem.IsLinux() && ArmBase.IsSupported && !Rdm.IsSupported)
        {
            throw new InputException(
                "The input is a Parquet file, but the library that reads Parquet needs ARMv8.1, which this processor "
                    + "lacks. Export the data as CSV."
            );
        }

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

    private static FileReader? OpenWithArrow(Stream stream, ArrowReaderProperties properties)
    {
        try
        {
            return new(stream, null, properties, leaveOpen: true);
        }
        catch (ParquetException)
        {
            return null;
        }
    }

    private ParquetFileReader ReadSchema(ParquetFileReader file)
    {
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

    private Column ReadOrRefuse(ColumnRequest request, int rowCount)
    {
        try
        {
            return _leaves[request.Index] is { } leaf
                ? ReadColumn(request, leaf, rowCount)
                : Column.Unusable(request, rowCount, Refusal.OfType("lists, maps or structs"));
        }
        catch (Exception failure) when (failure is not (OutOfMemoryException or OperationCanceledException))
        {
            string cause =
                failure is ArgumentOutOfRangeException ? "one is out of range" : ForeignFormat.Cause(failure);
            string fault =
                $"is damaged, or has values that cannot be read ({cause}). Save it as plain numbers or text.";
            return Column.Unusable(request, rowCount, new("cannot be read", fault) { IsFailure = true });
        }
    }

    private Column ReadColumn(ColumnRequest request, int leaf, int rowCount)
    {
        var builder = new ColumnBuilder(request, _options.DecimalMark);
        var cells = new ParquetCells(builder, rowCount);
        using IArrowArrayStream? batches = _reader?.GetRecordBatchReader(columns: [leaf]);
        if ((batches is null ? cells.AddGroups(_file, leaf) : cells.AddBatches(batches)) is { } unknown)
        {
            return Column.Unusable(request, rowCount, Refusal.OfType(unknown));
        }

        if (cells.RowsLeft != 0)
        {
            throw new InvalidDataException("Its counts of rows disagree.");
        }

        bool keepsOrder = batches is not null && KeepsOrder(batches.Schema.FieldsList.Single(), leaf);
        return builder.Build(rowCount, new DecimalEvidence(null, false, false), new RowPlaces(null), []) with
        {
            StoredOrder = keepsOrder ? cells.Categories : null,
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
            .Range(0, _file.FileMetaData.NumRowGroups)
            .All(index =>
            {
                using RowGroupReader group = _file.RowGroup(index);
                using ColumnChunkMetaData chunk = group.MetaData.GetColumnChunkMetaData(leaf);
                return chunk.Encodings.Any(encoding => encoding is Encoding.RleDictionary or Encoding.PlainDictionary);
            });
}
