using System.Globalization;
using System.Text.RegularExpressions;
using static Polyserial.Data.Levels.QuantityPatterns;

namespace Polyserial.Data.Levels;

/// <summary>A unit: its spellings, and its size among the others of its dimension.</summary>
internal sealed record MeasuringUnit(string Words, double Size, string Dimension = "time");

/// <summary>A label with one number or a range of two, taken apart.</summary>
internal sealed record Quantity(double Low, double High)
{
    private static readonly string[] NumberWords = "zero one two three four five six seven eight nine ten".Split(' ');

    /// <summary>A year has twelve months of 30 days, so that ranges in both units meet.</summary>
    private static readonly MeasuringUnit[] Measures =
    [
        new("second sec sekunde sekunden", 1),
        new("minute min minuten minuto", 60),
        new("hour hr h stunde stunden heure hora", 3600),
        new("day tag tage tagen jour día dia", 86_400),
        new("week wk woche wochen semaine semana", 604_800),
        new("month mo mth monat monate monaten mois mes meses", 2_592_000),
        new("year yr jahr jahre jahren ans año ano", 31_104_000),
        new("mg", 1, "mass"),
        new("g gram", 1e3, "mass"),
        new("kg kilogram", 1e6, "mass"),
        new("mm", 1, "length"),
        new("cm", 10, "length"),
        new("m metre meter", 1e3, "length"),
        new("km kilometre kilometer", 1e6, "length"),
        new("ml", 1, "volume"),
        new("l litre liter", 1e3, "volume"),
    ];

    /// <summary>The words around the numbers that mean nothing here, and so have to agree between labels.</summary>
    public string Before { get; private init; } = "";

    public string After { get; private init; } = "";

    public string Currency { get; private init; } = "";

    public MeasuringUnit? Unit { get; private init; }

    public bool IsNone { get; private init; }

    public bool IsScaled { get; private init; }

    private MeasuringUnit? LowUnit { get; init; }

    /// <summary>-1 for "under 18" and 1 for "65+".</summary>
    private int Side { get; init; }

    public static bool MayBe(DistinctValue value) =>
        value.Key.Any(char.IsAsciiDigit)
        || value
            .Key.Split(' ', '-')
            .Any(word => word is "none" or "never" or "once" or "twice" or "a" or "an" || NumberWords.Contains(word));

    public static string WithDigits(string label) => Spelled().Replace(label, Digit);

    public static Quantity? Of(DistinctValue value, string decimalMarks)
    {
        if (value.IsNumber || value.Key is "none" or "never")
        {
            return value.IsNumber ? new(value.Number, value.Number) : new(0, 0) { IsNone = true };
        }

        string currency = Symbol().Match(value.Key).Value;
        string text = WithDigits(Symbol().Replace(value.Key, ""));
        text = currency is "" or "%" ? text : Millions().Replace(text, " million");
        Match[] numbers = Number().Matches(text).ToArray();
        if (numbers is not ([_] or [_, _]))
        {
            return null;
        }

        Match first = numbers[0];
        Match last = numbers[^1];
        string before = text[..first.Index];
        string after = text[(last.Index + last.Length)..];
        string between = first == last ? "" : text[(first.Index + first.Length)..last.Index];
        string around = before + "#" + after;
        string[] words = Filler().Replace(Above().Replace(Below().Replace(around, " "), " "), " ").Split('#', 2);
        MeasuringUnit? unit = TakeUnit(ref words[1]);
        MeasuringUnit? lowUnit = TakeUnit(ref between) ?? unit;
        if ((first != last && !Link().IsMatch(between)) || (unit is not null && lowUnit!.Dimension != unit.Dimension))
        {
            return null;
        }

        // In "10-20k", the k belongs to both.
        double low = ValueOf(first, decimalMarks);
        double high = ValueOf(last, decimalMarks);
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
            IsScaled = ScaleOf(last) > 1,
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
        double high = High * (Unit?.Size ?? usualUnit);
        double end = Side < 0 ? Math.BitDecrement(high) : Math.BitIncrement(high);
        return Side == 0 ? new(Low * (LowUnit?.Size ?? usualUnit), high) : new(end, end);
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

    private static MeasuringUnit? TakeUnit(ref string text)
    {
        string rest = text.TrimStart();
        string word = string.Concat(rest.TakeWhile(char.IsLetter));
        if (
            Array.Find(Measures, unit => unit.Words.Split(' ').Any(name => word == name || word == name + "s"))
            is not { } found
        )
        {
            return null;
        }

        text = rest[word.Length..];
        return found;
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
}
