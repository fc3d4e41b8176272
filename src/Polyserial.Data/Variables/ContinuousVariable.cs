using Polyserial.Data.Tables;

namespace Polyserial.Data.Variables;

/// <summary>An x column: finite numbers, and NaN where missing.</summary>
/// <param name="Name">The column's name.</param>
/// <param name="Values">One for each data row.</param>
/// <param name="FewValues">How many distinct values it has, if as few as an ordinal column.</param>
/// <param name="Warnings">What every pair with this x should repeat.</param>
internal sealed record ContinuousVariable(string Name, double[] Values, int? FewValues, IReadOnlyList<string> Warnings)
{
    public static ContinuousVariable From(Column column)
    {
        Spellings? few = Spellings.Of(column, KindInference.MostOrdinalLevels);
        if (NumericCells.Fault(column) is { } fault)
        {
            bool looksOrdinal = few is not null && column.Texts.Count > 1 && column.Texts.Count >= few.Cells.Count;
            throw column.Error(fault + (looksOrdinal ? " If --x and --y are swapped, give this column to --y." : ""));
        }

        return new ContinuousVariable(
            column.Name,
            column.Cells,
            few?.Cells.Count,
            MissingCodes.AmongValues(column.Name, column.Cells)
        );
    }
}
