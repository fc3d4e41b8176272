using Polyserial.Data.Levels;
using Polyserial.Data.Tables;

namespace Polyserial.Data.Variables;

/// <summary>A column that is ready for analysis, and what every result that rests on it should repeat.</summary>
internal abstract record Variable(string Name, IReadOnlyList<InputWarning> Warnings);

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
            Phrase labels =
                $"holds labels such as {Labels.Quote(column.Texts.FirstOrDefault(""))}, and a label is not a number. "
                + $"{options.IfItIs("ordinal")}, give this column to {options.YOption}.";
            throw column.Error(looksOrdinal ? labels : fault);
        }

        InputWarning[] warnings = [.. column.Doubts, .. SuspectCodes.AmongValues(column)];
        return new(column.Name, column.Cells, warnings) { FewValues = few?.Cells.Count };
    }
}

/// <summary>An ordinal column: its levels in order, and each row's level (-1 if missing).</summary>
internal sealed record OrdinalVariable(string Name, string[] Levels, int[] Codes, IReadOnlyList<InputWarning> Warnings)
    : Variable(Name, Warnings)
{
    public static OrdinalVariable From(Column column, LevelRules rules, VariableOptions options)
    {
        if (column.NumberProblem is { } problem)
        {
            throw column.Error(problem);
        }

        DistinctValues categories = DistinctValues.Of(column, Limits.Levels)
            ?? throw column.Error(
                $"has more than {Limits.Levels} distinct values, too many for an ordinal column. "
                    + $"{options.IfItIs("continuous")}, give it to {options.XOption}."
            );
        int infinite = Array.FindIndex(categories.Values, value => double.IsInfinity(value.Number));
        return infinite < 0
            ? rules.Apply(column, categories)
            : throw column.Error(NumericCells.Infinite(column, Array.IndexOf(categories.Codes, infinite)));
    }
}
