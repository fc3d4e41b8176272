using System.Buffers;
using System.Collections;
using System.Globalization;
using System.Text;
using System.Text.Json;

namespace Polyserial.Cli.Formatting;

/// <summary>The JSON that every command prints: one versioned object, with null for what is not known.</summary>
internal static class JsonOutput
{
    private const int SchemaVersion = 1;

    /// <summary>Lists are read only as they are written, so results can be printed as they come.</summary>
    public static void Write(TextWriter output, Fields fields)
    {
        using (var json = new Utf8JsonWriter(new Relay(output), new() { Indented = true, NewLine = "\n" }))
        {
            Write(json, new Fields { { "schema_version", SchemaVersion }, fields });
        }

        output.WriteLine();
    }

    private static void Write(Utf8JsonWriter json, object? value)
    {
        switch (value)
        {
            case double number when double.IsFinite(number):
                json.WriteNumberValue(number);
                break;
            case null or double:
            case double[] numbers when Array.TrueForAll(numbers, double.IsNaN):
                json.WriteNullValue();
                break;
            case string text:
                json.WriteStringValue(text);
                break;
            case bool flag:
                json.WriteBooleanValue(flag);
                break;
            case Fields record:
                json.WriteStartObject();
                foreach ((string name, object? field) in record)
                {
                    json.WritePropertyName(name);
                    Write(json, field);
                }

                json.WriteEndObject();
                break;
            case NumberGrid grid:
                Write(json, RowsOf(grid));
                break;
            case IEnumerable items:
                json.WriteStartArray();
                foreach (object? item in items)
                {
                    Write(json, item);
                }

                json.WriteEndArray();
                break;
            default:
                json.WriteNumberValue(Convert.ToInt64(value, CultureInfo.InvariantCulture));
                break;
        }
    }

    private static IEnumerable<object> RowsOf(NumberGrid grid) =>
        from row in Enumerable.Range(0, grid.Rows)
        select from column in Enumerable.Range(0, grid.Columns) select (object?)grid.Entry(row, column);

    /// <summary>Passes the text on as it is written, because a covariance can be larger than any string.</summary>
    private sealed class Relay(TextWriter output) : IBufferWriter<byte>
    {
        private byte[] _bytes = new byte[1 << 14];

        // The writer escapes all but ASCII, so no character is ever cut in two.
        public void Advance(int count) => output.Write(Encoding.ASCII.GetString(_bytes, 0, count));

        public Memory<byte> GetMemory(int sizeHint = 0) =>
            _bytes.Length < sizeHint ? _bytes = new byte[sizeHint] : _bytes;

        public Span<byte> GetSpan(int sizeHint = 0) => GetMemory(sizeHint).Span;
    }
}
