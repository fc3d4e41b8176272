namespace Polyserial.Data.Levels;

/// <summary>Scales that grade one word and its opposite, as from "strongly disagree" to "strongly agree".</summary>
internal static class GradedWords
{
    private static readonly LevelSpan Plain = new(10, 10);

    /// <summary>Longer ones first. Spans overlap where questionnaires disagree about the order.</summary>
    private static readonly (string Words, LevelSpan Span)[] Grades =
    [
        ("not at all", new(-16, -12)),
        ("not very", new(-6, -4)),
        ("not too", new(-6, -4)),
        ("not so", new(-6, -4)),
        ("not", new(-10, -10)),
        ("very strongly", new(14, 14)),
        ("slightly", new(2, 2)),
        ("a little", new(2, 4)),
        ("mildly", new(2, 4)),
        ("somewhat", new(4, 6)),
        ("partly", new(4, 6)),
        ("partially", new(4, 6)),
        ("tend to", new(4, 6)),
        ("moderately", new(6, 8)),
        ("fairly", new(6, 8)),
        ("rather", new(6, 10)),
        ("quite", new(9, 10)),
        ("mostly", new(9, 10)),
        ("very", new(12, 12)),
        ("much", new(12, 12)),
        ("highly", new(12, 14)),
        ("strongly", new(12, 12)),
        ("extremely", new(14, 14)),
        ("definitely", new(12, 16)),
        ("certainly", new(12, 16)),
        ("absolutely", new(14, 16)),
        ("completely", new(14, 16)),
        ("totally", new(14, 16)),
        ("entirely", new(14, 16)),
        ("fully", new(14, 16)),
    ];

    private static readonly string[][] Opposites = Array.ConvertAll(
        (
            "disagree agree,dissatisfied satisfied,unsatisfied satisfied,unlikely likely,unimportant important,"
            + "unhappy happy,disapprove approve,oppose support,oppose favor,oppose favour,negative positive,"
            + "worse better,bad good,poor good,low high,lower higher,false true,untrue true,inaccurate accurate,"
            + "uncomfortable comfortable,ineffective effective,unhelpful helpful,unclear clear,unsafe safe"
        ).Split(','),
        pair => pair.Split(' ')
    );

    private static readonly string[] Middles =
    [
        "neutral",
        "neither",
        "undecided",
        "the same",
        "about the same",
        "no change",
        "average",
    ];

    /// <summary>Each label's place, from the negative to the positive; null for one that does not belong.</summary>
    public static LevelSpan?[] Spans(string[] labels)
    {
        (string Stem, LevelSpan Span)[] graded = Array.ConvertAll(labels, Split);
        string[] stems = [.. graded.Where((_, i) => !IsMiddle(labels[i])).Select(label => label.Stem)];

        // "Not at all worried" to "very worried" rises with worry, however bad that is.
        bool isOneSided = stems.Distinct().Count() == 1 && Array.Exists(graded, label => label.Span.High < 0);
        string[]? poles = isOneSided
            ? ["", stems[0]]
            : Opposites.Where(pair => stems.Any(pair.Contains)).MaxBy(pair => stems.Count(pair.Contains))
                ?? Array.Find(stems, stem => stems.Contains("un" + stem)) switch
                {
                    { } stem => ["un" + stem, stem],
                    _ => null,
                };

        // A scale that starts at "not at all" may put its middle above "slightly".
        var middle = new LevelSpan(0, isOneSided && Array.Exists(graded, label => label.Span.Low == 2) ? 6 : 0);
        return
        [
            .. graded.Select(
                LevelSpan? (label, i) =>
                    poles is null ? null
                    : IsMiddle(labels[i]) ? middle
                    : label.Stem == poles[1] ? label.Span
                    : label.Stem == poles[0] && label.Span.Low > 0 ? new LevelSpan(-label.Span.High, -label.Span.Low)
                    : null
            ),
        ];
    }

    private static bool IsMiddle(string label) =>
        Middles.Contains(label) || label.StartsWith("neither ", StringComparison.Ordinal);

    private static (string Stem, LevelSpan Span) Split(string label)
    {
        const StringComparison Ordinal = StringComparison.Ordinal;
        label =
            label.Length > 11 && label.StartsWith("not ", Ordinal) && label.EndsWith(" at all", Ordinal)
                ? "not at all " + label[4..^7]
                : label;
        foreach ((string words, LevelSpan span) in Grades)
        {
            if (label.StartsWith(words + " ", Ordinal))
            {
                return (label[(words.Length + 1)..], span);
            }

            if (label.EndsWith(" " + words, Ordinal))
            {
                return (label[..^(words.Length + 1)], span);
            }
        }

        return (label, Plain);
    }
}
