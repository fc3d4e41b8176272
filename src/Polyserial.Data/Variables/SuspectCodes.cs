using Polyserial.Data.Levels;
using Polyserial.Data.Tables;

namespace Polyserial.Data.Variables;

/// <summary>Warns of values that are read as data but may stand for "missing", and of the reverse.</summary>
internal static class SuspectCodes
{
    /// <summary>For a column of one value. Some platforms leave an unticked box blank, like one not seen.</summary>
    public static InputWarning[] AmongBlanks(Column column, DistinctValue only)
    {
        const int LeastOfEach = 5;
        int blanks = column.Cells.Count(Column.IsMissing);
        if ((only.IsNumber && only.Number != 1) || Math.Min(blanks, column.Cells.Length - blanks) < LeastOfEach)
        {
            return [];
        }

        const string Step = "If a blank means unticked, fill in 0 for those who saw the question";
        string evidence = $"{Labels.Quote(only.Name)} and {blanks} blanks";
        return
        [
            InputWarning.Shared(
                "ticks_and_blanks",
                column.Sentence($"has only {evidence}, which are read as missing, so it does not vary"),
                new("there is one value beside blanks, which are read as missing", column.Name, evidence, Step)
            ),
        ];
    }

    public static InputWarning[] AmongValues(Column column)
    {
        List<double> codes = OuterCodes.Among(column.Cells);
        codes.AddRange(RepeatedCodes.Among(column.Cells));
        return codes.Count == 0
            ? []
            : Warn(column, [.. codes.Distinct().Order().Select(DistinctValue.OfNumber)], value => value.Name);
    }

    /// <summary>In an ordinal column: numbers that lie apart from the scale, and labels such as "don't know".</summary>
    public static InputWarning[] AmongLevels(Column column, NaturalOrder order)
    {
        DistinctValue[] levels = order.Levels;
        if (levels is [{ IsNumber: false } low, { IsNumber: false }] && TwoLabels.IsUnticked(low))
        {
            // "Don't know" is a box like any other.
            return [];
        }

        double[] numbers = Array.ConvertAll(levels, NumberedLabels.NumberOf);
        List<double> apart =
            order.Basis != OrderBasis.Codes || levels.Length < 2 || !Array.TrueForAll(numbers, double.IsFinite) ? []
            : levels.Length is > ShortScale.Longest or 2 ? OuterCodes.Among(numbers, isScale: true)
            : ShortScale.Apart(numbers);
        if (apart.Count > 0)
        {
            DropTail(apart, numbers, column.Cells);
        }

        // Python writes None for a missing number.
        bool IsNoAnswer(DistinctValue level) =>
            !level.IsNumber
            && (
                NonAnswers.Includes(level)
                || (level.Key == "none" && levels.Count(other => other.IsNumber) == levels.Length - 1)
            );
        bool IsAtAnEnd(int i) => levels[..i].All(IsNoAnswer) || levels[(i + 1)..].All(IsNoAnswer);
        string CodeOf(DistinctValue level) =>
            order.Basis == OrderBasis.Codes && CodedLabel.Of(level.Key) is { } coded
                ? NumberText.Format(coded.Code)
                : level.Name;

        IEnumerable<DistinctValue> suspects = levels.Where(
            (level, i) =>
                apart.Contains(numbers[i])
                || IsNoAnswer(level)
                || (!level.IsNumber && NonAnswers.IsUndecided(level) && IsAtAnEnd(i))
        );
        return Warn(column, [.. suspects], CodeOf);
    }

    /// <summary>Counts thin out and then skip numbers, where a scale is well used up to its end.</summary>
    private static void DropTail(List<double> apart, double[] numbers, double[] cells)
    {
        int fewRows = Math.Max(4, cells.Length / 100);
        for (int i = 1; i < numbers.Length; i++)
        {
            double before = numbers[i - 1];
            double next = numbers[i];
            if (
                (numbers[0] == 0 || before > 7)
                && next <= 2 * before
                && !apart.Contains(before)
                && cells.Count(next) is 1 or 2
                && cells.Count(before) <= fewRows
            )
            {
                apart.Remove(next);
            }
        }
    }

    private static InputWarning[] Warn(Column column, List<DistinctValue> suspects, Func<DistinctValue, string> codeOf)
    {
        if (suspects.Count == 0)
        {
            return [];
        }

        string names = Labels.List(suspects.Select(suspect => suspect.Name));
        Remedy fix = column.AsMissing(suspects.Select(codeOf));
        Phrase text = $"holds {names}, which may stand for a missing value but is read as data. If it is missing, add";
        const string Finding = "values that may stand for a missing one are read as data";
        WarningShare share = new(Finding, column.Name, names, "If they are missing, add", fix);
        return [new("possible_missing_code", column.Sentence(text).WithFix(fix), share)];
    }
}
