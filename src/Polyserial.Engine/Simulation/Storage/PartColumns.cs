using System.Buffers;
using Parquet;
using Parquet.Schema;
using Polyserial.Shared;

namespace Polyserial.Engine.Simulation.Storage;

/// <summary>The columns of a part, and their passage to and from Parquet.</summary>
internal sealed class PartColumns
{
    private static readonly Dictionary<string, FitStatus> Statuses = Enum.GetValues<FitStatus>()
        .ToDictionary(status => status.FieldName());

    private readonly Column[] _columns;

    // Made once: a new schema rewrites its fields' levels, which would corrupt a part that another thread is writing.
    private readonly ParquetSchema _schema;

    public PartColumns(int thresholds)
    {
        _columns =
        [
            Required("cell", (in row) => row.Cell, (ref row, value) => row.Cell = value),
            Required("rep", (in row) => row.Repetition, (ref row, value) => row.Repetition = value),
            Text("status", (in row) => row.Status.FieldName(), (ref row, value) => row.Status = Statuses[value]),
            Number("estimate", (in row) => row.Rho, (ref row, value) => row.Rho = value),
            Number("se", (in row) => row.StandardError, (ref row, value) => row.StandardError = value),
            Number("ci_lower", (in row) => row.Lower, (ref row, value) => row.Lower = value),
            Number("ci_upper", (in row) => row.Upper, (ref row, value) => row.Upper = value),
            Number(
                "point_polyserial",
                (in row) => row.PointPolyserial,
                (ref row, value) => row.PointPolyserial = value
            ),
            Number("mu_estimate", (in row) => row.Mu, (ref row, value) => row.Mu = value),
            Number("sigma2_estimate", (in row) => row.Sigma2, (ref row, value) => row.Sigma2 = value),
            .. Enumerable
                .Range(0, thresholds)
                .Select(k =>
                    Number(
                        $"threshold_{k + 1}",
                        (in row) => k < row.Thresholds.Length ? row.Thresholds.Span[k] : null,
                        (ref row, value) =>
                            row.Thresholds = value is { } known
                                ? (double[])[.. row.Thresholds.Span, known]
                                : row.Thresholds
                    )
                ),
            Number("angle", (in row) => row.Angle, (ref row, value) => row.Angle = value),
            Number("objective", (in row) => row.Objective, (ref row, value) => row.Objective = value),
            Required("fallback", (in row) => row.UsedFallback, (ref row, value) => row.UsedFallback = value),
            Required("evaluations", (in row) => row.Evaluations, (ref row, value) => row.Evaluations = value),
            Text("backend", (in row) => row.Backend, (ref row, value) => row.Backend = value),
        ];
        _schema = new(_columns.Select(column => column.Schema));
    }

    private delegate T Getter<T>(in RepetitionFit row);

    private delegate void Setter<T>(ref RepetitionFit row, T value);

    public IEnumerable<Field<RepetitionFit>> Fields =>
        _columns.Select(column => new Field<RepetitionFit>(column.Schema.Name, column.Get));

    public async Task WriteAsync(Stream stream, RepetitionFit[][] repetitions)
    {
        // The doubles are random digits, which do not compress.
        var options = new ParquetOptions { CompressionMethod = CompressionMethod.None };
        await using ParquetWriter writer = await ParquetWriter
            .CreateAsync(_schema, stream, options)
            .ConfigureAwait(false);
        writer.CustomMetadata = new Dictionary<string, string> { ["program_version"] = ProgramVersion.Current };
        using ParquetRowGroupWriter group = writer.CreateRowGroup();
        foreach (Column column in _columns)
        {
            await column.Write(group, column.Schema, repetitions).ConfigureAwait(false);
        }
    }

    /// <summary>
    /// Reads the columns that <paramref name="wanted"/> picks by name, into the room if that is enough.
    /// </summary>
    public async Task<ArraySegment<RepetitionFit>> ReadAsync(
        Stream stream,
        Func<string, bool> wanted,
        RepetitionFit[] room
    )
    {
        await using ParquetReader reader = await ParquetReader.CreateAsync(stream).ConfigureAwait(false);
        using ParquetRowGroupReader group = reader.OpenRowGroupReader(0);
        int count = (int)group.RowCount;
        var rows = new ArraySegment<RepetitionFit>(count <= room.Length ? room : new RepetitionFit[count], 0, count);
        rows.AsSpan().Clear();
        foreach (Column column in _columns.Where(column => wanted(column.Schema.Name)))
        {
            await column.Read(group, reader.Schema.FindDataField(column.Schema.Name), rows).ConfigureAwait(false);
        }

        return rows;
    }

    private static Column Required<T>(string name, Getter<T> get, Setter<T> set)
        where T : struct =>
        Define(
            name,
            get,
            set,
            (group, field, values) => group.WriteAsync<T>(field, values.AsMemory()),
            (group, field, values) => group.ReadAsync<T>(field, values)
        );

    private static Column Number(string name, Getter<double?> get, Setter<double?> set) =>
        Define(
            name,
            get,
            set,
            (group, field, values) => group.WriteAsync<double>(field, values.AsMemory()),
            (group, field, values) => group.ReadAsync<double>(field, values)
        );

    private static Column Text(string name, Getter<string> get, Setter<string> set) =>
        Define(
            name,
            get,
            set,
            (group, field, values) => group.WriteAsync(field, values),
            (group, field, values) => group.ReadAsync(field, values!)
        );

    private static Column Define<T>(
        string name,
        Getter<T> get,
        Setter<T> set,
        Func<ParquetRowGroupWriter, DataField, ArraySegment<T>, Task> write,
        Func<ParquetRowGroupReader, DataField, Memory<T>, ValueTask> read
    ) =>
        new(
            new DataField<T>(name),
            row => get(row),
            async (group, field, repetitions) =>
            {
                ArraySegment<T> values = Values(repetitions, get);
                await write(group, field, values).ConfigureAwait(false);
                ArrayPool<T>.Shared.Return(values.Array!);
            },
            async (group, field, rows) =>
            {
                T[] values = ArrayPool<T>.Shared.Rent(rows.Length);
                Array.Clear(values);
                await read(group, field, values.AsMemory(0, rows.Length)).ConfigureAwait(false);
                Span<RepetitionFit> targets = rows.Span;
                for (int i = 0; i < targets.Length; i++)
                {
                    set(ref targets[i], values[i]);
                }

                ArrayPool<T>.Shared.Return(values);
            }
        );

    /// <summary>One column, in a rented array.</summary>
    private static ArraySegment<T> Values<T>(RepetitionFit[][] repetitions, Getter<T> get)
    {
        T[] values = ArrayPool<T>.Shared.Rent(repetitions.Length * repetitions[0].Length);
        int next = 0;
        foreach (RepetitionFit[] rows in repetitions)
        {
            foreach (ref readonly RepetitionFit row in rows.AsSpan())
            {
                values[next++] = get(in row);
            }
        }

        return new(values, 0, next);
    }

    private sealed record Column(
        DataField Schema,
        Func<RepetitionFit, object?> Get,
        Func<ParquetRowGroupWriter, DataField, RepetitionFit[][], Task> Write,
        Func<ParquetRowGroupReader, DataField, Memory<RepetitionFit>, Task> Read
    );
}
