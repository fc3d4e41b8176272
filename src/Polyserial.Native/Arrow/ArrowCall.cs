using System.Runtime.InteropServices;
using Apache.Arrow;
using Apache.Arrow.C;
using Apache.Arrow.Types;
using Polyserial.Native.Input;

namespace Polyserial.Native.Arrow;

/// <summary>
/// Reads a table or a column through Arrow's C interface, into columns as the other operations take them. The caller
/// gives the address of a <c>stream</c>, or those of a <c>schema</c> and an <c>array</c>, and releases what is left.
/// </summary>
internal static unsafe class ArrowCall
{
    public static Work Prepare(Arguments arguments)
    {
        nint Address(string name) =>
            arguments[name].Raw is { Type: RawType.Int64, Length: 1 } given ? (nint)given.As<long>()[0] : 0;
        (nint stream, nint schema, nint array) = (Address("stream"), Address("schema"), Address("array"));
        BadArgument.ThrowIf(
            stream == 0 && (schema == 0 || array == 0),
            "Give the address of a `stream`, or those of a `schema` and an `array`."
        );
        return new(
            _ => stream != 0 ? Read((Stream*)stream) : Read((CArrowSchema*)schema, (CArrowArray*)array),
            IsQuick: true
        );
    }

    private static Fields Read(CArrowSchema* schema, CArrowArray* array)
    {
        var table = new ArrowTable(Import(schema));
        table.Add(array);
        return table.ToFields();
    }

    private static Fields Read(Stream* stream)
    {
        void Check(int status)
        {
            string? reason = status == 0 ? null : Marshal.PtrToStringUTF8(stream->GetLastError(stream));
            BadArgument.ThrowIf(status != 0, $"The Arrow stream failed: {reason ?? "it gave no reason."}");
        }

        CArrowSchema schema = default;
        Check(stream->GetSchema(stream, &schema));
        var table = new ArrowTable(Import(&schema));
        while (true)
        {
            Chunk chunk = default;
            Check(stream->GetNext(stream, &chunk));
            if (chunk.Release == 0)
            {
                return table.ToFields();
            }

            table.Add((CArrowArray*)&chunk);
        }
    }

    private static Field Import(CArrowSchema* schema)
    {
        try
        {
            return CArrowSchemaImporter.ImportField(schema);
        }
        catch (Exception unknown) when (unknown is NotSupportedException or InvalidDataException)
        {
            throw new ArgumentException(
                $"A column has an Arrow type that cannot be read. {unknown.Message} Leave it out, or cast it to "
                    + "numbers or text."
            );
        }
    }

    // The library imports only streams of tables, and a column's stream is none. These are the interface's own structs.
    [StructLayout(LayoutKind.Sequential)]
    private readonly struct Stream
    {
        public readonly delegate* unmanaged<Stream*, CArrowSchema*, int> GetSchema;
        public readonly delegate* unmanaged<Stream*, Chunk*, int> GetNext;
        public readonly delegate* unmanaged<Stream*, nint> GetLastError;
    }

    [StructLayout(LayoutKind.Explicit, Size = 80)]
    private readonly struct Chunk
    {
        [FieldOffset(64)]
        public readonly nint Release;
    }

    private sealed class ArrowTable(Field whole)
    {
        private readonly bool _isTable = whole.DataType is StructType;
        private readonly ArrowColumn[] _columns =
            [.. ((whole.DataType as StructType)?.Fields ?? [whole]).Select(field => new ArrowColumn(field))];

        private long _rows;

        public void Add(CArrowArray* source)
        {
            using IArrowArray chunk = CArrowArrayImporter.ImportArray(source, whole.DataType);
            _rows += chunk.Length;
            foreach ((int index, ArrowColumn column) in _columns.Index())
            {
                column.Add(_isTable ? ((StructArray)chunk).Fields[index] : chunk, row: _isTable ? chunk : null);
            }
        }

        public Fields ToFields() =>
            new()
            {
                { "rows", _rows },
                { "names", _isTable ? System.Array.ConvertAll(_columns, column => column.Name) : null },
                { "columns", System.Array.ConvertAll(_columns, object? (column) => column.ToValue()) },
            };
    }
}
