using System.Buffers;
using System.Text;
using System.Text.Json;
using Polyserial.Engine;

namespace Polyserial.Cli.Formatting;

/// <summary>The JSON that every command prints: one versioned object, with null for what is not known.</summary>
internal static class JsonOutput
{
    private const int SchemaVersion = 1;

    public static void Write(TextWriter output, Action<Utf8JsonWriter> writeFields)
    {
        using (var json = new Utf8JsonWriter(new Relay(output), new() { Indented = true, NewLine = "\n" }))
        {
            json.WriteStartObject();
            json.WriteNumber("schema_version", SchemaVersion);
            writeFields(json);
            json.WriteEndObject();
        }

        output.WriteLine();
    }

    public static void Number(this Utf8JsonWriter json, string name, double? value)
    {
        json.WritePropertyName(name);
        json.NumberValue(value);
    }

    public static void NumberValue(this Utf8JsonWriter json, double? value)
    {
        if (value is { } known && double.IsFinite(known))
        {
            json.WriteNumberValue(known);
        }
        else
        {
            json.WriteNullValue();
        }
    }

    public static void Numbers(this Utf8JsonWriter json, string name, IEnumerable<double>? values) =>
        json.List(name, values, value => json.NumberValue(value));

    public static void Interval(this Utf8JsonWriter json, string name, Interval? interval) =>
        json.Numbers(name, interval is { } ends ? [ends.Lower, ends.Upper] : null);

    public static void Strings(this Utf8JsonWriter json, string name, IEnumerable<string>? values) =>
        json.List(name, values, json.WriteStringValue);

    public static void Objects<T>(
        this Utf8JsonWriter json,
        string name,
        IEnumerable<T>? items,
        Action<T> writeFields
    ) => json.List(name, items, item =>
        {
            json.WriteStartObject();
            writeFields(item);
            json.WriteEndObject();
        });

    public static void Object<T>(this Utf8JsonWriter json, string name, T? item, Action<T> writeFields)
        where T : class
    {
        if (item is null)
        {
            json.WriteNull(name);
            return;
        }

        json.WriteStartObject(name);
        writeFields(item);
        json.WriteEndObject();
    }

    public static void List<T>(this Utf8JsonWriter json, string name, IEnumerable<T>? items, Action<T> writeValue)
    {
        if (items is null)
        {
            json.WriteNull(name);
            return;
        }

        json.WriteStartArray(name);
        foreach (T item in items)
        {
            writeValue(item);
        }

        json.WriteEndArray();
    }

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
