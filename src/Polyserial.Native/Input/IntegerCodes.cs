using System.Numerics;
using Polyserial.Native.Interop;

namespace Polyserial.Native.Input;

/// <summary>Numbers of any type as 32-bit codes.</summary>
internal static class IntegerCodes
{
    public const int Missing = int.MinValue;

    /// <summary>False where a value is no such integer. The codes are then of no use.</summary>
    public static bool TryWrite(RawValue values, Span<int> codes) =>
        values.Type switch
        {
            RawType.Int32 => values.As<int>().TryCopyTo(codes),
            RawType.Int64 => TryNarrow(values.As<long>(), codes),
            _ => TryConvert(values.As<double>(), codes),
        };

    private static bool TryNarrow(ReadOnlySpan<long> source, Span<int> codes)
    {
        int i = 0;
        for (; i + Vector<int>.Count <= codes.Length; i += Vector<int>.Count)
        {
            Vector.Narrow(new Vector<long>(source[i..]), new(source[(i + Vector<long>.Count)..])).CopyTo(codes[i..]);
        }

        for (; i < codes.Length; i++)
        {
            codes[i] = (int)source[i];
        }

        return !source.ContainsAnyExceptInRange(Missing + 1, int.MaxValue);
    }

    private static bool TryConvert(ReadOnlySpan<double> source, Span<int> codes)
    {
        bool areIntegers = true;
        for (int i = 0; i < codes.Length; i++)
        {
            int code = double.ConvertToIntegerNative<int>(source[i]);
            if (code != source[i])
            {
                code = Missing;
                areIntegers &= double.IsNaN(source[i]);
            }

            codes[i] = code;
        }

        return areIntegers;
    }
}
