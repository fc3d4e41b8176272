using System.Text.RegularExpressions;

namespace Polyserial.Data.Levels;

/// <summary>
/// The standard English answer scales. Labels are ordered only if all belong to one, each to its own step.
/// </summary>
internal static partial class AnswerScales
{
    /// <summary>
    /// Bars part the steps. Labels within a step are used in either order, so two of them prove nothing.
    /// </summary>
    private static readonly string[][][] Ladders = Array.ConvertAll(
        [
            "never,none of the time,at no time|almost never,hardly ever,very rarely,very seldom"
                + "|rarely,seldom,infrequently,not often,a little of the time"
                + "|occasionally,once in a while,sometimes,some of the time|about half the time,half the time"
                + "|fairly often,quite often|often,frequently,a good bit of the time"
                + "|very often,very frequently,usually,mostly,most of the time|almost always,nearly always"
                + "|always,all the time,all of the time",
            "never|less than once a year|yearly,annually,once a year"
                + "|a few times a year,several times a year,quarterly,less than monthly,less than once a month,rarely"
                + "|monthly,once a month|a few times a month,several times a month,2-3 times a month,"
                + "less than once a week"
                + "|weekly,once a week|a few times a week,several times a week,2-3 times a week|4-6 times a week"
                + "|almost daily,almost every day,most days,daily or almost daily"
                + "|daily,every day,everyday,once a day|a few times a day,several times a day",
            "not at all|several days|more than half the days|nearly every day",
            "not at all,none,none at all|very little,very slightly"
                + "|a little,a little bit,little,slightly,not much,not very"
                + "|some,somewhat|moderately,a moderate amount,fairly|quite,quite a bit,quite a lot|a lot,much,very"
                + "|very much,a great deal|extremely|completely",
            "none|lowest,extremely low|very low|low,lower|medium low,lower middle"
                + "|medium,med,mid,middle,moderate,average,intermediate,normal,neutral|medium high,upper middle"
                + "|high,higher,upper|very high|highest,extremely high",
            "none,absent,normal|minimal,very mild|slight,mild|moderate|moderately severe|severe|very severe"
                + "|extreme,extremely severe",
            "terrible,awful,very poor,very bad|poor,bad|below average"
                + "|fair,average,okay,ok,acceptable,adequate,satisfactory,neutral|above average|good|very good"
                + "|excellent,outstanding",
            "far below average,well below average|below average,somewhat below average|average"
                + "|above average,somewhat above average|far above average,well above average",
            "none|few,a few|some|half,about half|most|all",
            "no|maybe,perhaps|yes",
            "very small|small|medium,moderate|large|very large",
            "definitely not,definitely no|probably not,probably no|might or might not,maybe,possibly"
                + "|probably,probably yes|definitely,definitely yes",
        ],
        ladder => Array.ConvertAll(ladder.Replace('-', ' ').Split('|'), step => step.Split(','))
    );

    /// <summary>The scales whose words also stand before a noun.</summary>
    private static readonly string[][][] Sizes = Array.FindAll(Ladders, ladder =>
        Array.Exists(ladder, step => step.Contains("moderate") || step.Contains("good"))
    );

    public static NaturalOrder? Order(DistinctValue[] values)
    {
        foreach (LevelSpan?[] spans in Readings(values))
        {
            if (LevelSpan.Order(values, spans, mayTouch: false) is { } levels)
            {
                // "Slightly" and "very uncomfortable" may be the low half of one scale, or the high end of another.
                bool runsEitherWay =
                    Array.TrueForAll(spans, span => span!.High < 0)
                    && !values.Any(value => value.Key.Contains("disagree") || value.Key is ['n', 'o', 't', ' ', ..]);
                return new(levels, runsEitherWay ? OrderBasis.Guess : OrderBasis.Labels);
            }
        }

        return null;
    }

    /// <summary>By the scale that knows most of the labels, with the others last; null if none knows half.</summary>
    public static DistinctValue[]? Guess(DistinctValue[] values)
    {
        LevelSpan?[] best = Readings(values).MaxBy(spans => spans.Count(span => span is not null))!;
        return 2 * best.Count(span => span is not null) < values.Length
            ? null
            :
            [
                .. values
                    .Index()
                    .OrderBy(entry => best[entry.Index]?.Low ?? double.MaxValue)
                    .Select(entry => entry.Item),
            ];
    }

    /// <summary>Whether the labels are the two sides of a scale, as many on each, with nothing between them.</summary>
    public static bool LacksOnlyAMiddle(DistinctValue[] values) =>
        GradedWords.Spans(Array.ConvertAll(values, Plain)) is var spans
        && 2 * spans.Count(span => span?.High < 0) == values.Length
        && 2 * spans.Count(span => span?.Low > 0) == values.Length;

    /// <summary>Drops the (8) of "somewhat agree (8)". Editors hand out these numbers in any order.</summary>
    public static string WithoutCode(string key) => key.EndsWith(')') ? TrailingCode().Replace(key, "") : key;

    private static IEnumerable<LevelSpan?[]> Readings(DistinctValue[] values)
    {
        string[] labels = Array.ConvertAll(values, Plain);
        return Ladders
            .Select(ladder => Array.ConvertAll(labels, label => StepOf(ladder, label)))
            .Append(GradedWords.Spans(labels))
            .Concat(Sizes.Select(ladder => Array.ConvertAll(WithoutSharedNoun(labels), label => StepOf(ladder, label))))
            .Append(Array.ConvertAll(values, value => Rates.Of(LowestOf(WithoutCode(value.Key)))));
    }

    private static string Plain(DistinctValue value) =>
        LowestOf(WithoutCode(value.Key).Replace('-', ' ').Replace('_', ' ').TrimEnd('.'));

    /// <summary>"Never or almost never" is the low end of its scale, whatever follows the "or".</summary>
    private static string LowestOf(string label) =>
        label.Split([" or ", "/"], StringSplitOptions.TrimEntries)
            is [("never" or "none" or "not at all") and var end, _]
        && !NonAnswers.Includes(DistinctValue.OfLabel(label))
            ? end
            : label;

    /// <summary>Drops the "risk" of "low risk" and "high risk".</summary>
    private static string[] WithoutSharedNoun(string[] labels)
    {
        string noun = " " + labels[0].Split(' ')[^1];
        return Array.ConvertAll(labels, label => !label.EndsWith(noun, StringComparison.Ordinal) ? ""
            : label[..^noun.Length] is "no" ? "none"
            : label[..^noun.Length]);
    }

    private static LevelSpan? StepOf(string[][] ladder, string label) =>
        Array.FindIndex(ladder, step => step.Contains(label)) is >= 0 and int place ? new(place, place) : null;

    [GeneratedRegex(@" ?\(-?[0-9]+\)$")]
    private static partial Regex TrailingCode();
}
