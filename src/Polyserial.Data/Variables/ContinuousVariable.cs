using Polyserial.Data.Levels;
using Polyserial.Data.Tables;

namespace Polyserial.Data.Variables;

/// <summary>A continuous column: finite numbers, and NaN where missing.</summary>
internal sealed record ContinuousVariable(string Name, double[] Values, IReadOnlyList<InputWarning> Warnings)
    : Variable(Name, Warnings)
{
    /// <summary>How many distinct values it has, if as few as an ordinal column.</summary>
    public int? FewValues { get; private init; }

    public static ContinuousVariable From(Column column, VariableOptions options)
    {
        Spellings? few = Spellings.Of(column, KindInference.MostOrdinalLevels);
        if (NumericCells.Fault(column) is { } fault)
        {
            bool looksOrdinal =
                few is not null
                && column.Texts.Count > 1
                && column.Texts.Count >= few.Cells.Count
                && !DistinctValue.Parse(column.Texts[0]).IsNumber;
            string swap = options.ForColumns ? "it is ordinal" : "--x and --y are swapped";
            throw column.Error(
                looksOrdinal
                    ? $"holds labels such as {Labels.Quote(column.Texts[0])}, and a label is not a number. "
                        + $"If {swap}, give this column to {options.YOption}."
                    : fault
            );
        }

        return new ContinuousVariable(
            column.Name,
            column.Cells,
            [.. column.Doubts, .. SuspectCodes.AmongValues(column)]
        )
        {
            FewValues = few?.Cells.Count,
        };
    }
}
