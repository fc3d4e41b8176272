using System.Runtime.CompilerServices;
using Polyserial.Data.Tables;

namespace Polyserial.Data.Levels;

/// <summary>Finds codes at either end of many numbers: those that lie far out, or are long and repeated.</summary>
internal static class OuterCodes
{
    private const int MostCodes = 8;
    private const int Repeated = 3;

    public static List<double> Among(double[] values, bool isScale = false)
    {
        var codes = new List<Tally>();
        double most = PeelCodes(values, 1, codes),
            least = PeelCodes(values, -1, codes);
        if (codes.Count == 0 || !(least < most))
        {
            // Two levels have no scale to lie apart from.
            return isScale ? [.. values.Where(value => Math.Abs(value) > 90 && LooksLikeCode(value))] : [];
        }

        // Where nothing else is negative, -7 and below stand out however wide the range is, and in a wide one all do.
        double gap = (most - least) / 2;
        double gapBelow = least >= 0 ? Math.Min(gap, least + 6) : gap;
        bool isWideAndPositive = least >= 0 && most >= 100;
        var apart = new List<double>();
        foreach ((double code, int count) in codes.OrderBy(code => Math.Abs(code.Value - ((least + most) / 2))))
        {
            bool isTelling =
                count >= Repeated && (Digits(code).Length > (code % 1 == 0 ? 2 : 3) || (code < 0 && isWideAndPositive));
            if (isTelling || code - most > gap || least - code > gapBelow)
            {
                apart.Add(code);
            }
            else
            {
                (least, most) = (Math.Min(least, code), Math.Max(most, code));
            }
        }

        apart.Sort();
        return apart;
    }

    /// <summary>Collects what looks like codes from one end, and returns the outermost value that does not.</summary>
    private static double PeelCodes(double[] values, int side, List<Tally> codes)
    {
        (double end, int count) = LargestBelow(values, side, double.PositiveInfinity);
        for (int peeled = 0; peeled < MostCodes && count > 0 && LooksLikeCode(side * end); peeled++)
        {
            codes.Add(new(side * end, count));
            (end, count) = LargestBelow(values, side, end);
        }

        return side * end;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Tally LargestBelow(double[] values, int side, double bound)
    {
        (double largest, int count) = (double.NegativeInfinity, 0);
        foreach (double value in values)
        {
            if (side * value >= largest && side * value < bound)
            {
                (largest, count) = (side * value, side * value == largest ? count + 1 : 1);
            }
        }

        return new(largest, count);
    }

    /// <summary>-1 to -9, 7 to 9, one digit repeated as in 77 or 888.8, or nearly so as in 995 or 98888.</summary>
    private static bool LooksLikeCode(double value)
    {
        string digits = Digits(value);
        return Math.Abs(value) >= 1
            && digits switch
            {
                [var only] => value < 0 || only >= '7',
                [var first, var last] => value % 1 == 0
                    && ((first == last && first >= '5') || (first == '9' && last >= '4')),
                _ => !digits.AsSpan().ContainsAnyExcept(digits[0])
                    || "789".Any(digit =>
                        digits.Count(digit) >= digits.Length - 1 && (digits[0] == digit || digits.Length > 3)
                    )
                    || (digits.StartsWith("999", StringComparison.Ordinal) && digits.Trim('9', '0').Length < 2),
            };
    }

    private static string Digits(double value) => NumberText.Format(Math.Abs(value)).Replace(".", "");

    private sealed record Tally(double Value, int Count);
}
