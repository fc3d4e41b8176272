using Polyserial.Data.Levels;
using Polyserial.Data.Tables;

namespace Polyserial.Data.Variables;

/// <summary>Reads a label such as "89 or older" at the end of many numbers as its number.</summary>
internal static class OpenEnds
{
    public const string Code = "open_end";

    /// <summary>Reads those labels as their numbers that an earlier table showed to be open ends.</summary>
    public static Column AsNumbers(Column column, string[] known)
    {
        if (known.Length == 0)
        {
            return column;
        }

        double[] cells =
        [
            .. column.Texts.Select(
                (text, index) =>
                    known.Any(end => Labels.Fold(end) == Labels.Fold(text))
                        ? NumberedLabels.NumberOf(DistinctValue.OfLabel(text))
                        : Column.LabelCell(index)
            ),
        ];
        foreach (ref double cell in column.Cells.AsSpan())
        {
            cell = Column.IsLabel(cell) ? cells[Column.LabelIndex(cell)] : cell;
        }

        return cells.Any(Column.IsLabel) ? column : column with { Texts = [] };
    }

    /// <summary>The column itself, unless all of its labels are such ends. Its cells are changed in place.</summary>
    public static Column AsNumbers(Column column)
    {
        if (
            column is not { Texts.Count: 1 or 2, StoredOrder: null, Request.IsKey: false }
            || column.Cells.Where(double.IsFinite).Distinct().Take(ShortScale.Longest).Count() < ShortScale.Longest
        )
        {
            return column;
        }

        var extremes = Extremes.Of(column.Cells);
        double[] numbers = [.. column.Texts.Select(DistinctValue.OfLabel).Select(NumberedLabels.NumberOf)];
        if (!Array.TrueForAll(numbers, number => number == extremes.Greatest + 1 || number == extremes.Least - 1))
        {
            return column;
        }

        string evidence = string.Join(
            ", ",
            column.Texts.Zip(numbers, (text, number) => $"{Labels.Quote(text)} as {NumberText.Format(number)}")
        );
        Warning told = InputWarnings.Shared(
            Code,
            column.Sentence($"is read with {evidence}"),
            new(
                "an open end is read as its number",
                column.Name,
                evidence,
                "To leave those rows out, add",
                column.AsMissing(column.Texts)
            )
        );
        return AsNumbers(column, [.. column.Texts]) with { Doubts = [.. column.Doubts, told] };
    }
}
