using System.Globalization;
using System.Text.Json;
using Polyserial.Shared;

namespace Polyserial.Cli.Formatting;

/// <summary>Prints a plain list of records in any of the formats.</summary>
internal static class RecordOutput
{
    public static void Write<T>(
        TextWriter output,
        OutputFormat format,
        string name,
        IReadOnlyList<Field<T>> fields,
        IReadOnlyList<T> records
    )
    {
        switch (format)
        {
            case OutputFormat.Json:
                JsonOutput.Write(output, json => json.Records(name, fields, records));
                break;
            case OutputFormat.Csv:
                CsvRecords.Write(output, fields, records);
                break;
            default:
                bool[] isText = [.. fields.Select(field => records.Any(record => field.Read(record) is string))];
                var table = new TextTable(fields.Select(field => field.Name))
                {
                    IsLeftAligned = column => isText[column],
                };
                foreach (T record in records)
                {
                    table.Add(fields.Select(field => Captions.Of(field.Read(record))));
                }

                table.Write(output);
                break;
        }
    }

    public static void Records<T>(
        this Utf8JsonWriter json,
        string name,
        IReadOnlyList<Field<T>> fields,
        IEnumerable<T> records
    ) => json.Objects(name, records, record =>
        {
            foreach (Field<T> field in fields)
            {
                WriteField(json, field.Name, field.Read(record));
            }
        });

    private static void WriteField(Utf8JsonWriter json, string name, object? value)
    {
        switch (value)
        {
            case string text:
                json.WriteString(name, text);
                break;
            case bool flag:
                json.WriteBoolean(name, flag);
                break;
            case IEnumerable<double> numbers:
                json.Numbers(name, numbers);
                break;
            default:
                json.Number(name, value is null ? null : Convert.ToDouble(value, CultureInfo.InvariantCulture));
                break;
        }
    }
}
