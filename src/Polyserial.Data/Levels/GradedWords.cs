namespace Polyserial.Data.Levels;

/// <summary>Scales that grade one word and its opposite, as from "strongly disagree" to "strongly agree".</summary>
internal static class GradedWords
{
    private static readonly LevelSpan Plain = new(10, 10);

    /// <summary>Longer ones first. Spans overlap where questionnaires disagree about the order.</summary>
    private static readonly Graded[] Grades =
    [
        new("not at all", new(-16, -12)),
        new("not very", new(-6, -4)),
        new("not too", new(-6, -4)),
        new("not so", new(-6, -4)),
        new("not", new(-10, -10)),
        new("very strongly", new(14, 14)),
        new("slightly", new(2, 2)),
        new("a little", new(2, 4)),
        new("mildly", new(2, 4)),
        new("somewhat", new(4, 6)),
        new("partly", new(4, 6)),
        new("partially", new(4, 6)),
        new("tend to", new(4, 6)),
        new("moderately", new(6, 8)),
        new("fairly", new(6, 8)),
        new("rather", new(6, 10)),
        new("quite", new(9, 10)),
        new("mostly", new(9, 10)),
        new("very", new(12, 12)),
        new("much", new(12, 12)),
        new("highly", new(12, 14)),
        new("strongly", new(12, 12)),
        new("extremely", new(14, 14)),
        new("definitely", new(12, 16)),
        new("certainly", new(12, 16)),
        new("absolutely", new(14, 16)),
        new("completely", new(14, 16)),
        new("totally", new(14, 16)),
        new("entirely", new(14, 16)),
        new("fully", new(14, 16)),
    ];

    private static readonly string[][] Opposites = Array.ConvertAll(
        (
            "disagree agree,dissatisfied satisfied,unsatisfied satisfied,unlikely likely,unimportant important,"
            + "unhappy happy,disapprove approve,oppose support,oppose favor,oppose favour,negative positive,"
            + "worse better,bad good,poor good,low high,lower higher,false true,untrue true,inaccurate accurate,"
            + "uncomfortable comfortable,ineffective effective,unhelpful helpful,unclear clear,unsafe safe,"
            + "difficult easy,hard easy"
        ).Split(','),
        pair => pair.Split(' ')
    );

    private static readonly string[] Middles =
    [
        "neutral",
        "neither",
        "neither/nor",
        "undecided",
        "the same",
        "about the same",
        "no change",
        "average",
    ];

    /// <summary>Each label's place, from the negative to the positive; null for one that does not belong.</summary>
    public static LevelSpan?[] Spans(string[] labels)
    {
        Graded[] graded = Array.ConvertAll(labels, Split);
        string[] stems = [.. graded.Where((_, i) => !IsMiddle(labels[i])).Select(label => label.Words)];

        // "Not at all worried" to "very worried" rises with worry, however bad that is.
        bool isOneSided = stems.Distinct().Count() == 1 && Array.Exists(graded, label => label.Span.High < 0);
        // Nor does "difficult" fall, unless "easy" is there too.
        string[]? poles = isOneSided
            ? ["", stems[0]]
            : Array.Find(Opposites, pair => stems.Length > 0 && stems.All(pair.Contains) && pair[1] != "easy")
                ?? Array.Find(Opposites, pair => pair.All(stems.Contains))
                ?? Array.Find(stems, stem => stems.Contains("un" + stem)) switch
                {
                    { } stem => ["un" + stem, stem],
                    _ => null,
                };

        // A scale with no mild step below its middle may put that middle above "slightly".
        bool Has(string? pole, Func<LevelSpan, bool> fits) =>
            Array.Exists(graded, label => label.Words == pole && fits(label.Span));
        bool isLopsided =
            poles?[1] != "agree"
            && Has(poles?[1], span => span.Low == 2)
            && !Has(poles?[0], span => span.High < Plain.Low);
        var middle = new LevelSpan(0, isLopsided ? 6 : 0);
        return
        [
            .. graded.Select(
                LevelSpan? (label, i) =>
                    poles is null ? null
                    : IsMiddle(labels[i]) ? middle
                    : label.Words == poles[1] ? label.Span
                    : label.Words == poles[0] && label.Span.Low > 0 ? new LevelSpan(-label.Span.High, -label.Span.Low)
                    : null
            ),
        ];
    }

    private static bool IsMiddle(string label) =>
        Middles.Contains(label) || label.StartsWith("neither ", StringComparison.Ordinal);

    private static Graded Split(string label)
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
                return new(label[(words.Length + 1)..], span);
            }

            if (label.EndsWith(" " + words, Ordinal))
            {
                return new(label[..^(words.Length + 1)], span);
            }
        }

        return new(label, Plain);
    }

    private sealed record Graded(string Words, LevelSpan Span);
}
