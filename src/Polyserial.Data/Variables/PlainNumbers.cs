using Polyserial.Data.Levels;
using Polyserial.Data.Tables;

namespace Polyserial.Data.Variables;

/// <summary>
/// Sees in a pass or two that the rules would have nothing to say of a column, so that a loop of small fits does not
/// pay for them. Whatever is in doubt goes to the rules.
/// </summary>
internal static class PlainNumbers
{
    /// <summary>The code of a missing level.</summary>
    public const int Missing = int.MinValue;

    public static bool AreMeasurements(double[] values) =>
        !values.AsSpan().ContainsAny(double.PositiveInfinity, double.NegativeInfinity)
        && OuterCodes.Among(values).Count == 0
        && RepeatedCodes.Among(values).Count == 0;

    /// <summary>Null unless the codes are small neighbours, of which none is rare. They then count from 0.</summary>
    /// <param name="name">The column's name.</param>
    /// <param name="codes">Each row's level.</param>
    /// <param name="x">Where it is given, only the rows in which it has a value count.</param>
    public static OrdinalVariable? AsLevels(string name, int[] codes, double[]? x)
    {
        // An incomplete row marks a level as used, so a count may be 1 too high.
        Span<int> counts = stackalloc int[KindInference.MostOrdinalLevels + 1];
        for (int row = 0; row < codes.Length; row++)
        {
            int code = codes[row];
            if ((uint)code < counts.Length)
            {
                counts[code] += x is null || !double.IsNaN(x[row]) ? 1 : 0;
                counts[code] = Math.Max(counts[code], 1);
            }
            else if (code != Missing)
            {
                return null;
            }
        }

        int least = counts.IndexOfAnyExcept(0);
        Span<int> used = counts.Trim(0);
        if (used.Length < 2 || used.ContainsAnyInRange(0, LevelsInUse.SparseBelow))
        {
            return null;
        }

        foreach (ref int code in codes.AsSpan())
        {
            code = code == Missing ? -1 : code - least;
        }

        string[] levels = [.. Enumerable.Range(least, used.Length).Select(level => NumberText.Format(level))];
        return new(name, levels, codes, OrderBasis.Numbers, []);
    }
}
