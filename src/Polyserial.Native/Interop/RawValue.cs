using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Polyserial.Native.Interop;

/// <summary>The header's <c>polyserial_type</c>.</summary>
internal enum RawType
{
    None,
    Double,
    Int32,
    Int64,
    Text,
    List,
    Record,
    Flag,
}

/// <summary>The header's <c>polyserial_value</c>: a view of memory that someone else owns.</summary>
[StructLayout(LayoutKind.Sequential)]
internal readonly record struct RawValue(nint Name, nint Data, long Length, RawType Type, int Columns)
{
    public const int Scalar = -1;
    public const int Vector = 0;
    public const long MissingInt64 = long.MinValue;

    public bool IsNumeric => Type is RawType.Double or RawType.Int32 or RawType.Int64;

    /// <summary>Whether it holds whole numbers that a double would round, as long identifiers are.</summary>
    public bool HasLongIntegers =>
        Type == RawType.Int64
        && As<long>() is var all
        && (all.ContainsAnyInRange(MissingInt64 + 1, -1L << 53) || all.ContainsAnyInRange(1L << 53, long.MaxValue));

    private int ElementSize => Type == RawType.Int32 ? sizeof(int) : sizeof(long);

    public unsafe ReadOnlySpan<T> As<T>()
        where T : unmanaged => new((void*)Data, checked((int)Length));

    public RawValue Column(int index)
    {
        long rows = Length / Columns;
        return new(0, Data + (nint)(index * rows * ElementSize), rows, Type, Vector);
    }

    /// <summary>Has the first numbers brought into the cache, while the processor goes on with other work.</summary>
    public unsafe void Prefetch()
    {
        const int MostBytes = 4096,
            CacheLine = 64;
        long bytes = IsNumeric ? Math.Min(Length * ElementSize, MostBytes) : 0;
        for (int i = 0; Sse.IsSupported && i < bytes; i += CacheLine)
        {
            Sse.Prefetch1((byte*)Data + i);
        }
    }

    public string?[] Texts() => Array.ConvertAll(As<nint>().ToArray(), Marshal.PtrToStringUTF8);

    /// <summary>A copy of any numeric type, with NaN for what is missing.</summary>
    public double[] Doubles()
    {
        double[] values = GC.AllocateUninitializedArray<double>(checked((int)Length));
        CopyTo(values);
        return values;
    }

    public void CopyTo(Span<double> values)
    {
        if (Type == RawType.Double)
        {
            As<double>().CopyTo(values);
        }
        else if (Type == RawType.Int32)
        {
            ReadOnlySpan<int> source = As<int>();
            int i = 0;
            for (; Avx.IsSupported && i + Vector256<double>.Count <= values.Length; i += Vector256<double>.Count)
            {
                Vector256<double> some = Avx.ConvertToVector256Double(Vector128.Create(source[i..])),
                    isMissing = Vector256.Equals(some, Vector256.Create<double>(int.MinValue));
                Vector256.ConditionalSelect(isMissing, Vector256.Create(double.NaN), some).CopyTo(values[i..]);
            }

            for (; i < values.Length; i++)
            {
                values[i] = source[i] == int.MinValue ? double.NaN : source[i];
            }
        }
        else
        {
            ReadOnlySpan<long> source = As<long>();
            for (int i = 0; i < values.Length; i++)
            {
                values[i] = source[i] == MissingInt64 ? double.NaN : source[i];
            }
        }
    }
}
