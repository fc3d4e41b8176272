using Polyserial.Cli.Tables;

namespace Polyserial.Cli.Variables;

/// <summary>The order of levels that need no <c>--levels</c>.</summary>
internal static class NaturalOrder
{
    private static readonly string[] Units = ["second", "minute", "hour", "day", "week", "month", "year"];

    private static readonly string[] LowWords =
    [
        "no",
        "n",
        "false",
        "f",
        "low",
        "lo",
        "lower",
        "none",
        "never",
        "absent",
        "fail",
        "failed",
        "negative",
        "off",
        "wrong",
        "bad",
        "poor",
        "small",
        "short",
        "less",
        "below",
        "before",
        "pre",
        "control",
        "young",
        "mild",
        "nein",
        "non",
        "nee",
        "falsch",
    ];

    private static readonly string[] HighWords =
    [
        "yes",
        "y",
        "true",
        "high",
        "hi",
        "higher",
        "always",
        "often",
        "good",
        "large",
        "more",
        "severe",
        "ja",
        "oui",
    ];

    /// <summary>Orders values that come in listing order; null if nothing shows their order.</summary>
    public static Category[]? Of(Category[] values) =>
        values.Length < 2 || Array.TrueForAll(values, value => value.IsNumber) ? values
        : ByLeadingNumber(values) is { } numbered ? numbered
        : values is [var a, var b]
            ? Rank(a.Key, b.Key) <= Rank(b.Key, a.Key) ? [a, b]
                : [b, a]
        : null;

    private static Category[]? ByLeadingNumber(Category[] values)
    {
        double[] numbers = Array.ConvertAll(values, value => value.IsNumber ? value.Number : LeadingNumber(value.Key));
        Category[] ordered = [.. values];
        Array.Sort(numbers, ordered);
        bool areDistinct = true,
            areCodes = true;
        for (int i = 1; i < numbers.Length; i++)
        {
            areDistinct &= numbers[i] > numbers[i - 1];
            areCodes &= numbers[i] == numbers[i - 1] + 1;
        }

        // "2 days" is less than "1 week", but in "1 = every day, 2 = every week" the numbers are codes.
        bool mixesUnits = values.Select(value => UnitOf(value.Key)).OfType<string>().Distinct().Count() > 1;
        areCodes &= Array.TrueForAll(values, value => value.Key.AsSpan().ContainsAny("=.:)"));
        return areDistinct && (areCodes || !mixesUnits) ? ordered : null;
    }

    private static string? UnitOf(string label) =>
        Array.Find(Units, unit => label.Contains(unit, StringComparison.Ordinal));

    private static double LeadingNumber(string label)
    {
        ReadOnlySpan<char> text = label.AsSpan().TrimStart("([");
        int end = text is ['-' or '+', ..] ? 1 : 0;
        while (end < text.Length && text[end] is (>= '0' and <= '9') or '.' or ',')
        {
            end++;
        }

        // Nothing says whether 1,500 or 1.500 is thousands, or how much 10k is beside 500.
        return
            text[end..] is not (['k' or 'm'] or ['k' or 'm', < 'a', ..])
            && NumberText.Parse(text[..end].TrimEnd(".,"), out double number)
                is NumberShape.Whole
                    or NumberShape.Point
                    or NumberShape.Comma
            ? number
            : double.NaN;
    }

    private static int Rank(string label, string other)
    {
        bool negatesOther =
            label.EndsWith(other, StringComparison.Ordinal)
            && label[..^other.Length].TrimEnd(' ', '-', '_') is "not" or "non" or "no" or "un" or "in" or "dis";
        return negatesOther || LowWords.Contains(label.Split(' ')[0]) ? -1
            : HighWords.Contains(label) ? 1
            : 0;
    }
}
