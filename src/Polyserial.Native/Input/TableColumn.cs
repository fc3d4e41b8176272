using Polyserial.Engine;
using Polyserial.Native.Interop;

namespace Polyserial.Native.Input;

/// <summary>A column of a correlation matrix, with the labels of its levels. A continuous one has none.</summary>
internal sealed record TableColumn(MatrixColumn Column, string[] Levels)
{
    private const int MostInferredLevels = 12;

    /// <param name="argument">The column.</param>
    /// <param name="name">What warnings call it.</param>
    /// <param name="isOrdinal">Null takes categories as ordinal, and a few close or repeated numbers.</param>
    public static TableColumn Read(Argument argument, string name, bool? isOrdinal)
    {
        bool isFactor = argument.Raw.Type == RawType.Record && !new Arguments(argument.Raw)["codes"].IsGiven;
        if (isOrdinal ?? isFactor)
        {
            return Of(name, new OrdinalColumn(argument));
        }

        Argument numbers = isFactor ? argument : OrdinalColumn.Values(argument);
        double[] values = numbers
            .AsColumn(isOrdinal is null ? OrdinalColumn.Expected : "must hold numbers, since it is to be continuous.")
            .Doubles();
        return isOrdinal is null && HasFewLevels(values)
            ? Of(name, new OrdinalColumn(argument))
            : new(MatrixColumn.Continuous(name, values), []);
    }

    /// <summary>The engine looks a level's label up by its code, so the codes become ranks.</summary>
    public static TableColumn Of(string name, OrdinalColumn column)
    {
        int[] levels = column.Occurring();
        string[] labels = Array.ConvertAll(levels, column.Label);
        int[] ranks = Array.ConvertAll(column.Codes, code => Math.Max(levels.AsSpan().BinarySearch(code), -1));
        return new(MatrixColumn.Ordinal(name, ranks, missingLevel: -1, labels), labels);
    }

    private static bool HasFewLevels(double[] values)
    {
        IEnumerable<double> known = values.Where(value => !double.IsNaN(value));
        double[] distinct = [.. known.Distinct().Take(MostInferredLevels + 1)];
        return distinct.Length <= MostInferredLevels
            && (known.Skip((2 * distinct.Length) - 1).Any() || distinct.All(IsCloseInteger));

        bool IsCloseInteger(double value) => double.IsInteger(value) && value - distinct.Min() < MostInferredLevels;
    }
}
