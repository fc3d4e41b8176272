using System.Buffers;
using System.Runtime.InteropServices;
using Parquet;
using Parquet.Schema;

namespace Polyserial.Engine.Simulation.Storage;

/// <summary>The columns of a part, and their passage to and from Parquet.</summary>
internal sealed class PartColumns
{
    private static readonly Dictionary<string, FitStatus> Statuses = Enum.GetValues<FitStatus>()
        .ToDictionary(status => status.FieldName());

    private readonly Column[] _columns;

    // Made once: a new schema rewrites its fields' levels, which would corrupt a part that another thread is writing.
    private readonly ParquetSchema _schema;

    private PartColumns(int thresholds, Column[] own)
    {
        Thresholds = thresholds;
        _columns =
        [
            Required("cell", rows => rows.Cells),
            Required("rep", rows => rows.Repetitions),
            Text("status", rows => rows.Statuses, status => status.FieldName(), text => Statuses[text]),
            Number("estimate", Figure.Rho),
            Number("se", Figure.StandardError),
            Number("ci_lower", Figure.Lower),
            Number("ci_upper", Figure.Upper),
            .. own,
            Text("backend", rows => rows.Backends, name => name, text => text),
        ];
        _schema = new(_columns.Select(column => column.Schema));
    }

    public int Thresholds { get; }

    public IEnumerable<Field<RepetitionFit>> Fields =>
        _columns.Select(column => new Field<RepetitionFit>(column.Schema.Name, column.Get));

    public static PartColumns OfPairs() => new(thresholds: 0, []);

    public static PartColumns OfPolyserialFits(int thresholds) =>
        new(
            thresholds,
            [
                Number("point_polyserial", Figure.PointPolyserial),
                Number("mu_estimate", Figure.Mu),
                Number("sigma2_estimate", Figure.Sigma2),
                .. Enumerable.Range(0, thresholds).Select(k => Number($"threshold_{k + 1}", Figure.FirstThreshold + k)),
                Number("angle", Figure.Angle),
                Number("objective", Figure.Objective),
                Required("fallback", rows => rows.Fallbacks),
                Required("evaluations", rows => rows.Evaluations),
            ]
        );

    public static PartColumns OfMatrices() =>
        new(
            thresholds: 0,
            [
                Required("first", rows => rows.Firsts),
                Required("second", rows => rows.Seconds),
                Number("truth", Figure.TrueRho),
                Number("definite", Figure.Definite),
                Number("recall", Figure.Recall),
                Number("false_flag", Figure.FalseFlag),
            ]
        );

    /// <summary>Empty columns for so many fits, and what copies a part's rows into them from a row on.</summary>
    public (FitColumn[] Columns, Action<PartRows, int> Copy) Table(int count)
    {
        FitColumn[] table = Array.ConvertAll(_columns, own => new FitColumn(own.Schema.Name, own.Allocate(count)));
        void Copy(PartRows rows, int first)
        {
            for (int i = 0; i < table.Length; i++)
            {
                _columns[i].Copy(rows, table[i].Values, first);
            }
        }

        return (table, Copy);
    }

    public async Task WriteAsync(Stream stream, PartRows rows)
    {
        // The doubles are random digits, which do not compress.
        var options = new ParquetOptions { CompressionMethod = CompressionMethod.None };

        // The other columns do, and a part's checksum is the largest cost of a sweep on a GPU.
        foreach (DataField field in _schema.DataFields.Where(field => field.ClrType != typeof(double)))
        {
            options.ColumnEncodingHints[field.Path.ToString()] =
                field.ClrType == typeof(int) ? EncodingHint.DeltaBinaryPacked : EncodingHint.Dictionary;
        }

        await using ParquetWriter writer = await ParquetWriter
            .CreateAsync(_schema, stream, options)
            .ConfigureAwait(false);
        writer.CustomMetadata = new Dictionary<string, string> { ["program_version"] = ProgramVersion.Current };
        using ParquetRowGroupWriter group = writer.CreateRowGroup();
        foreach (Column column in _columns)
        {
            await column.Write(group, column.Schema, rows).ConfigureAwait(false);
        }
    }

    /// <summary>Reads the columns that <paramref name="wanted"/> picks by name. The others hold anything.</summary>
    public async Task ReadAsync(Stream stream, Func<string, bool> wanted, PartRows rows)
    {
        await using ParquetReader reader = await ParquetReader.CreateAsync(stream).ConfigureAwait(false);
        using ParquetRowGroupReader group = reader.OpenRowGroupReader(0);
        rows.Resize((int)group.RowCount);
        foreach (Column column in _columns.Where(column => wanted(column.Schema.Name)))
        {
            await column.Read(group, reader.Schema.FindDataField(column.Schema.Name), rows).ConfigureAwait(false);
        }
    }

    private static Column Required<T>(string name, Func<PartRows, T[]> values)
        where T : struct =>
        new(
            new DataField<T>(name),
            fit => values(fit.Part)[fit.Row],
            count => new T[count],
            (rows, to, first) => Array.Copy(values(rows), 0, to, first, rows.Count),
            (group, field, rows) => group.WriteAsync<T>(field, values(rows).AsMemory(0, rows.Count)),
            (group, field, rows) => group.ReadAsync<T>(field, values(rows).AsMemory(0, rows.Count)).AsTask()
        );

    // Parquet holds the values that are there, and for each row a level that is 1 if it has one.
    private static Column Number(string name, Figure figure) =>
        new(
            new DataField<double?>(name),
            fit => fit[figure],
            count => new double[count],
            (rows, to, first) => rows.Column(figure).CopyTo(((double[])to).AsMemory(first)),
            async (group, field, rows) =>
            {
                using Rented<double> values = new(rows.Count);
                using Rented<int> levels = new(rows.Count);
                int present = Pack(rows.Column(figure).Span, values.Memory.Span, levels.Memory.Span);
                await group
                    .WriteAllPartsAsync<double>(field, values.Memory[..present], levels.Memory, null, default)
                    .ConfigureAwait(false);
            },
            async (group, field, rows) =>
            {
                using Rented<int> levels = new(rows.Count);
                await group.ReadRawAsync(field, rows.Column(figure), levels.Memory, null).ConfigureAwait(false);
                Unpack(rows.Column(figure).Span, levels.Memory.Span);
            }
        );

    private static Column Text<T>(string name, Func<PartRows, T[]> values, Func<T, string> spell, Func<string, T> parse)
        where T : notnull =>
        new(
            new DataField<string>(name),
            fit => spell(values(fit.Part)[fit.Row]),
            count => new string[count],
            (rows, to, first) => Convert(values(rows), ((string[])to).AsSpan(first, rows.Count), spell),
            async (group, field, rows) =>
            {
                using Rented<ReadOnlyMemory<char>> texts = new(rows.Count);
                using Rented<int> levels = new(rows.Count);
                levels.Memory.Span.Fill(1);
                Convert(values(rows), texts.Memory.Span, value => spell(value).AsMemory());
                await group
                    .WriteAllPartsAsync<ReadOnlyMemory<char>>(field, texts.Memory, levels.Memory, null, default)
                    .ConfigureAwait(false);
            },
            async (group, field, rows) =>
            {
                // Most parts have one status and one back end, and the reader would make a string for every row.
                if (group.GetStatistics(field) is { MinValue: string least, MaxValue: string most } && least == most)
                {
                    values(rows).AsSpan(0, rows.Count).Fill(parse(least));
                    return;
                }

                string[] texts = new string[rows.Count];
                await group.ReadAsync(field, texts.AsMemory()!).ConfigureAwait(false);
                Convert(texts, values(rows).AsSpan(0, rows.Count), parse);
            }
        );

    /// <summary>Converts each run of equal values once.</summary>
    private static void Convert<TFrom, TTo>(TFrom[] from, Span<TTo> to, Func<TFrom, TTo> convert)
    {
        for (int first = 0, run; first < to.Length; first += run)
        {
            run = from.AsSpan(first, to.Length - first).IndexOfAnyExcept(from[first]);
            run = run < 0 ? to.Length - first : run;
            to.Slice(first, run).Fill(convert(from[first]));
        }
    }

    private static int Pack(ReadOnlySpan<double> column, Span<double> values, Span<int> levels)
    {
        ReadOnlySpan<long> bits = MemoryMarshal.Cast<double, long>(column);
        int present = bits.IndexOf(PartRows.MissingBits) is >= 0 and int gap ? gap : column.Length;
        column[..present].CopyTo(values);
        levels[..present].Fill(1);
        for (int row = present; row < column.Length; present += levels[row++])
        {
            values[present] = column[row];
            levels[row] = bits[row] == PartRows.MissingBits ? 0 : 1;
        }

        return present;
    }

    /// <summary>Moves the values from the column's start to their rows, the last first.</summary>
    private static void Unpack(Span<double> column, ReadOnlySpan<int> levels)
    {
        for (int row = column.Length - 1, left = levels.Count(1); row >= left; row--)
        {
            column[row] = levels[row] == 1 ? column[--left] : BitConverter.Int64BitsToDouble(PartRows.MissingBits);
        }
    }

    private sealed record Column(
        DataField Schema,
        Func<RepetitionFit, object?> Get,
        Func<int, Array> Allocate,
        Action<PartRows, Array, int> Copy,
        Func<ParquetRowGroupWriter, DataField, PartRows, Task> Write,
        Func<ParquetRowGroupReader, DataField, PartRows, Task> Read
    );

    private readonly struct Rented<T>(int length) : IDisposable
    {
        private readonly T[] _array = ArrayPool<T>.Shared.Rent(length);

        public Memory<T> Memory => _array.AsMemory(0, length);

        public void Dispose() => ArrayPool<T>.Shared.Return(_array);
    }
}
