using Polyserial.Data.Levels;
using Polyserial.Data.Tables;

namespace Polyserial.Data.Variables;

/// <summary>Warns of values that are read as data but may stand for "missing".</summary>
internal static class SuspectCodes
{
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
        double[] numbers = Array.ConvertAll(levels, NumberedLabels.NumberOf);
        List<double> apart =
            order.Basis != OrderBasis.Codes || levels.Length < 2 || !Array.TrueForAll(numbers, double.IsFinite) ? []
            : levels.Length is > ShortScale.Longest or 2 ? OuterCodes.Among(numbers, isScale: true)
            : ShortScale.Apart(numbers);
        bool IsNoAnswer(DistinctValue level) => !level.IsNumber && NonAnswers.Includes(level);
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

    private static InputWarning[] Warn(Column column, List<DistinctValue> suspects, Func<DistinctValue, string> codeOf)
    {
        if (suspects.Count == 0)
        {
            return [];
        }

        string names = Labels.List(suspects.Select(suspect => suspect.Name));
        string option = column.MissingOption(suspects.Select(codeOf));
        return
        [
            new InputWarning(
                "possible_missing_code",
                $"Column {Labels.Quote(column.Name)} holds {names}, which may stand for a missing value but is read "
                    + $"as data. If it is missing, add: {option}",
                new(
                    "values that may stand for a missing one are read as data",
                    column.Name,
                    names,
                    "If they are missing, add",
                    option
                )
            ),
        ];
    }
}
