using Polyserial.Data.Levels;
using Polyserial.Data.Tables;

namespace Polyserial.Data.Variables;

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
                    + (options.ForColumns ? "If it is continuous, give it " : "If --x and --y are swapped, give it ")
                    + $"to {options.XOption}."
            );
        int infinite = Array.FindIndex(categories.Values, value => double.IsInfinity(value.Number));
        return infinite < 0
            ? rules.Apply(column, categories)
            : throw column.Error(NumericCells.Infinite(column, Array.IndexOf(categories.Codes, infinite)));
    }
}
