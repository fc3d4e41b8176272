using System.Globalization;
using System.Text.RegularExpressions;

namespace Polyserial.Data.Levels;

/// <summary>
/// Orders labels that are quantities: intervals such as "(500,1e+03]", ranges such as "$10k to $25k" or "under 6
/// months", and one text with a changing number, such as "Year 3". They must not overlap.
/// </summary>
internal static partial class LabelRanges
{
    public static NaturalOrder? Order(DistinctValue[] values)
    {
        if (Array.Exists(values, value => value.Key is ['(' or '[', .., ')' or ']']))
        {
            return By(values, Array.ConvertAll(values, IntervalOf), OrderBasis.Labels);
        }

        // Most labels are mere words, and are spared the loading of the patterns.
        if (!Array.TrueForAll(values, Quantity.MayBe))
        {
            return null;
        }

        // Beside 0.5, the point of 1.125 does not group thousands.
        string decimalMarks = string.Concat(
            values.SelectMany(value => Decimals().Matches(value.Key)).Select(match => match.Groups["mark"].Value)
        );
        Quantity[] found = [.. values.Select(value => Quantity.Of(value, decimalMarks)).OfType<Quantity>()];
        if (found.Length < values.Length)
        {
            return null;
        }

        bool Agree(Func<Quantity, string> words) =>
            found.Select(words).Where(text => text != "").Distinct().Count() < 2;
        MeasuringUnit[] units = [.. found.Select(quantity => quantity.Unit).OfType<MeasuringUnit>().Distinct()];
        bool areAlike =
            found.Where(quantity => !quantity.IsNone).DistinctBy(quantity => quantity.Before).Count() == 1
            && Agree(quantity => quantity.After)
            && Agree(quantity => quantity.Currency)
            && Agree(quantity => quantity.Unit?.Dimension ?? "")
            && (
                units.Length < 2 || Array.TrueForAll(found, quantity => quantity.Unit is not null || quantity.High == 0)
            );
        if (!areAlike)
        {
            return null;
        }

        // The time between events, or since the last, could run either way, and there "never" is not 0 but endless.
        Quantity[] times = Array.FindAll(found, quantity => quantity.Unit?.Dimension == "time");
        bool isPeriod = Array.Exists(times, time => QuantityPatterns.Every().IsMatch(time.Before));
        bool isTimeSince = Array.Exists(times, time =>
            time.After == "ago" || QuantityPatterns.Ago().IsMatch(time.Before)
        );

        // Beside "3 days", the word of "1 fortnight" is a unit too. Beside "50k", that of "1m" may be none.
        bool hasUnknownUnit =
            units.Length > 0 && found.Any(other => other.Unit is null && (other.After != "" || other.IsScaled));
        LevelSpan SpanOf(Quantity quantity)
        {
            LevelSpan span =
                quantity.IsNone && (isPeriod || isTimeSince)
                    ? new(double.MaxValue, double.MaxValue)
                    : quantity.Span(units.FirstOrDefault()?.Size ?? 1);
            return isPeriod ? new(-span.High, -span.Low) : span;
        }

        return By(
            values,
            Array.ConvertAll(found, SpanOf),
            isPeriod || isTimeSince || hasUnknownUnit ? OrderBasis.Guess : OrderBasis.Labels
        );
    }

    private static NaturalOrder? By(DistinctValue[] values, LevelSpan?[] spans, OrderBasis basis) =>
        LevelSpan.Order(values, spans, mayTouch: true) is { } order ? new(order, basis) : null;

    private static LevelSpan? IntervalOf(DistinctValue value)
    {
        static double End(string text) =>
            double.TryParse(
                text.Replace("inf", "Infinity").Replace(',', '.'),
                CultureInfo.InvariantCulture,
                out double end
            )
                ? end
                : double.NaN;

        return value.IsNumber ? new(value.Number, value.Number)
            : value.Key is ['(' or '[', .. var inner, ')' or ']']
            && inner.Split(inner.Contains(';') ? ';' : ',') is [var low, var high]
                ? new(End(low), End(high))
            : null;
    }

    [GeneratedRegex(@"[0-9](?<mark>[.,])(?:[0-9]{1,2}|[0-9]{4,})(?![0-9]|,[0-9])|(?<![0-9])0(?<mark>[.,])[0-9]")]
    private static partial Regex Decimals();
}
