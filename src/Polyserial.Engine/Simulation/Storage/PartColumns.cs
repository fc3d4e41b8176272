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

    public PartColumns(int thresholds) =>
        _columns = [
            Required("cell", row => row.Cell, (row, value) => row.Cell = value),
            Required("rep", row => row.Repetition, (row, value) => row.Repetition = value),
            Text("status", row => row.Status.FieldName(), (row, value) => row.Status = Statuses[value]),
            Number("estimate", row => row.Rho, (row, value) => row.Rho = value),
            Number("se", row => row.StandardError, (row, value) => row.StandardError = value),
            Number("ci_lower", row => row.Lower, (row, value) => row.Lower = value),
            Number("ci_upper", row => row.Upper, (row, value) => row.Upper = value),
            Number("point_polyserial", row => row.PointPolyserial, (row, value) => row.PointPolyserial = value),
            Number("mu_estimate", row => row.Mu, (row, value) => row.Mu = value),
            Number("sigma2_estimate", row => row.Sigma2, (row, value) => row.Sigma2 = value),
            .. Enumerable
                .Range(0, thresholds)
                .Select(k =>
                    Number(
                        $"threshold_{k + 1}",
                        row => k < row.Thresholds?.Count ? row.Thresholds[k] : null,
                        (row, value) =>
                            row.Thresholds = value is { } known ? [.. row.Thresholds ?? [], known] : row.Thresholds
                    )
                ),
            Number("angle", row => row.Angle, (row, value) => row.Angle = value),
            Number("objective", row => row.Objective, (row, value) => row.Objective = value),
            Required("fallback", row => row.UsedFallback, (row, value) => row.UsedFallback = value),
            Required("evaluations", row => row.Evaluations, (row, value) => row.Evaluations = value),
            Text("backend", row => row.Backend, (row, value) => row.Backend = value),
        ];

    public IEnumerable<Field<RepetitionFit>> Fields =>
        _columns.Select(column => new Field<RepetitionFit>(column.Schema.Name, column.Get));

    public async Task WriteAsync(Stream stream, List<RepetitionFit> rows)
    {
        var schema = new ParquetSchema(_columns.Select(column => column.Schema));

        // The doubles are random digits, which do not compress.
        var options = new ParquetOptions { CompressionMethod = CompressionMethod.None };
        await using ParquetWriter writer = await ParquetWriter
            .CreateAsync(schema, stream, options)
            .ConfigureAwait(false);
        writer.CustomMetadata = new Dictionary<string, string> { ["program_version"] = ProgramVersion.Current };
        using ParquetRowGroupWriter group = writer.CreateRowGroup();
        foreach (Column column in _columns)
        {
            await column.Write(group, column.Schema, rows).ConfigureAwait(false);
        }
    }

    /// <summary>Reads the columns that <paramref name="wanted"/> picks by name.</summary>
    public async Task<RepetitionFit[]> ReadAsync(Stream stream, Func<string, bool> wanted)
    {
        await using ParquetReader reader = await ParquetReader.CreateAsync(stream).ConfigureAwait(false);
        using ParquetRowGroupReader group = reader.OpenRowGroupReader(0);
        RepetitionFit[] rows = [.. Enumerable.Range(0, (int)group.RowCount).Select(_ => new RepetitionFit())];
        foreach (Column column in _columns.Where(column => wanted(column.Schema.Name)))
        {
            await column.Read(group, reader.Schema.FindDataField(column.Schema.Name), rows).ConfigureAwait(false);
        }

        return rows;
    }

    private static Column Required<T>(string name, Func<RepetitionFit, T> get, Action<RepetitionFit, T> set)
        where T : struct =>
        Define(
            name,
            get,
            set,
            (group, field, values) => group.WriteAsync<T>(field, values),
            (group, field, values) => group.ReadAsync<T>(field, values)
        );

    private static Column Number(string name, Func<RepetitionFit, double?> get, Action<RepetitionFit, double?> set) =>
        Define(
            name,
            get,
            set,
            (group, field, values) => group.WriteAsync<double>(field, values),
            (group, field, values) => group.ReadAsync<double>(field, values)
        );

    private static Column Text(string name, Func<RepetitionFit, string> get, Action<RepetitionFit, string> set) =>
        Define(
            name,
            get,
            set,
            (group, field, values) => group.WriteAsync(field, values),
            (group, field, values) => group.ReadAsync(field, values!)
        );

    private static Column Define<T>(
        string name,
        Func<RepetitionFit, T> get,
        Action<RepetitionFit, T> set,
        Func<ParquetRowGroupWriter, DataField, T[], Task> write,
        Func<ParquetRowGroupReader, DataField, T[], ValueTask> read
    ) =>
        new(
            new DataField<T>(name),
            row => get(row),
            (group, field, rows) => write(group, field, [.. rows.Select(get)]),
            async (group, field, rows) =>
            {
                var values = new T[rows.Length];
                await read(group, field, values).ConfigureAwait(false);
                for (int i = 0; i < rows.Length; i++)
                {
                    set(rows[i], values[i]);
                }
            }
        );

    private sealed record Column(
        DataField Schema,
        Func<RepetitionFit, object?> Get,
        Func<ParquetRowGroupWriter, DataField, List<RepetitionFit>, Task> Write,
        Func<ParquetRowGroupReader, DataField, RepetitionFit[], Task> Read
    );
}
