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
            bool looksOrdinal = few is not null && column.Texts.Count > 1 && column.Texts.Count >= few.Cells.Count;
            string swap = options.ForColumns ? "it is ordinal" : "--x and --y are swapped";
            throw column.Error(fault + (looksOrdinal ? $" If {swap}, give this column to {options.YOption}." : ""));
        }

        return new ContinuousVariable(column.Name, column.Cells, MissingCodes.AmongValues(column.Name, column.Cells))
        {
            FewValues = few?.Cells.Count,
        };
    }
}
