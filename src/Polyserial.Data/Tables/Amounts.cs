using System.Globalization;

namespace Polyserial.Data.Tables;

/// <summary>
/// Numbers with a unit: percentages, money, and scores such as "7 / 10". Each counts as the number shown.
/// </summary>
internal static class Amounts
{
    private static readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> Currencies = new HashSet<string>(
        (
            "USD EUR GBP CHF JPY CNY CAD AUD NZD SEK NOK DKK PLN CZK HUF INR BRL MXN ZAR "
            + "kr kr. zł Kč Ft Rs Rs. руб. 円 元"
        ).Split(' ')
    ).GetAlternateLookup<ReadOnlySpan<char>>();

    /// <summary>Parses a number with a unit or, leaving <paramref name="unit"/> empty, without one.</summary>
    public static NumberShape Parse(ReadOnlySpan<char> text, out double value, out ReadOnlySpan<char> unit)
    {
        unit = default;
        NumberShape shape = NumberText.Parse(text, out value);
        int first = text.IndexOfAnyInRange('0', '9'),
            end = text.LastIndexOfAnyInRange('0', '9') + 1;
        if (shape != NumberShape.NotANumber)
        {
            return shape;
        }

        if (first < 0)
        {
            // Excel's accounting format shows zero as a dash.
            unit = text.Trim("- \u00a0");
            return text.Count('-') == 1 && IsMoney(unit) ? NumberShape.Whole : shape;
        }

        if (text.IndexOf(" / ") is > 0 and int slash && !text[(slash + 3)..].ContainsAnyExceptInRange('0', '9'))
        {
            unit = text[(slash + 1)..];
            return AsDecimal(NumberText.Parse(text[..slash], out value));
        }

        first -= text[..first] is ['.'] or [.., not (>= 'a' and <= 'z'), '.'] ? 1 : 0;
        ReadOnlySpan<char> before = text[..first],
            after = text[end..];

        // Accountants put a loss in brackets.
        bool isBracketed = before.Contains('(') && after.Contains(')');
        bool isNegative = isBracketed || before.ContainsAny('-', '\u2212', '\u2013');
        before = before.Trim(isBracketed ? "( \u00a0\u202f" : "-+\u2212\u2013 \u00a0\u202f");
        after = after.Trim(isBracketed ? ") \u00a0\u202f" : " \u00a0\u202f");
        unit = before.IsEmpty ? after : before;
        if (before.IsEmpty == after.IsEmpty || !(IsPercent(unit) || IsMoney(unit)))
        {
            return NumberShape.NotANumber;
        }

        shape = NumberText.Parse(text[first..end], out value);
        value = isNegative ? -value : value;
        if (shape == NumberShape.CommaOrThousands && HasDecimalPoint(before))
        {
            value = Math.Round(value * 1000);
            return NumberShape.Point;
        }

        return IsPercent(unit) ? AsDecimal(shape) : shape;
    }

    public static bool IsPercent(ReadOnlySpan<char> unit) => unit is "%" or "\uff05";

    /// <summary>Whether 1.200 of this unit may well be twelve hundred, even in a file of decimal points.</summary>
    public static bool MayGroupByPoints(ReadOnlySpan<char> unit) => IsMoney(unit) && !HasDecimalPoint(unit);

    private static bool HasDecimalPoint(ReadOnlySpan<char> currency) =>
        currency is "$" or "US$" or "USD" or "£" or "GBP" or "¥" or "₹";

    private static bool IsMoney(ReadOnlySpan<char> unit) =>
        Currencies.Contains(unit)
        || (
            unit.Length is >= 1 and <= 3
            && char.GetUnicodeCategory(unit[^1]) == UnicodeCategory.CurrencySymbol
            && !unit[..^1].ContainsAnyExceptInRange('A', 'Z')
        );

    private static NumberShape AsDecimal(NumberShape shape) =>
        shape switch
        {
            NumberShape.PointOrThousands => NumberShape.Point,
            NumberShape.CommaOrThousands => NumberShape.Comma,
            _ => shape,
        };
}
