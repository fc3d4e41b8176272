using System.Globalization;
using System.Text.RegularExpressions;

namespace Polyserial.Data.Levels;

/// <summary>Frequencies such as "2-4 times a month" or "weekly", as times a year.</summary>
internal static partial class Rates
{
    public static LevelSpan? Of(string label) =>
        label is "never" ? new(0, 0)
        : label.Contains("da") || label.Contains("week") || label.Contains("month") || label.Contains("year")
            ? Parse(label)
        : null;

    private static LevelSpan? Parse(string label)
    {
        string counted = Quantity.WithDigits(label).Replace("several", "2-4").Replace("a few", "2-4");
        if (Pattern().Match(counted) is not { Success: true, Groups: var parts })
        {
            return null;
        }

        double Yearly(string count) =>
            (count is "" ? 1 : double.Parse(count, CultureInfo.InvariantCulture))
            * parts["period"].Value switch
            {
                "year" => 1,
                "month" => 12,
                "week" => 52,
                _ => 7 * 52,
            };
        double low = Yearly(parts["low"].Value);
        double high = parts["high"].Success ? Yearly(parts["high"].Value) : low;

        // An open end is the point just beyond its number.
        return parts["below"].Success ? new(Math.BitDecrement(low), Math.BitDecrement(low))
            : parts["above"].Success ? new(Math.BitIncrement(high), Math.BitIncrement(high))
            : new(low, high);
    }

    [GeneratedRegex(
        """
            ^(?:(?<below>less\ than\ )|(?<above>more\ than\ |at\ least\ )|about\ )?
            (?: (?<low>[0-9]+) (?:(?:\ ?-\ ?|\ to\ |\ or\ )(?<high>[0-9]+))? (?<above>\+|\ or\ more)?
                (?:\ times?|\ days?)? \ (?:a|per)\ (?<period>day|week|month|year)
              | every\ (?<period>day|week|month|year)
              | (?<period>dai|week|month|year)ly )
            (?:(?<below>\ or\ less)|(?<above>\ or\ more))?$
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Pattern();
}
