namespace Polyserial.Data.Levels;

/// <summary>
/// Tells the labels that are certainly no answer from those that only may be. The other labels decide: "No response"
/// is a level beside "Partial response", and so is "Not eligible" beside "Eligible".
/// </summary>
internal static class CertainNonAnswers
{
    /// <param name="labels">All of a column's labels.</param>
    /// <param name="hasNumbers">Whether it also holds numbers without a label.</param>
    /// <param name="isArranged">Whether the labels come in an order that someone gave them.</param>
    public static DistinctValue[] Among(DistinctValue[] labels, bool hasNumbers, bool isArranged)
    {
        DistinctValue[] suspects = Array.FindAll(labels, NonAnswers.Includes);
        DistinctValue[] answers = [.. labels.Except(suspects)];
        if (labels.Length == 2 && !hasNumbers && Array.Exists(labels, TwoLabels.IsUnticked))
        {
            // "Don't know" is a box like any other.
            return [];
        }

        bool IsMidpoint(DistinctValue label) =>
            isArranged
            && answers.Length > 1
            && 2 * labels.TakeWhile(other => other != label).Except(suspects).Count() == answers.Length;
        bool IsLevel(DistinctValue label) =>
            !NonAnswers.SaysNoMore(label)
            || IsMidpoint(label)
            || Array.Exists(answers, answer => IsOfOneScale(label, answer))
            || (!hasNumbers && IsOutcome(label, answers));

        return
        [
            .. suspects.Where(label => NonAnswers.IsMarked(label) || !IsLevel(label)),
            .. isArranged ? [] : UndecidedWithoutPlace(answers),
        ];
    }

    /// <summary>"Not sure" may be the middle of a scale with two sides. Any other scale has no place for it.</summary>
    private static DistinctValue[] UndecidedWithoutPlace(DistinctValue[] answers)
    {
        DistinctValue[] undecided = Array.FindAll(answers, NonAnswers.IsUndecided);
        return undecided.Length > 0
            && answers.Except(undecided).ToArray() is { Length: > 2 } scale
            && NaturalOrder.OfCells(answers) is null
            && NaturalOrder.OfCells(scale) is { IsCertain: true }
            && !AnswerScales.LacksOnlyAMiddle(scale)
            ? undecided
            : [];
    }

    /// <summary>As in "Accepted" and "Refused", or "Improved", "Unchanged" and "Declined".</summary>
    private static bool IsOutcome(DistinctValue label, DistinctValue[] answers) =>
        NonAnswers.WordsOf(label) is [var word]
        && word.EndsWith("ed", StringComparison.Ordinal)
        && answers.Length is 1 or 2
        && answers.Any(answer => NonAnswers.WordsOf(answer) is [var other] && other is [_, _, _, .., 'e', 'd'])
        && (answers.Length == 1 || word == "declined");

    /// <summary>Whether an answer repeats the word that the label turns on, or is a sign as "-" is.</summary>
    private static bool IsOfOneScale(DistinctValue label, DistinctValue answer) =>
        NonAnswers.KeyWord(label) is { Length: > 3 } word
            ? NonAnswers.WordsOf(answer) is { Length: <= 4 } words
                && words.Any(other =>
                    (Math.Abs(other.Length - word.Length) <= 2 && other.Contains(word[..^1]))
                    || (word[..2] is "in" or "un" && words is [_] && other == word[2..])
                )
            : label.Words.StartsWith('-') && answer.Words is "+" or "++";
}
