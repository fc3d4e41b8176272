using System.Globalization;
using System.Runtime.CompilerServices;

namespace Polyserial.Data.Tables;

/// <summary>What a number's spelling tells about the decimal mark.</summary>
internal enum NumberShape
{
    NotANumber,

    /// <summary>Nothing, as in 12 or 1 200.</summary>
    Whole,

    /// <summary>It is a point, as in 1.5 or 1,200,000.</summary>
    Point,

    /// <summary>It is a comma, as in 1,5 or 1.200.000.</summary>
    Comma,

    /// <summary>1.200, which is parsed as 1.2 until its column shows otherwise.</summary>
    PointOrThousands,

    /// <summary>1,200, likewise.</summary>
    CommaOrThousands,
}

/// <summary>Parses numbers as people and programs in any locale write them, without allocating.</summary>
internal static class NumberText
{
    private const int DigitsInLong = 18;
    private const long LargestExact = 1L << 53;
    private const int LongestNumber = 400;

    private static ReadOnlySpan<double> PowersOfTen =>
        [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18];

    public static string Format(double value) => (value + 0.0).ToString(CultureInfo.InvariantCulture);

    public static NumberShape Parse(ReadOnlySpan<char> text, out double value)
    {
        value = 0;
        int start = text is ['-' or '+', ..] ? 1 : 0;
        int mark = -1;
        long digits = 0;
        for (int i = start; i < text.Length; i++)
        {
            if (char.IsAsciiDigit(text[i]))
            {
                digits = unchecked((digits * 10) + (text[i] - '0'));
            }
            else if (text[i] is '.' or ',' && mark < 0)
            {
                mark = i;
            }
            else
            {
                return i == start && char.IsAsciiLetter(text[i]) && text[i] is not ('i' or 'I')
                    ? NumberShape.NotANumber
                    : ParseUnusual(text, out value);
            }
        }

        int count = text.Length - start - (mark < 0 ? 0 : 1);
        if (count == 0)
        {
            return NumberShape.NotANumber;
        }

        if (count > DigitsInLong)
        {
            return mark >= 0 && text[mark] == '.' && mark - start != count - 3 && TryParsePlain(text, out value)
                ? NumberShape.Point
                : ParseUnusual(text, out value);
        }

        int decimals = mark < 0 ? 0 : text.Length - mark - 1;
        value = Divide(digits, PowersOfTen[decimals]) * (text[0] == '-' ? -1 : 1);
        return mark < 0
            ? NumberShape.Whole
            : ShapeOf(text[mark], decimals == 3 && mark - start is >= 1 and <= 3 && text[start] != '0');
    }

    /// <summary>Correctly rounded: the error is about 2^-103, and such a quotient is a tie or 2^-96 from one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Divide(long digits, double power)
    {
        double rounded = digits,
            quotient = rounded / power;
        return digits <= LargestExact
            ? quotient
            : quotient + ((Math.FusedMultiplyAdd(-quotient, power, rounded) + (digits - (long)rounded)) / power);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static NumberShape ShapeOf(char mark, bool mayGroup) =>
        mark == '.'
            ? mayGroup
                ? NumberShape.PointOrThousands
                : NumberShape.Point
            : mayGroup
                ? NumberShape.CommaOrThousands
                : NumberShape.Comma;

    /// <summary>Exponents, long numbers, infinities, thousands separators and typographic characters.</summary>
    private static NumberShape ParseUnusual(ReadOnlySpan<char> original, out double value)
    {
        value = 0;
        if (original.Length > LongestNumber)
        {
            return NumberShape.NotANumber;
        }

        Span<char> text = stackalloc char[original.Length];
        for (int i = 0; i < text.Length; i++)
        {
            text[i] = original[i] is '\u2212' or '\u2013' ? '-' : Labels.Plain(original[i]);
        }

        int start = text is ['-' or '+', ..] ? 1 : 0;
        ReadOnlySpan<char> unsigned = text[start..];
        if (
            unsigned.Equals("inf", StringComparison.OrdinalIgnoreCase)
            || unsigned.Equals("infinity", StringComparison.OrdinalIgnoreCase)
            || unsigned is "\u221e"
        )
        {
            value = text[0] == '-' ? double.NegativeInfinity : double.PositiveInfinity;
            return NumberShape.Whole;
        }

        int length = GroupedLength(unsigned, out char separator);
        if (length == unsigned.Length && separator is '.' or ',' && unsigned.Count(separator) == 1)
        {
            return Parse(text, out value);
        }

        if (
            length > 0
            && (length == unsigned.Length || (unsigned[length] is '.' or ',' && unsigned[length] != separator))
        )
        {
            text = RemoveSeparators(text, start + length, separator);
        }
        else
        {
            separator = default;
        }

        NumberShape shape =
            text.Contains(',') || separator == '.' ? NumberShape.Comma
            : text.Contains('.') || separator == ',' ? NumberShape.Point
            : NumberShape.Whole;
        text.Replace(',', '.');
        return TryParsePlain(text, out value) ? shape : NumberShape.NotANumber;
    }

    /// <summary>The length of a leading 1,234,567 with any separator, or 0.</summary>
    private static int GroupedLength(ReadOnlySpan<char> text, out char separator)
    {
        int first = text.IndexOfAnyExceptInRange('0', '9');
        separator = first is >= 1 and <= 3 && text[0] != '0' ? text[first] : default;
        if (separator is not ('.' or ',' or ' ' or '\''))
        {
            return 0;
        }

        int end = first;
        while (
            end + 4 <= text.Length
            && text[end] == separator
            && !text.Slice(end + 1, 3).ContainsAnyExceptInRange('0', '9')
        )
        {
            end += 4;
        }

        return end == first ? 0 : end;
    }

    private static Span<char> RemoveSeparators(Span<char> text, int end, char separator)
    {
        int kept = 0;
        for (int i = 0; i < text.Length; i++)
        {
            if (i >= end || text[i] != separator)
            {
                text[kept++] = text[i];
            }
        }

        return text[..kept];
    }

    private static bool TryParsePlain(ReadOnlySpan<char> text, out double value)
    {
        const NumberStyles Styles =
            NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;
        return double.TryParse(text, Styles, CultureInfo.InvariantCulture, out value) && !double.IsNaN(value);
    }
}
