using System.Numerics;
using System.Runtime.InteropServices;

namespace Polyserial.Native.Input;

/// <summary>Numbers of any type as 32-bit codes.</summary>
internal static class IntegerCodes
{
    public const int Missing = Data.Variables.PlainNumbers.Missing;

    /// <summary>Null unless the values are all such integers.</summary>
    public static int[]? Of(RawValue values)
    {
        int[] codes = GC.AllocateUninitializedArray<int>(values.IsNumeric ? checked((int)values.Length) : 0);
        return values.IsNumeric && TryWrite(values, codes) ? codes : null;
    }

    /// <summary>False where a value is no such integer. The codes are then of no use.</summary>
    public static bool TryWrite(RawValue values, Span<int> codes) =>
        values.Type switch
        {
            RawType.Int32 => values.As<int>().TryCopyTo(codes),
            RawType.Int64 => TryNarrow(values.As<long>(), codes) || TryConvert(values.Doubles(), codes),
            _ => TryConvert(values.As<double>(), codes),
        };

    /// <summary>The distinct values in order, and each row's place among them.</summary>
    public static (long[] Distinct, int[] Ranks) Ranks(ReadOnlySpan<long> values)
    {
        long[] all = [.. values];
        long[] distinct = [.. all.Distinct().Where(value => value != RawValue.MissingInt64).Order()];
        int RankOf(long value) => value == RawValue.MissingInt64 ? Missing : distinct.BinarySearch(value);
        return (distinct, Array.ConvertAll(all, RankOf));
    }

    private static bool TryNarrow(ReadOnlySpan<long> source, Span<int> codes)
    {
        ReadOnlySpan<Vector<long>> wide = MemoryMarshal.Cast<long, Vector<long>>(source);
        Span<Vector<int>> narrow = MemoryMarshal.Cast<int, Vector<int>>(codes);
        for (int i = 0; i < narrow.Length; i++)
        {
            narrow[i] = Vector.Narrow(wide[2 * i], wide[(2 * i) + 1]);
        }

        for (int i = narrow.Length * Vector<int>.Count; i < codes.Length; i++)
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
