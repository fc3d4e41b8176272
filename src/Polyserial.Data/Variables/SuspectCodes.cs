using Polyserial.Data.Levels;
using Polyserial.Data.Tables;

namespace Polyserial.Data.Variables;

/// <summary>Warns of values that are read as data but may stand for "missing", and of the reverse.</summary>
internal static class SuspectCodes
{
    /// <summary>For a column of one value. Some platforms leave an unticked box blank, like one not seen.</summary>
    public static Warning[] AmongBlanks(Column column, DistinctValue only)
    {
        const int LeastOfEach = 5;
        int blanks = column.Cells.Count(Column.IsMissing);
        bool hadCodes = Array.Exists(column.Doubts, doubt => doubt.Code == SetAside.Code);
        if (
            hadCodes
            || (only.IsNumber && only.Number != 1)
            || Math.Min(blanks, column.Cells.Length - blanks) < LeastOfEach
        )
        {
            return [];
        }

        const string Step = "If a blank means unticked, fill in 0 for those who saw the question";
        string evidence = $"{Labels.Quote(only.Name)} and {blanks} blanks";
        return
        [
            InputWarnings.Shared(
                "ticks_and_blanks",
                column.Sentence($"has only {evidence}, which are read as missing, so it does not vary"),
                new("there is one value beside blanks, which are read as missing", column.Name, evidence, Step)
            ),
        ];
    }

    public static Warning[] AmongValues(Column column)
    {
        double[] cells = column.OfOneSet(column.Cells);
        var ends = Extremes.Of(cells);
        List<double> codes = OuterCodes.AreRuledOut(ends) ? [] : OuterCodes.Among(cells);
        codes.AddRange(RepeatedCodes.AreRuledOut(ends) ? [] : RepeatedCodes.Among(cells));
        foreach ((double code, string label) in column.ValueLabels ?? Enumerable.Empty<KeyValuePair<double, string>>())
        {
            bool isNoAnswer = NonAnswers.Includes(DistinctValue.OfLabel(label));
            codes.AddRange(isNoAnswer && column.Cells.Contains(code) ? [code] : []);
        }

        return codes.Count == 0
            ? []
            : Warn(column, [.. codes.Distinct().Order().Select(DistinctValue.OfNumber)], value => value.Name);
    }

    /// <summary>In an ordinal column: numbers that lie apart from the scale, and labels such as "don't know".</summary>
    public static Warning[] AmongLevels(Column column, NaturalOrder order, int[] counts)
    {
        DistinctValue[] levels = order.Levels;
        if (levels is [{ IsNumber: false } low, { IsNumber: false }] && TwoLabels.IsUnticked(low))
        {
            // "Don't know" is a box like any other.
            return [];
        }

        double[] numbers = Array.ConvertAll(levels, NumberedLabels.NumberOf);
        bool areCodes = AreCodes(order, numbers);
        List<double> apart = areCodes ? Apart(numbers, counts) : [];
        apart.AddRange(areCodes && order.Basis != OrderBasis.Numbers ? PastTheAnchors(levels, numbers) : []);

        // Python writes None for a missing number.
        bool IsNoAnswer(DistinctValue level) =>
            !level.IsBare
            && (
                NonAnswers.Includes(level)
                || (level.Key == "none" && levels.Count(other => other.IsNumber) == levels.Length - 1)
            );
        bool IsAtAnEnd(int i) => levels[..i].All(IsNoAnswer) || levels[(i + 1)..].All(IsNoAnswer);
        bool IsSuspect(DistinctValue level, int i) =>
            apart.Contains(numbers[i])
            || IsNoAnswer(level)
            || (!level.IsBare && NonAnswers.IsUndecided(level) && (IsAtAnEnd(i) || !order.IsCertain));
        string CodeOf(DistinctValue level) =>
            level.HasLabel ? level.Key
            : areCodes && CodedLabel.Of(level.Key) is { } coded ? NumberText.Format(coded.Code)
            : level.Name;

        return Warn(column, [.. levels.Where(IsSuspect)], CodeOf);
    }

    /// <summary>Whether the levels' numbers are codes. Those of "1 day" and "30 days" are not.</summary>
    private static bool AreCodes(NaturalOrder order, double[] numbers)
    {
        double[] steps = [.. numbers.Zip(numbers.Skip(1), (low, high) => high - low)];
        bool mayBeCodes = order.Basis == OrderBasis.Codes || (order.Basis == OrderBasis.Guess && steps.Contains(1));
        return steps.Length > 0 && steps.Min() > 0 && (mayBeCodes || order.Levels.All(NumberedLabels.IsCoded));
    }

    private static List<double> Apart(double[] numbers, int[] counts)
    {
        List<double> apart = numbers.Length is > ShortScale.Longest or 2
            ? OuterCodes.Among(numbers, isScale: true)
            : ShortScale.Apart(numbers);

        // Counts thin out and then skip numbers, where a scale is well used up to its end.
        int fewRows = Math.Max(4, counts.Sum() / 100);
        for (int i = 1; i < numbers.Length; i++)
        {
            double before = numbers[i - 1];
            bool isTail = (numbers[0] == 0 || before > 7) && numbers[i] <= 2 * before && !apart.Contains(before);
            if (isTail && counts[i] <= 2 && counts[i - 1] <= fewRows)
            {
                apart.Remove(numbers[i]);
            }
        }

        return apart;
    }

    /// <summary>
    /// The bare numbers beyond a labelled end, as 8 after "7 = Certain". Where many follow, the label is a midpoint.
    /// </summary>
    private static IEnumerable<double> PastTheAnchors(DistinctValue[] levels, double[] numbers)
    {
        double[] anchors = [.. numbers.Where((_, i) => !levels[i].IsBare && !NonAnswers.IsOffScale(levels[i]))];
        if (anchors is not [var low, .., var high])
        {
            return [];
        }

        double[] bare = [.. numbers.Where((_, i) => levels[i].IsBare)];
        double[][] ends = [Array.FindAll(bare, code => code < low), Array.FindAll(bare, code => code > high)];
        return ends.Where(beyond => beyond.Length <= Math.Max(1, (high - low) / 2)).SelectMany(beyond => beyond);
    }

    private static Warning[] Warn(Column column, List<DistinctValue> suspects, Func<DistinctValue, string> codeOf)
    {
        suspects.RemoveAll(own => column.Request.Missing.Names(own.Name, own.Number));
        if (suspects.Count == 0)
        {
            return [];
        }

        string names = Labels.List(suspects.Select(suspect => suspect.Name));
        Remedy fix = column.AsMissing(suspects.Select(codeOf));
        Phrase text = $"holds {names}, which may stand for a missing value but is read as data. If it is missing, add";
        const string Finding = "values that may stand for a missing one are read as data";
        WarningShare share = new(Finding, column.Name, names, "If they are missing, add", fix);
        return [new("possible_missing_code", column.Sentence(text).WithFix(fix)) { Share = share }];
    }
}
