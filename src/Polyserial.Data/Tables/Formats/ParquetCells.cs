using System.Globalization;
using System.Numerics;
using System.Runtime.InteropServices;
using System.Text.Unicode;
using Apache.Arrow;
using Apache.Arrow.Ipc;
using ParquetSharp;

namespace Polyserial.Data.Tables.Formats;

/// <summary>
/// Hands the batches of one Parquet column to a builder, if their type is one that has numbers or labels.
/// </summary>
internal sealed class ParquetCells(ColumnBuilder column, long rowCount)
{
    private const string NeitherNumbersNorText = "values that are neither numbers nor text";
    private const int RowsPerBatch = 4096;
    private const int MostDigitsWithoutArrow = 28;
    private const long LargestExactInteger = 1L << 53;

    private string[]? _categories;
    private bool _categoriesDiffer;

    /// <summary>The dictionary that the batches share, if they do.</summary>
    public string[]? Categories => _categoriesDiffer ? null : _categories;

    /// <summary>Of those that the file says it has. Reading stops once there are too many.</summary>
    public long RowsLeft { get; private set; } = rowCount;

    /// <summary>Returns null or, if the values cannot be used, what they are.</summary>
    public string? AddBatches(IArrowArrayStream batches)
    {
        string? unknown = null;
        while (unknown is null && RowsLeft >= 0 && batches.ReadNextRecordBatchAsync().AsTask().Result is { } batch)
        {
            using (batch)
            {
                unknown = Add(batch.Column(0));
            }
        }

        return unknown;
    }

    /// <summary>The same without Arrow, which is slower and loses the order of a categorical.</summary>
    public string? AddGroups(ParquetFileReader file, int leaf)
    {
        string? unknown = null;
        for (int index = 0; unknown is null && index < file.FileMetaData.NumRowGroups; index++)
        {
            using RowGroupReader group = file.RowGroup(index);
            using ColumnReader chunk = group.Column(leaf);
            using LogicalType type = chunk.ColumnDescriptor.LogicalType;
            if (type is DecimalLogicalType { Precision: > MostDigitsWithoutArrow and var digits })
            {
                return $"decimals of {digits} digits";
            }

            unknown = AddChunk(chunk, type);
        }

        return unknown;
    }

    /// <summary>ParquetSharp's own conversions need reflection, which the stand-alone tool does not have.</summary>
    private string? AddChunk(ColumnReader chunk, LogicalType type)
    {
        int scale = (type as DecimalLogicalType)?.Scale ?? 0;
        int width = chunk.ColumnDescriptor.TypeLength;
        Cell Decimal(nint start, int length) => Scaled(new BigInteger(Copy(start, length), isBigEndian: true), scale);
        bool isInteger = type is NoneLogicalType or NullLogicalType or IntLogicalType or DecimalLogicalType;
        bool isUnsigned = type is IntLogicalType { IsSigned: false };
        return chunk switch
        {
            ColumnReader<bool> flags => AddValues(flags, flag => flag ? "TRUE" : "FALSE"),
            ColumnReader<double> numbers => AddValues(numbers, number => number),
            ColumnReader<float> numbers => AddValues(numbers, number => Shortest(number)),
            ColumnReader<int> numbers when isUnsigned => AddValues(numbers, number => Whole((uint)number)),
            ColumnReader<long> numbers when isUnsigned => AddValues(numbers, number => Whole((ulong)number)),
            ColumnReader<int> numbers when isInteger => AddValues(numbers, number => Scaled(number, scale)),
            ColumnReader<long> numbers when isInteger => AddValues(numbers, number => Scaled(number, scale)),
            ColumnReader<FixedLenByteArray> numbers when type is DecimalLogicalType =>
                AddValues(numbers, bytes => Decimal(bytes.Pointer, width)),
            ColumnReader<ByteArray> numbers when type is DecimalLogicalType =>
                AddValues(numbers, bytes => Decimal(bytes.Pointer, bytes.Length)),
            ColumnReader<ByteArray> texts => AddValues(texts, bytes => Decode(Copy(bytes.Pointer, bytes.Length))),
            _ => NeitherNumbersNorText,
        };
    }

    private string? AddValues<T>(ColumnReader<T> chunk, Func<T, Cell> read)
        where T : unmanaged
    {
        // Only the rows whose level is the highest have a value. The others are null.
        short highest = chunk.ColumnDescriptor.MaxDefinitionLevel;
        short[] levels = new short[RowsPerBatch];
        var values = new T[RowsPerBatch];
        while (RowsLeft >= 0 && chunk.HasNext)
        {
            long rows = chunk.ReadBatch(RowsPerBatch, levels, null, values, out _);
            for (int row = 0, next = 0; row < rows; row++)
            {
                Cell cell = levels[row] == highest ? read(values[next++]) : double.NaN;
                if (cell.IsBinary)
                {
                    return NeitherNumbersNorText;
                }

                Add(cell);
            }
        }

        return null;
    }

    private void Add(Cell cell)
    {
        RowsLeft--;
        if (cell.Text is null)
        {
            column.Add(cell.Number);
        }
        else
        {
            column.Add(Labels.Trim(cell.Text));
        }
    }

    private string? Add(IArrowArray array)
    {
        if (ReaderOf(array) is not { } read)
        {
            IArrowArray values = (array as DictionaryArray)?.Dictionary ?? array;
            return $"values of the type {values.Data.DataType.Name}";
        }

        if (array is DictionaryArray { Dictionary: var entries })
        {
            Func<int, Cell> entry = ReaderOf(entries)!;
            string[] categories = [.. Enumerable.Range(0, entries.Length).Select(index => entry(index).Text ?? "")];
            _categoriesDiffer |= !(_categories ??= categories).SequenceEqual(categories);
        }

        for (int row = 0; row < array.Length && RowsLeft >= 0; row++)
        {
            Cell cell = array.IsNull(row) ? double.NaN : read(row);
            if (cell.IsBinary)
            {
                return "binary values that are not text";
            }

            Add(cell);
        }

        return null;
    }

    private static Func<int, Cell>? ReaderOf(IArrowArray array) =>
        array switch
        {
            DoubleArray values => row => values.Values[row],
            FloatArray values => row => Shortest(values.Values[row]),
            HalfFloatArray values => row => (double)values.Values[row],
            Int8Array values => row => values.Values[row],
            Int16Array values => row => values.Values[row],
            Int32Array values => row => values.Values[row],
            Int64Array values => row => Whole(values.Values[row]),
            UInt8Array values => row => values.Values[row],
            UInt16Array values => row => values.Values[row],
            UInt32Array values => row => values.Values[row],
            UInt64Array values => row => Whole(values.Values[row]),
            Decimal32Array values => row => Scaled(new(values.GetBytes(row)), values.Scale),
            Decimal64Array values => row => Scaled(new(values.GetBytes(row)), values.Scale),
            Decimal128Array values => row => Scaled(new(values.GetBytes(row)), values.Scale),
            Decimal256Array values => row => Scaled(new(values.GetBytes(row)), values.Scale),
            BooleanArray values => row => values.GetValue(row) == true ? "TRUE" : "FALSE",
            BinaryArray values => row => Decode(values.GetBytes(row)),
            LargeBinaryArray values => row => Decode(values.GetBytes(row)),
            BinaryViewArray values => row => Decode(values.GetBytes(row)),
            Apache.Arrow.Arrays.FixedSizeBinaryArray values => row => Identifier(values.GetBytes(row)),
            Date32Array values => row => Iso(values.GetDateOnly(row)),
            Date64Array values => row => Iso(values.GetDateOnly(row)),
            TimestampArray values => row => Iso(values.GetTimestamp(row)?.UtcDateTime),
            NullArray => _ => double.NaN,
            DictionaryArray values
                when ReaderOf(values.Dictionary) is { } entry && ReaderOf(values.Indices) is { } index => row =>
                entry((int)index(row).Number),
            _ => null,
        };

    /// <summary>As text where a double would round it, so that long identifiers stay apart.</summary>
    private static Cell Whole(BigInteger value) =>
        BigInteger.Abs(value) < LargestExactInteger
            ? (Cell)(double)value
            : value.ToString(CultureInfo.InvariantCulture);

    private static Cell Scaled(BigInteger digits, int scale) =>
        scale == 0 ? Whole(digits) : Parse(FormattableString.Invariant($"{digits}E{-scale}"));

    private static byte[] Copy(nint start, int length)
    {
        byte[] bytes = new byte[length];
        if (length > 0)
        {
            Marshal.Copy(start, bytes, 0, length);
        }

        return bytes;
    }

    // By way of its shortest decimal form, so that 99.9 is the 99.9 of --na and --levels.
    private static double Shortest(float value) => Parse(value.ToString(CultureInfo.InvariantCulture));

    private static double Parse(string number) => double.Parse(number, CultureInfo.InvariantCulture);

    private static string Iso(IFormattable? date) => date!.ToString("O", CultureInfo.InvariantCulture);

    /// <summary>Older writers store text without marking it as such.</summary>
    private static Cell Decode(ReadOnlySpan<byte> bytes) =>
        Utf8.IsValid(bytes) && !bytes.TrimEnd((byte)0).ContainsAnyInRange((byte)0, (byte)8)
            ? System.Text.Encoding.UTF8.GetString(bytes)
            : new Cell(double.NaN, null, IsBinary: true);

    /// <summary>Sixteen bytes that are not text are a UUID.</summary>
    private static Cell Identifier(ReadOnlySpan<byte> bytes) =>
        bytes.Length == 16 && Decode(bytes).IsBinary ? new Guid(bytes, bigEndian: true).ToString() : Decode(bytes);

    private readonly record struct Cell(double Number, string? Text, bool IsBinary = false)
    {
        // A NaN's payload must not pass for a label.
        public static implicit operator Cell(double number) => new(double.IsNaN(number) ? double.NaN : number, null);

        public static implicit operator Cell(string text) => new(double.NaN, text);
    }
}
