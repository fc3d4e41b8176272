using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json.Nodes;
using Polyserial.Native.Interop;

namespace Polyserial.Native.Tests;

/// <summary>A record of the C interface. Its values are numbers, texts, arrays of either, lists and records.</summary>
internal sealed class Values : Dictionary<string, object>
{
    public Values With(string name, object value)
    {
        Values copy = [];
        foreach ((string key, object own) in this)
        {
            copy[key] = own;
        }

        copy[name] = value;
        return copy;
    }
}

/// <summary>One job, run as a host runs it: through the exports, on unmanaged records.</summary>
internal sealed unsafe class Call : IDisposable
{
    private readonly List<(nint Address, int Bytes)> _lent = [];
    private readonly nint _job;

    public Call(string operation, object arguments)
    {
        delegate* unmanaged<nint, RawValue*, nint> start = &Exports.Start;
        _job = start(Text(operation), arguments is null ? null : (RawValue*)Copy([Lend(arguments)]));
    }

    public static JsonNode Run(string operation, object arguments)
    {
        using var call = new Call(operation, arguments);
        return call.Wait(120_000) ?? throw new TimeoutException();
    }

    /// <summary>The result as JSON, with null for NaN; or null if it is not ready.</summary>
    public JsonNode Wait(int milliseconds)
    {
        delegate* unmanaged<nint, int, RawValue*> wait = &Exports.Wait;
        RawValue* result = wait(_job, milliseconds);
        return result is null ? null : Take(*result);
    }

    public void Dispose()
    {
        delegate* unmanaged<nint, void> free = &Exports.Free;
        free(_job);

        // A job that still read its arguments would now follow wild pointers.
        foreach ((nint address, int bytes) in _lent)
        {
            NativeMemory.Fill((void*)address, (nuint)bytes, 0x7f);
            NativeMemory.Free((void*)address);
        }
    }

    private static JsonNode Take(RawValue value)
    {
        if (value.Type == RawType.Record)
        {
            RawValue[] fields = [.. value.As<RawValue>()];
            return new JsonObject(
                fields.Select(field => KeyValuePair.Create(Marshal.PtrToStringUTF8(field.Name), Take(field)))
            );
        }

        JsonNode[] items = value.Type switch
        {
            RawType.None => null,
            RawType.Flag => [value.As<int>()[0] == 1],
            RawType.Text => [.. value.Texts().Select(text => (JsonNode)text)],
            RawType.List => [.. value.As<RawValue>().ToArray().Select(Take)],
            _ => [.. value.Doubles().Select(number => double.IsNaN(number) ? null : (JsonNode)number)],
        };
        return items is null ? null
            : value.Columns == RawValue.Scalar ? items[0]
            : new JsonArray(items);
    }

    private RawValue Lend(object value) =>
        value switch
        {
            null => default,
            int number => Of<int>([number], RawType.Int32),
            double number => Of<double>([number], RawType.Double),
            string text => Of<nint>([Text(text)], RawType.Text),
            int[] numbers => Of<int>(numbers, RawType.Int32),
            long[] numbers => Of<long>(numbers, RawType.Int64),
            double[] numbers => Of<double>(numbers, RawType.Double),
            double[][] columns => Lend(columns.SelectMany(own => own).ToArray()) with { Columns = columns.Length },
            string[] texts => Of<nint>(Array.ConvertAll(texts, Text), RawType.Text),
            object[] items => Of<RawValue>(Array.ConvertAll(items, Lend), RawType.List),
            Values record => Of<RawValue>(
                [.. record.Select(field => Lend(field.Value) with { Name = Text(field.Key) })],
                RawType.Record
            ),
            _ => throw new NotSupportedException($"{value.GetType()}"),
        };

    private RawValue Of<T>(ReadOnlySpan<T> values, RawType type)
        where T : unmanaged => new(0, Copy(values), values.Length, type, RawValue.Vector);

    private nint Text(string text) => text is null ? 0 : Copy<byte>(Encoding.UTF8.GetBytes(text + '\0'));

    private nint Copy<T>(ReadOnlySpan<T> values)
        where T : unmanaged
    {
        int bytes = values.Length * sizeof(T);
        void* address = NativeMemory.Alloc((nuint)bytes);
        values.CopyTo(new Span<T>(address, values.Length));
        _lent.Add(((nint)address, bytes));
        return (nint)address;
    }
}
