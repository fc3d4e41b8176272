namespace Polyserial.Cli.Formatting;

internal enum OutputFormat
{
    Text,
    Json,
    Csv,
}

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
                JsonOutput.Write(output, new() { { name, Records(fields, records) } });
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

    public static IEnumerable<Fields> Records<T>(IReadOnlyList<Field<T>> fields, IEnumerable<T> records) =>
        records.Select<T, Fields>(record => [.. fields.Select(field => (field.Name, field.Read(record)))]);
}
