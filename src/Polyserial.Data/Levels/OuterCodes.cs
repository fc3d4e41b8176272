using Polyserial.Data.Tables;

namespace Polyserial.Data.Levels;

/// <summary>Finds codes at either end of many numbers: those that lie far out, or are repeated.</summary>
internal static class OuterCodes
{
    private const int MostCodes = 8;
    private const int Repeated = 3;

    public static List<double> Among(double[] values, bool isScale = false)
    {
        var codes = new List<Tally>();
        double most = PeelCodes(values, 1, codes),
            least = PeelCodes(values, -1, codes);
        if (!(least < most))
        {
            // Two levels have no scale to lie apart from.
            return !isScale ? []
                : values is [0 or 1, 7 or 8 or 9] ? [values[1]]
                : [.. values.Where(value => Math.Abs(value) > 90 && LooksLikeCode(value))];
        }

        // Where nothing else is negative, -7 and below stand out however wide the range is, and in a wide one all do.
        double gap = (most - least) / 2;
        double gapBelow = least >= 0 ? Math.Min(gap, least + 6) : gap;
        bool isWideAndPositive = least >= 0 && most >= 100;
        var apart = new List<double>();
        double middle = (least + most) / 2;
        codes.Sort((one, other) => Math.Abs(one.Value - middle).CompareTo(Math.Abs(other.Value - middle)));
        foreach ((double code, int own) in codes)
        {
            // A rare 98 must not bridge the gap to a common 99.
            int count = own + (code is 97 or 98 ? codes.Find(other => other.Value == 99)?.Count ?? 0 : 0);
            bool isTelling =
                count >= Repeated && (Digits(code).Length > (code % 1 == 0 ? 2 : 3) || (code < 0 && isWideAndPositive));
            double distance = Math.Max(code - most, least - code);
            isTelling |=
                count >= Repeated && distance > (most - least) / 10 && distance > 3 * Spacing(values, least, most);

            // Prices end in .99.
            isTelling &=
                code % 1 == 0
                || 4
                    * values.Count(value => value != code && Math.Abs((value - code) - Math.Round(value - code)) < 1e-9)
                    < values.Length;
            if (isTelling || code - most > gap || least - code > gapBelow)
            {
                apart.Add(code);
            }
            else
            {
                least = Math.Min(least, code);
                most = Math.Max(most, code);
            }
        }

        apart.AddRange(isScale ? [] : Stranded(values, least, most));
        return apart;
    }

    /// <summary>Any value at an end that many rows share, far from a spread of others, such as -100 or 9000.</summary>
    private static List<double> Stranded(double[] values, double least, double most)
    {
        var stranded = new List<double>();
        foreach (int side in (int[])[1, -1])
        {
            (double end, double otherEnd) = side > 0 ? (most, least) : (least, most);
            if (LargestBelow(values, side, Math.BitIncrement(side * end)).Count >= Repeated)
            {
                double next = side * LargestBelow(values, side, side * end).Value;
                double range = Math.Abs(next - otherEnd);
                if (
                    Math.Abs(end - next) > range
                    && Spacing(values, Math.Min(next, otherEnd), Math.Max(next, otherEnd)) < range / 8
                )
                {
                    stranded.Add(end);
                }
            }
        }

        return stranded;
    }

    /// <summary>The mean step between the distinct values in a range, or more where they are many.</summary>
    private static double Spacing(double[] values, double least, double most) =>
        (most - least) / (values.Where(value => value >= least && value <= most).Distinct().Take(100).Count() - 1);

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

    private static Tally LargestBelow(double[] values, int side, double bound)
    {
        double largest = double.NegativeInfinity;
        int count = 0;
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
                        digits.Count(digit) >= digits.Length - 1
                        && (digits[0] == digit || (digits.Length > 3 && value % 1 == 0))
                    )
                    || (digits.StartsWith("999", StringComparison.Ordinal) && digits.Trim('9', '0').Length < 2),
            };
    }

    private static string Digits(double value) => NumberText.Format(Math.Abs(value)).Replace(".", "");

    private sealed record Tally(double Value, int Count);
}
