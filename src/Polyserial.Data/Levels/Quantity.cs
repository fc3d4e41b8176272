using System.Globalization;
using System.Text.RegularExpressions;

namespace Polyserial.Data.Levels;

/// <summary>A label with one number or a range of two, taken apart.</summary>
internal sealed partial record Quantity(double Low, double High)
{
    private static readonly string[] NumberWords = "zero one two three four five six seven eight nine ten".Split(' ');

    /// <summary>In seconds, with twelve months of 30 days to the year.</summary>
    private static readonly Dictionary<string, double> Durations = new (string Words, double Seconds)[]
    {
        ("second sec sekunde sekunden", 1),
        ("minute min minuten minuto", 60),
        ("hour hr h stunde stunden heure hora", 3600),
        ("day tag tage tagen jour día dia", 86_400),
        ("week wk woche wochen semaine semana", 604_800),
        ("month monat monate monaten mois mes meses", 2_592_000),
        ("year yr jahr jahre jahren ans año ano", 31_104_000),
    }
        .SelectMany(
            unit => unit.Words.Split(' ').SelectMany(word => new[] { word, word + "s" }),
            (unit, word) => (word, unit.Seconds)
        )
        .ToDictionary();

    /// <summary>The words around the numbers that mean nothing here, and so have to agree between labels.</summary>
    public string Before { get; private init; } = "";

    public string After { get; private init; } = "";

    public string Currency { get; private init; } = "";

    /// <summary>The length of its unit of time, if it has one.</summary>
    public double? Unit { get; private init; }

    public bool IsNone { get; private init; }

    private double? LowUnit { get; init; }

    /// <summary>-1 for "under 18" and 1 for "65+".</summary>
    private int Side { get; init; }

    public static Quantity? Of(DistinctValue value, string decimalMarks)
    {
        if (value.IsNumber || value.Key is "none" or "never")
        {
            return value.IsNumber ? new(value.Number, value.Number) : new(0, 0) { IsNone = true };
        }

        string currency = Symbol().Match(value.Key).Value;
        string text = Spelled().Replace(Symbol().Replace(value.Key, ""), Digit);
        Match[] numbers = Number().Matches(text).ToArray();
        if (numbers is not ([_] or [_, _]))
        {
            return null;
        }

        (Match first, Match last) = (numbers[0], numbers[^1]);
        (string before, string after) = (text[..first.Index], text[(last.Index + last.Length)..]);
        string between = first == last ? "" : text[(first.Index + first.Length)..last.Index];
        string around = before + "#" + after;
        string[] words = Filler().Replace(Above().Replace(Below().Replace(around, " "), " "), " ").Split('#', 2);
        double? unit = TakeUnit(ref words[1]);
        double? lowUnit = TakeUnit(ref between) ?? unit;
        if (first != last && !Link().IsMatch(between))
        {
            return null;
        }

        // In "10-20k", the k belongs to both.
        (double low, double high) = (ValueOf(first, decimalMarks), ValueOf(last, decimalMarks));
        double lowScale = first.Groups["scale"].Success || low > high ? ScaleOf(first) : ScaleOf(last);
        return new Quantity(low * lowScale, high * ScaleOf(last))
        {
            Before = words[0].Trim(),
            After = string.Join(
                ' ',
                words[1].Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(word => word.TrimEnd('s'))
            ),
            Currency = currency,
            Unit = unit,
            LowUnit = lowUnit,
            Side =
                first != last ? 0
                : Below().IsMatch(around) ? -1
                : Above().IsMatch(around) ? 1
                : 0,
        };
    }

    /// <summary>An open end is the point just beyond its number.</summary>
    public LevelSpan Span(double usualUnit)
    {
        double high = High * (Unit ?? usualUnit);
        double end = Side < 0 ? Math.BitDecrement(high) : Math.BitIncrement(high);
        return Side == 0 ? new(Low * (LowUnit ?? usualUnit), high) : new(end, end);
    }

    private static string Digit(Match word) =>
        (
            word.Value switch
            {
                "a" or "an" or "once" => 1,
                "twice" => 2,
                var other => Array.IndexOf(NumberWords, other),
            }
        ).ToString(CultureInfo.InvariantCulture);

    private static double? TakeUnit(ref string text)
    {
        string rest = text.TrimStart();
        string word = string.Concat(rest.TakeWhile(char.IsLetter));
        if (!Durations.TryGetValue(word, out double seconds))
        {
            return null;
        }

        text = rest[word.Length..];
        return seconds;
    }

    private static double ValueOf(Match number, string decimalMarks)
    {
        string whole = number.Groups["whole"].Value;
        string digits =
            whole.Count(c => !char.IsAsciiDigit(c)) == 1 && whole.Any(decimalMarks.Contains)
                ? whole
                : string.Concat(whole.Where(char.IsAsciiDigit)) + number.Groups["fraction"].Value;
        return double.Parse(number.Groups["sign"].Value + digits.Replace(',', '.'), CultureInfo.InvariantCulture);
    }

    private static double ScaleOf(Match number) =>
        number.Groups["scale"].Value.Trim() switch
        {
            "" => 1,
            "k" or "thousand" => 1e3,
            _ => 1e6,
        };

    [GeneratedRegex(
        """
            (?<sign>(?<=^|[<>=≤≥]\ ?|(?:to|than|under|over|below|above|and)\ |[0-9]\ -\ )-)?
            (?<whole>[1-9][0-9]{0,2}(?:(?:,[0-9]{2})*(?:,[0-9]{3})+|(?:[.'\ ][0-9]{3})+)(?![0-9])|[0-9]+)
            (?<fraction>[.,][0-9]+)?
            (?<scale>\ ?(?:k|thousand|million|mio)\b)?
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Number();

    [GeneratedRegex(
        @"\b(?:once|twice|zero|one|two|three|four|five|six|seven|eight|nine|ten|(?<=(?:than|under|over) )an?)\b"
    )]
    private static partial Regex Spelled();

    [GeneratedRegex(@"[\p{Sc}%]")]
    private static partial Regex Symbol();

    [GeneratedRegex(
        """
            ^\ *(?:usd|eur|euros?|times?)?,?\ *
            (?:[-~\u2014]+|\.{2,}|(?:to|and|or|but|through|up\ to|bis|à|a|et|y|tot)\b)\ *
            (?:<|under|less\ than|below|unter|moins\ de|menos\ de)?\ *$
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Link();

    [GeneratedRegex(
        """
            [<≤]=? | \b(?:(?:less|fewer|younger|lower|shorter)\ than|no\ more\ than|under|below|before|up\ to|at\ most
                |unter|bis(?:\ zu|\ unter)?|weniger\ als|moins\ de|menos\ de|hasta|meno\ di|minder\ dan)\b(?=.*\#)
            | (?<=\#.*)(?:\b(?:or|and|oder|und|ou|et|o)|&)
                \ (?:less|fewer|younger|under|below|lower|earlier|weniger|jünger|moins|menos)\b
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Below();

    [GeneratedRegex(
        """
            [>≥]=? | \b(?:(?:more|greater|older|higher|longer)\ than|over|above|after|at\ least
                |über|ab|mehr\ als|plus\ de|más\ de|mais\ de|più\ di|meer\ dan)\b(?=.*\#)
            | (?<=\#.*)(?:\+|\bplus\b|(?:\b(?:or|and|oder|und|ou|et|o|y)|&)
                \ (?:more|older|over|above|up|higher|greater|longer|later|mehr|älter|plus|más|mais)\b)
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Above();

    [GeneratedRegex(@"\b(?:between|from|von|entre|de|old|of age|times?)\b")]
    private static partial Regex Filler();
}
