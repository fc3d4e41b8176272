using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using System.Text;

namespace Polyserial.Native.Interop;

/// <summary>A job's result, laid out in unmanaged memory for the host to read.</summary>
internal sealed unsafe class Reply : IDisposable
{
    private const int BlockBytes = 16384;

    // They are few, and never freed, so that a host can decode each once.
    private static readonly ConcurrentDictionary<string, nint> Names = [];

    private readonly List<nint> _blocks = [];
    private Dictionary<string, nint>? _repeatedTexts;
    private nint _next;
    private long _room;

    public Reply(Fields fields)
    {
        try
        {
            Root = (RawValue*)Copy([Lay(fields)]);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public RawValue* Root { get; }

    /// <summary>The same as arguments, for as long as this is not disposed.</summary>
    public RawValue Record => *Root;

    public void Dispose()
    {
        foreach (nint block in _blocks)
        {
            NativeMemory.Free((void*)block);
        }

        _blocks.Clear();
    }

    // The patterns of exact types come first, because the runtime lets an array pass for several others.
    private RawValue Lay(object? value) =>
        value switch
        {
            null => default,
            double number => Of([number], RawType.Double, RawValue.Scalar),
            string text => Of([Encode(text)], RawType.Text, RawValue.Scalar),
            long count => Of([count], RawType.Int64, RawValue.Scalar),
            int count => Of([(long)count], RawType.Int64, RawValue.Scalar),
            bool flag => Of([flag ? 1 : 0], RawType.Flag, RawValue.Scalar),
            Fields fields => LayRecord(fields),
            NumberGrid grid => LayByColumn(grid),
            double[] numbers => Of<double>(numbers, RawType.Double),
            long[] counts => Of<long>(counts, RawType.Int64),
            int[] codes => Of<int>(codes, RawType.Int32),
            ReadOnlyMemory<double> numbers => Of(numbers.Span, RawType.Double),
            ReadOnlyMemory<int> codes => Of(codes.Span, RawType.Int32),
            string?[] texts => Of<nint>(EncodeEach(texts), RawType.Text),
            object?[] items => Of<RawValue>(Array.ConvertAll(items, Lay), RawType.List),
            _ => throw new NotSupportedException($"A result cannot hold a {value.GetType()}."),
        };

    private RawValue LayRecord(Fields fields)
    {
        var laid = (RawValue*)Allocate((long)fields.Count * sizeof(RawValue));
        for (int i = 0; i < fields.Count; i++)
        {
            nint name = Names.GetOrAdd(fields[i].Name, Marshal.StringToCoTaskMemUTF8);
            laid[i] = Lay(fields[i].Value) with { Name = name };
        }

        return new(0, (nint)laid, fields.Count, RawType.Record, RawValue.Vector);
    }

    private RawValue LayByColumn(NumberGrid grid)
    {
        long length = (long)grid.Rows * grid.Columns;
        double* entries = (double*)Allocate(length * sizeof(double));
        for (int column = 0; column < grid.Columns; column++)
        {
            for (int row = 0; row < grid.Rows; row++)
            {
                entries[((long)column * grid.Rows) + row] = grid.Entry(row, column) ?? double.NaN;
            }
        }

        return new(0, (nint)entries, length, RawType.Double, grid.Columns);
    }

    private RawValue Of<T>(ReadOnlySpan<T> values, RawType type, int columns = RawValue.Vector)
        where T : unmanaged => new(0, Copy(values), values.Length, type, columns);

    /// <summary>Equal texts of a long column share one address, by which a host decodes each of them once.</summary>
    private nint[] EncodeEach(string?[] texts)
    {
        nint[] addresses = new nint[texts.Length];
        for (int i = 0; i < texts.Length; i++)
        {
            addresses[i] =
                texts[i] is not { } text ? 0
                : i > 0 && text == texts[i - 1] ? addresses[i - 1]
                : texts.Length < 16 ? Encode(text)
                : (_repeatedTexts ??= []).TryGetValue(text, out nint known) ? known
                : _repeatedTexts[text] = Encode(text);
        }

        return addresses;
    }

    private nint Encode(string text)
    {
        int size = Encoding.UTF8.GetByteCount(text) + 1;
        nint address = Allocate(size);
        var bytes = new Span<byte>((void*)address, size);
        bytes[Encoding.UTF8.GetBytes(text, bytes)] = 0;
        return address;
    }

    private nint Copy<T>(ReadOnlySpan<T> values)
        where T : unmanaged
    {
        nint address = Allocate((long)values.Length * sizeof(T));
        values.CopyTo(new Span<T>((void*)address, values.Length));
        return address;
    }

    private nint Allocate(long bytes)
    {
        bytes = (bytes + 7) & ~7L;
        if (bytes >= _room)
        {
            // The host copies the result, so a large block has to fit twice.
            if (!MemoryBudget.IsTrivial(bytes) && 2 * bytes > new ProcessLimits().Writable)
            {
                throw new InsufficientMemoryException();
            }

            _room = Math.Max(bytes, BlockBytes);
            _blocks.Add(_next = (nint)NativeMemory.Alloc((nuint)_room));
        }

        _next += (nint)bytes;
        _room -= bytes;
        return _next - (nint)bytes;
    }
}
