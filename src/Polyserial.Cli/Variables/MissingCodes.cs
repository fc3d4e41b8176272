using System.Runtime.CompilerServices;
using Polyserial.Cli.Tables;

namespace Polyserial.Cli.Variables;

/// <summary>Warns of a customary code for "missing" that lies apart from the other values.</summary>
internal static class MissingCodes
{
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
    public static string[] AmongValues(string column, double[] values)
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
        return least < most ? Warn(column, Apart(codes, least, most, gapBelow, gap)) : [];
    }

    public static string[] AmongLevels(string column, Category[] levels)
    {
        var codes = new List<double>();
        var rest = new List<double>();
        foreach (Category level in levels.Where(level => level.IsNumber))
        {
            (IsCode(level.Number) ? codes : rest).Add(level.Number);
        }

        double gap = 0;
        for (int i = 1; i < rest.Count; i++)
        {
            gap = Math.Max(gap, rest[i] - rest[i - 1]);
        }

        List<string> suspects = rest.Count > 1 ? Apart(codes, rest[0], rest[^1], gap, gap) : [];
        suspects.AddRange(levels.Where(level => Words.Contains(level.Key)).Select(level => level.Name));
        return Warn(column, suspects);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsCode(double value) =>
        value == Math.Floor(value)
        && (
            value == -1
            || Math.Abs(value)
                is 7
                    or 8
                    or 9
                    or 66
                    or 77
                    or 88
                    or 97
                    or 98
                    or 99
                    or 777
                    or 888
                    or 997
                    or 998
                    or 999
                    or 7777
                    or 8888
                    or 9997
                    or 9998
                    or 9999
                    or 99_999
                    or 999_999
                    or 9_999_999
        );

    private static List<string> Apart(List<double> codes, double least, double most, double gapBelow, double gapAbove)
    {
        // A code next to the other values is one of them, and extends their range.
        codes.Sort();
        for (int i = 0; i < codes.Count; i++)
        {
            most = codes[i] - most <= gapAbove ? Math.Max(most, codes[i]) : most;
            least = least - codes[^(i + 1)] <= gapBelow ? Math.Min(least, codes[^(i + 1)]) : least;
        }

        return codes.FindAll(code => code < least || code > most).ConvertAll(NumberText.Format);
    }

    private static string[] Warn(string column, List<string> suspects) =>
        suspects.Count == 0
            ? []
            :
            [
                $"Column {Labels.Quote(column)} holds {Labels.List(suspects)}, which may stand for a missing value but is "
                    + $"read as data. If it is missing, add --na {string.Join(',', suspects)}.",
            ];
}
