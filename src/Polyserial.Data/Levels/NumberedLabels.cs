using Polyserial.Data.Tables;

namespace Polyserial.Data.Levels;

/// <summary>
/// Labels that start with a number, which may be a code, as in "2 = often", or a quantity, as in "2 weeks".
/// </summary>
internal static class NumberedLabels
{
    private static readonly string[] Units = (
        "second sec minute min hour hr h day week wk month year yr am pm mm cm km mg g kg ml l "
        + "sekunde stunde tag woche monat jahr heure jour semaine mois hora día semana mes año"
    ).Split(' ');

    /// <summary>The values by their numbers; null where one has none, two share one, or their units differ.</summary>
    public static DistinctValue[]? Order(DistinctValue[] values)
    {
        double[] numbers = Array.ConvertAll(values, NumberOf);
        DistinctValue[] ordered = [.. values];
        Array.Sort(numbers, ordered);
        bool areDistinct = true;
        for (int i = 1; i < numbers.Length; i++)
        {
            areDistinct &= numbers[i] > numbers[i - 1];
        }

        // "2 days" is less than "1 week", but in "1 = every day, 2 = every week" the numbers are codes.
        bool mixesUnits =
            values.SelectMany(value => WordsOf(value.Key)).Select(UnitOf).OfType<string>().Distinct().Count() > 1;
        return areDistinct && (!mixesUnits || Array.TrueForAll(values, IsCoded)) ? ordered : null;
    }

    /// <summary>Whether ordered labels could be quantities in units that are not known here.</summary>
    public static bool MayMixUnits(DistinctValue[] ordered) =>
        !Array.TrueForAll(ordered, IsCoded)
        && NumberOf(ordered[^1]) - NumberOf(ordered[0]) != ordered.Length - 1
        && ordered.Select(value => WordsOf(value.Key).LastOrDefault()?.TrimEnd('s')).OfType<string>().Distinct().Count()
            > 1;

    /// <summary>The value, or its label's leading number; NaN where there is none that is certain.</summary>
    public static double NumberOf(DistinctValue value)
    {
        if (value.IsNumber)
        {
            return value.Number;
        }

        ReadOnlySpan<char> digits = Split(value.Key, out ReadOnlySpan<char> rest);

        // Nothing says whether 1,500, 1.500 or 1 500 is thousands, or how much 10k is beside 500.
        bool isUncertain =
            rest
            is ['k' or 'm']
                or ['k' or 'm', < 'a', ..]
                or [' ' or '\'' or '\u00a0' or '\u202f', >= '0' and <= '9', ..];

        // Nor is the first of several choices, as in 1;3, their rank, or an interval's first digits its end.
        isUncertain |=
            (rest is [';' or '|' or ',' or '/', ..] && rest.Trim("0123456789;|,/ ").IsEmpty)
            || (
                value.Key is ['(' or '[', .., ')' or ']']
                && value.Key.IndexOfAny([')', ']']) == value.Key.Length - 1
                && value.Key.Contains(',')
            );
        return
            !isUncertain
            && NumberText.Parse(digits, out double number)
                is NumberShape.Whole
                    or NumberShape.Point
                    or NumberShape.Comma
            ? number
            : double.NaN;
    }

    public static bool IsCoded(DistinctValue value)
    {
        Split(value.Key, out ReadOnlySpan<char> rest);
        return value.IsNumber
            || rest.TrimStart()
                is ['=' or ':' or '.' or ')' or ']' or '_', ..]
                    or ['-' or '\u2013', ' ', not (>= '0' and <= '9'), ..];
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

    private static string[] WordsOf(string label) =>
        string.Concat(label.Select(letter => char.IsLetter(letter) ? letter : ' '))
            .Split(' ', StringSplitOptions.RemoveEmptyEntries);

    private static string? UnitOf(string word) =>
        Array.Find(Units, unit =>
            word == unit
            || (
                unit.Length > 1
                && word.StartsWith(unit, StringComparison.Ordinal)
                && word[unit.Length..] is "s" or "e" or "n" or "en" or "es"
            )
        );
}
