using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Polyserial.Engine.Simulation.Storage;

/// <summary>What a sweep folder is the result of. The program version and back end are those that began it.</summary>
internal sealed record Manifest(
    string Design,
    long Seed,
    int Repetitions,
    int RowsPerPart,
    string? Generator,
    string ProgramVersion,
    string Backend,
    Precision Precision
)
{
    private const int LatestFormat = 3;

    /// <summary>Version 2 added the precision, and 3 a faster checksum. A folder keeps the one it began with.</summary>
    public int Format { get; init; } = LatestFormat;

    public static Manifest Read(string path)
    {
        try
        {
            using var reader = new StreamReader(SharedFile.OpenRead(path));
            JsonNode json = JsonNode.Parse(reader.ReadToEnd()) ?? throw new JsonException();
            T Field<T>(string name) => (json[name] ?? throw new JsonException()).GetValue<T>();
            int Count(string name) =>
                Field<int>(name) is > 0 and <= SimulationDesign.MostRepetitions and int count
                    ? count
                    : throw new JsonException();
            return Count("format_version") > LatestFormat
                ? throw new SimulationException(
                    $"'{path}' was written by a newer release. Update this program to read it."
                )
                : new(
                    Field<string>("design"),
                    Field<long>("seed"),
                    Count("reps"),
                    Count("rows_per_part"),
                    json["generator"]?.GetValue<string>(),
                    Field<string>("program_version"),
                    Field<string>("backend"),
                    Count("format_version") == 1 ? Precision.Double : PrecisionNamed(Field<string>("precision"))
                )
                {
                    Format = Count("format_version"),
                };
        }
        catch (Exception failure)
            when (failure is JsonException or InvalidOperationException or FormatException or ArgumentException)
        {
            throw new SimulationException(
                $"'{path}' is damaged. Restore it, or delete it and run the first command again: "
                    + "intact parts are kept.",
                failure
            );
        }
    }

    public void Write(Stream stream)
    {
        using var json = new Utf8JsonWriter(
            stream,
            new()
            {
                Indented = true,
                NewLine = "\n",
                Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
            }
        );
        json.WriteStartObject();
        json.WriteNumber("format_version", Format);
        json.WriteString("precision", Precision.ChoiceName());
        json.WriteString("program_version", ProgramVersion);
        json.WriteString("backend", Backend);
        json.WriteNumber("seed", Seed);
        json.WriteNumber("reps", Repetitions);
        json.WriteNumber("rows_per_part", RowsPerPart);
        json.WriteString("generator", Generator);
        json.WriteString("design", Design);
        json.WriteEndObject();
    }

    private static Precision PrecisionNamed(string name) =>
        Enum.GetValues<Precision>().First(precision => precision.ChoiceName() == name);
}
