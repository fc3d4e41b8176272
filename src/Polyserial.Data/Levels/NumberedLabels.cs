using Polyserial.Data.Tables;

namespace Polyserial.Data.Levels;

/// <summary>
/// Labels that start with a number, which may be a code, as in "2 = often", or a quantity, as in "2 weeks".
/// </summary>
internal static class NumberedLabels
{
    public static NaturalOrder? ByCodes(DistinctValue[] values) =>
        Array.TrueForAll(values, IsCoded) ? ByNumbers(values) : null;

    /// <summary>Without a mark such as "=", a number may be a quantity, so the words have to bear it out.</summary>
    public static NaturalOrder? ByLeadingNumbers(DistinctValue[] values) =>
        ByNumbers(values) is not { } order ? null
        : order.ByMeaning() is { } meant && order.Levels.Intersect(meant).SequenceEqual(meant) ? order
        : order with { Basis = OrderBasis.Guess };

    /// <summary>The value, or its label's leading number; NaN where there is none.</summary>
    public static double NumberOf(DistinctValue value)
    {
        if (value.IsNumber)
        {
            return value.Number;
        }

        // Nothing says whether 1,500 or 1.500 is thousands.
        NumberShape shape = NumberText.Parse(Split(value.Key, out _), out double number);
        return shape is NumberShape.Whole or NumberShape.Point or NumberShape.Comma ? number : double.NaN;
    }

    public static bool IsCoded(DistinctValue value)
    {
        Split(value.Key, out ReadOnlySpan<char> rest);
        return value.IsNumber
            || rest.TrimStart()
                is ['=' or ':' or '.' or ')' or ']' or '_', _, ..] or ['-', ' ', not (>= '0' and <= '9'), ..];
    }

    /// <summary>Null where a value has no number, or two share one.</summary>
    private static NaturalOrder? ByNumbers(DistinctValue[] values)
    {
        double[] numbers = Array.ConvertAll(values, NumberOf);
        DistinctValue[] ordered = [.. values];
        Array.Sort(numbers, ordered);
        return numbers.Zip(numbers.Skip(1)).All(pair => pair.First < pair.Second)
            ? new(ordered, OrderBasis.Codes)
            : null;
    }

    private static ReadOnlySpan<char> Split(string label, out ReadOnlySpan<char> rest)
    {
        ReadOnlySpan<char> text = label.AsSpan().TrimStart("([");
        int end = text is ['-' or '+', ..] ? 1 : 0;
        while (end < text.Length && text[end] is (>= '0' and <= '9') or '.' or ',')
        {
            end++;
        }

        ReadOnlySpan<char> digits = text[..end].TrimEnd(".,");
        rest = text[digits.Length..];
        return digits;
    }
}
