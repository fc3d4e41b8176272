using System.Runtime.CompilerServices;
using Polyserial.Data.Levels;
using Polyserial.Data.Tables;

namespace Polyserial.Data.Variables;

/// <summary>Warns of values that are read as data but may stand for "missing".</summary>
internal static class SuspectCodes
{
    private const int MostCodes = 8;
    private const int Repeated = 3;
    private const int LongestShortScale = 15;

    /// <summary>
    /// In a continuous column: codes at either end that lie far from the rest, or are long and repeated.
    /// </summary>
    public static InputWarning[] AmongValues(Column column) =>
        Warn(column, [.. AtTheEnds(column.Cells).Select(NumberText.Format).Select(code => (code, code))]);

    /// <summary>In an ordinal column: numbers that lie apart from the scale, and labels such as "don't know".</summary>
    public static InputWarning[] AmongLevels(Column column, DistinctValues distinct, NaturalOrder order)
    {
        DistinctValue[] levels = order.Levels;
        double[] numbers = Array.ConvertAll(levels, NumberedLabels.NumberOf);
        List<double> apart =
            order.Basis != OrderBasis.Codes || !Array.TrueForAll(numbers, double.IsFinite) ? []
            : levels.Length is > LongestShortScale or 2 ? AtTheEnds(numbers, isScale: true)
            : ShortScale.Apart(numbers, i => distinct.Codes.AsSpan().Count(Array.IndexOf(distinct.Values, levels[i])));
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
        return Warn(column, [.. suspects.Select(level => (level.Name, CodeOf(level)))]);
    }

    private static List<double> AtTheEnds(double[] values, bool isScale = false)
    {
        var codes = new List<(double Value, int Count)>();
        double most = PeelCodes(values, 1, codes),
            least = PeelCodes(values, -1, codes);
        if (!(least < most))
        {
            // Two levels have no scale to lie apart from.
            return isScale ? [.. values.Where(value => Math.Abs(value) > 90 && LooksLikeCode(value))] : [];
        }

        // Where nothing else is negative, -7 and below stand out however wide the range is, and in a wide one all do.
        double gap = (most - least) / 2;
        double gapBelow = least >= 0 ? Math.Min(gap, least + 6) : gap;
        bool isWideAndPositive = least >= 0 && most >= 100;
        var apart = new List<double>();
        foreach ((double code, int count) in codes.OrderBy(code => Math.Abs(code.Value - ((least + most) / 2))))
        {
            bool isTelling =
                count >= Repeated && (Digits(code).Length > (code % 1 == 0 ? 2 : 3) || (code < 0 && isWideAndPositive));
            if (isTelling || code - most > gap || least - code > gapBelow)
            {
                apart.Add(code);
            }
            else
            {
                (least, most) = (Math.Min(least, code), Math.Max(most, code));
            }
        }

        apart.Sort();
        return apart;
    }

    /// <summary>Collects what looks like codes from one end, and returns the outermost value that does not.</summary>
    private static double PeelCodes(double[] values, int side, List<(double Value, int Count)> codes)
    {
        (double end, int count) = LargestBelow(values, side, double.PositiveInfinity);
        for (int peeled = 0; peeled < MostCodes && count > 0 && LooksLikeCode(side * end); peeled++)
        {
            codes.Add((side * end, count));
            (end, count) = LargestBelow(values, side, end);
        }

        return side * end;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (double Value, int Count) LargestBelow(double[] values, int side, double bound)
    {
        (double largest, int count) = (double.NegativeInfinity, 0);
        foreach (double value in values)
        {
            if (side * value >= largest && side * value < bound)
            {
                (largest, count) = (side * value, side * value == largest ? count + 1 : 1);
            }
        }

        return (largest, count);
    }

    /// <summary>-1 to -9, 7 to 9, one digit repeated as in 77 or 888.8, or nearly so as in 995 or 98888.</summary>
    private static bool LooksLikeCode(double value)
    {
        string digits = Digits(value);
        return Math.Abs(value) >= 1
            && digits switch
            {
                [var only] => value < 0 || only >= '7',
                [var first, var last] => value % 1 == 0
                    && ((first == last && first >= '5') || (first == '9' && last >= '4')),
                _ => !digits.AsSpan().ContainsAnyExcept(digits[0])
                    || "789".Any(digit =>
                        digits.Count(digit) >= digits.Length - 1 && (digits[0] == digit || digits.Length > 3)
                    )
                    || (digits.StartsWith("999", StringComparison.Ordinal) && digits.Trim('9', '0').Length < 2),
            };
    }

    private static string Digits(double value) => NumberText.Format(Math.Abs(value)).Replace(".", "");

    private static InputWarning[] Warn(Column column, (string Name, string Code)[] suspects)
    {
        if (suspects.Length == 0)
        {
            return [];
        }

        string names = Labels.List(suspects.Select(suspect => suspect.Name));
        string option = column.MissingOption(suspects.Select(suspect => suspect.Code));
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
