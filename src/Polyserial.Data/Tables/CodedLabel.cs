using System.Globalization;
using System.Text.RegularExpressions;

namespace Polyserial.Data.Tables;

/// <summary>
/// A label that starts with a whole number, as in "-9. refused" or "(4) good". "9-12" and "9+" do not.
/// </summary>
internal sealed partial record CodedLabel(double Code, string Text)
{
    // The first test spares words and one-digit levels the loading of the pattern.
    public static CodedLabel? Of(string key) =>
        key is ['(' or '[' or '-' or '+' or (>= '0' and <= '9'), _, _, ..]
        && Pattern().Match(key) is { Success: true } match
            ? new(
                double.Parse(match.Groups["code"].ValueSpan, CultureInfo.InvariantCulture),
                match.Groups["text"].Value
            )
            : null;

    [GeneratedRegex(
        """
            ^[(\[]?(?<code>[-+]?[0-9]+)
            (?: \ ?[=:)\]][-=:.\ ]* | \.\ | [-._,/\ ]+(?=[\p{L}(\["'])(?!(?:to|or|and)\ ) )
            (?<text>.+)$
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Pattern();
}
