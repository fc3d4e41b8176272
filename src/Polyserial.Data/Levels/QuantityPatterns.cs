using System.Text.RegularExpressions;

namespace Polyserial.Data.Levels;

/// <summary>The pieces of a folded label such as "$5k to $10k" or "more than two years".</summary>
internal static partial class QuantityPatterns
{
    /// <summary>A number. A dash is its sign only where it cannot be part of a name or of a range.</summary>
    [GeneratedRegex(
        """
            (?<sign>(?<=^|^[^0-9]*\ |[<>=≤≥]\ ?|(?:to|than|under|over|below|above|and)\ |[0-9]\ -\ )-)?
            (?<whole>[1-9][0-9]{0,2}(?:(?:,[0-9]{2})*(?:,[0-9]{3})+|(?:[.'\ ][0-9]{3})+)(?![0-9])|[0-9]+)
            (?<fraction>[.,][0-9]+)?
            (?<scale>\ ?(?:k|thousand|million|mio)\b)?
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    public static partial Regex Number();

    [GeneratedRegex(
        @"\b(?:once|twice|zero|one|two|three|four|five|six|seven|eight|nine|ten|(?<=(?:than|under|over) )an?)\b"
    )]
    public static partial Regex Spelled();

    [GeneratedRegex(@"(?<=[0-9]) ?m\b")]
    public static partial Regex Millions();

    /// <summary>Words that make a duration the time between events, of which less means more often.</summary>
    [GeneratedRegex(@"\b(?:every|each|alle|tous les|toutes les|cada|ogni)\b")]
    public static partial Regex Every();

    [GeneratedRegex(@"\b(?:within|last|past|vor|il y a|hace)\b")]
    public static partial Regex Ago();

    [GeneratedRegex(@"[\p{Sc}%]")]
    public static partial Regex Symbol();

    /// <summary>What may stand between the two ends of a range.</summary>
    [GeneratedRegex(
        """
            ^\ *(?:usd|eur|euros?|times?)?,?\ *
            (?:[-~\u2014]+|\.{2,}|(?:to|and|or|but|through|up\ to|bis|à|a|et|y|tot)\b)\ *
            (?:<|under|less\ than|below|unter|moins\ de|menos\ de)?\ *$
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    public static partial Regex Link();

    /// <summary>Words for an open lower end, in a label whose numbers are replaced by #.</summary>
    [GeneratedRegex(
        """
            [<≤]=? | \b(?:(?:less|fewer|younger|lower|shorter)\ than|no\ more\ than|under|below|before|up\ to|at\ most
                |unter|bis(?:\ zu|\ unter)?|weniger\ als|moins\ de|menos\ de|hasta|meno\ di|minder\ dan)\b(?=.*\#)
            | (?<=\#.*)(?:\b(?:or|and|oder|und|ou|et|o)|&)
                \ (?:less|fewer|younger|under|below|lower|earlier|weniger|jünger|moins|menos)\b
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    public static partial Regex Below();

    [GeneratedRegex(
        """
            [>≥]=? | \b(?:(?:more|greater|older|higher|longer)\ than|over|above|after|at\ least
                |über|ab|mehr\ als|plus\ de|más\ de|mais\ de|più\ di|meer\ dan)\b(?=.*\#)
            | (?<=\#.*)(?:\+|\bplus\b|(?:\b(?:or|and|oder|und|ou|et|o|y)|&)
                \ (?:more|older|over|above|up|higher|greater|longer|later|mehr|älter|plus|más|mais)\b)
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    public static partial Regex Above();

    /// <summary>Words that some labels of a scale have and others lack.</summary>
    [GeneratedRegex(@"\b(?:between|from|von|entre|de|old|of age|times?|(?<=#)(?:st|nd|rd|th))\b")]
    public static partial Regex Filler();
}
