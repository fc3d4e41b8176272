using System.Runtime.CompilerServices;
using Polyserial.Data.Tables;

namespace Polyserial.Data.Variables;

/// <summary>Warns of a customary code for "missing" that lies apart from the other values.</summary>
internal static class MissingCodes
{
    private static readonly double[] Codes =
    [
        7,
        8,
        9,
        66,
        77,
        88,
        97,
        98,
        99,
        777,
        888,
        997,
        998,
        999,
        7777,
        8888,
        9997,
        9998,
        9999,
        99_999,
        999_999,
        9_999_999,
    ];

    private static readonly string[] Words =
    [
        "-",
        "--",
        "?",
        "null",
        "missing",
        "unknown",
        "refused",
        "don't know",
        "dk",
        "n.a.",
        "no answer",
    ];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static InputWarning[] AmongValues(string column, double[] values)
    {
        double least = double.PositiveInfinity,
            most = double.NegativeInfinity;
        var codes = new List<double>();
        foreach (double value in values)
        {
            if (!IsCode(value))
            {
                least = value < least ? value : least;
                most = value > most ? value : most;
            }
            else if (!codes.Contains(value))
            {
                codes.Add(value);
            }
        }

        double gap = (most - least) / 2;

        // Where nothing else is negative, -7 and below stand out however wide the range is.
        double gapBelow = least >= 0 ? Math.Min(gap, least + 6) : gap;
        return least < most ? Warn(column, Apart(codes, least, most, gapBelow, gap).ConvertAll(NumberText.Format)) : [];
    }

    public static InputWarning[] AmongLevels(string column, DistinctValue[] levels)
    {
        var codes = new List<double>();
        var rest = new List<double>();
        foreach (double number in levels.Select(NumberedLabels.NumberOf).Where(double.IsFinite))
        {
            (IsCode(number) ? codes : rest).Add(number);
        }

        rest.Sort();
        double gap = 0;
        for (int i = 1; i < rest.Count; i++)
        {
            gap = Math.Max(gap, rest[i] - rest[i - 1]);
        }

        List<double> apart = rest.Count > 1 ? Apart(codes, rest[0], rest[^1], gap, gap) : [];
        IEnumerable<DistinctValue> suspects = levels.Where(level =>
            apart.Contains(NumberedLabels.NumberOf(level)) || Words.Contains(level.Key)
        );
        return Warn(column, [.. suspects.Select(level => level.Name)]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsCode(double value) =>
        value == Math.Floor(value) && (value == -1 || Array.IndexOf(Codes, Math.Abs(value)) >= 0);

    private static List<double> Apart(List<double> codes, double least, double most, double gapBelow, double gapAbove)
    {
        // A code next to the other values is one of them, and extends their range.
        codes.Sort();
        for (int i = 0; i < codes.Count; i++)
        {
            most = codes[i] - most <= gapAbove ? Math.Max(most, codes[i]) : most;
            least = least - codes[^(i + 1)] <= gapBelow ? Math.Min(least, codes[^(i + 1)]) : least;
        }

        return codes.FindAll(code => code < least || code > most);
    }

    private static InputWarning[] Warn(string column, List<string> suspects) =>
        suspects.Count == 0
            ? []
            :
            [
                new("possible_missing_code", $"Column {Labels.Quote(column)} holds {Labels.List(suspects)}, which may stand for a missing value but is "
                    + $"read as data. If it is missing, add --na {string.Join(',', suspects)}."),
            ];
}
