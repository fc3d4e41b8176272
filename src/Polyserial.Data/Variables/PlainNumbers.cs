using System.Numerics;
using System.Runtime.InteropServices;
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

    private const int Highest = KindInference.MostOrdinalLevels;

    /// <summary>The place of 0 among the <see cref="Names"/>, which start at −5.</summary>
    private const int Zero = 5;

    private static readonly string[] Names =
    [
        .. Enumerable.Range(-Zero, Zero + Highest + 1).Select(level => NumberText.Format(level)),
    ];

    // A batch brings the same labels again and again, and judging them takes longer than a small fit.
    private static string?[] _lastOrderedAnswers = [];

    public static bool AreMeasurements(double[] values)
    {
        var ends = Extremes.Of(values);
        return (ends.Count == 0 || (double.IsFinite(ends.Least) && double.IsFinite(ends.Greatest)))
            && (CertainCodes.AreRuledOut(ends) || !HaveCodes(values))
            && (OuterCodes.AreRuledOut(ends) || OuterCodes.Among(values).Count == 0)
            && (RepeatedCodes.AreRuledOut(ends) || RepeatedCodes.Among(values).Count == 0);
    }

    public static bool HaveCodes(double[] values) => CertainCodes.Among(values).Length > 0;

    /// <summary>Whether the labels of an ordered factor would all stay, and in their order.</summary>
    public static bool AreOrderedAnswers(string?[] labels)
    {
        if (!labels.SequenceEqual(_lastOrderedAnswers))
        {
            DistinctValue[] levels = DistinctValue.OfStored(labels.OfType<string>());
            if (levels.Any(NonAnswers.Includes) || (levels.Length > 1 && Alphabet.AloneOrders(levels)))
            {
                return false;
            }

            _lastOrderedAnswers = labels;
        }

        return true;
    }

    /// <summary>Null unless the codes are small neighbours, of which none is rare. They then count from 0.</summary>
    /// <param name="name">The column's name.</param>
    /// <param name="codes">Each row's level.</param>
    /// <param name="x">Where it is given, only the rows in which it has a value count.</param>
    public static OrdinalVariable? AsLevels(string name, int[] codes, double[]? x)
    {
        Span<int> counts = stackalloc int[Highest + 1];
        int left = codes.Length - codes.Count(Missing);
        for (int code = 0; code < counts.Length && left > 0; code++)
        {
            left -= counts[code] = codes.Count(code);
        }

        if (left > 0)
        {
            return null;
        }

        // An incomplete row does not count, but its level stays in use.
        for (int row = 0, end = x is null || Extremes.Of(x).Count == x.Length ? 0 : x.Length; row < end; row++)
        {
            if (double.IsNaN(x![row]) && codes[row] != Missing)
            {
                counts[codes[row]] = Math.Max(counts[codes[row]] - 1, 1);
            }
        }

        int least = counts.IndexOfAnyExcept(0);
        Span<int> used = counts.Trim(0);
        if (used.Length < 2 || used.ContainsAnyInRange(0, LevelsInUse.SparseBelow))
        {
            return null;
        }

        CountFromZero(codes, least);
        return new(name, Names[(Zero + least)..(Zero + least + used.Length)], codes, OrderBasis.Numbers, []);
    }

    /// <summary>Null unless the column holds 2 to 12 small neighbours that recur, and nothing else.</summary>
    public static OrdinalVariable? AsLevels(Column column)
    {
        bool hasLabels = column.Texts.Count > 0 || column.ValueLabels is not null || column.StoredOrder is not null;
        if (hasLabels || column is not { Refusal: null, NumberProblem: null, FactorLevels: null })
        {
            return null;
        }

        double[] cells = column.Cells;
        int[] codes = GC.AllocateUninitializedArray<int>(cells.Length);
        Span<int> counts = stackalloc int[Names.Length];
        int blanks = 0;
        for (int row = 0; row < cells.Length; row++)
        {
            int code = double.ConvertToIntegerNative<int>(cells[row]) + Zero;
            if ((uint)code < counts.Length && code - Zero == cells[row])
            {
                codes[row] = code;
                counts[code]++;
            }
            else if (double.IsNaN(cells[row]))
            {
                codes[row] = -1;
                blanks++;
            }
            else
            {
                return null;
            }
        }

        int least = counts.IndexOfAnyExcept(0);
        Span<int> used = counts.Trim(0);
        if (
            used.Length is < 2 or > KindInference.MostOrdinalLevels
            || ShortScale.IsLopsided(least - Zero, least - Zero + used.Length - 1)
            || used.Contains(0)
            || 2 * used.Length > cells.Length - blanks
        )
        {
            return null;
        }

        CountFromZero(codes, least);
        return new(column.Name, Names[least..(least + used.Length)], codes, OrderBasis.Numbers, column.Doubts)
        {
            Counts = [.. used],
        };
    }

    /// <summary>Any negative code is missing, and becomes −1.</summary>
    private static void CountFromZero(Span<int> codes, int least)
    {
        Span<Vector<int>> whole = MemoryMarshal.Cast<int, Vector<int>>(codes);
        foreach (ref Vector<int> some in whole)
        {
            some = Vector.Max(some, new Vector<int>(least - 1)) - new Vector<int>(least);
        }

        foreach (ref int code in codes[(whole.Length * Vector<int>.Count)..])
        {
            code = Math.Max(code, least - 1) - least;
        }
    }
}
