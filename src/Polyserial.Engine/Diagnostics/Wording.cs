using System.Globalization;
using static System.FormattableString;

namespace Polyserial.Engine.Diagnostics;

/// <summary>How numbers, levels, rows and the usual advice are spelled in warnings.</summary>
internal static class Wording
{
    public static Phrase ToNormalScores =>
        $"Transform x to normal scores{Remedy.Aside(Setting.Transform, "normal-scores")}";

    public static Phrase LookAtWeights => $"Look at the rows' weights{Remedy.Aside(Setting.RowWeights, "weights.csv")}";

    /// <summary>Four digits, without an exponent for everyday sizes.</summary>
    public static string Rounded(double value) =>
        value.ToString(Math.Abs(value) is >= 1e3 and < 1e12 ? "F0" : "G4", CultureInfo.InvariantCulture);

    public static string Rho(double value) => Invariant($"{value:F2}");

    public static string PValue(double p) => p < 0.001 ? "p < 0.001" : Invariant($"p = {p:F3}");

    public static string Count(double rows) => rows == 1 ? "1 row" : Invariant($"{rows:F0} rows");

    public static string Level(DataSet data, int level) =>
        data.LevelNames?.GetValueOrDefault(level) is { } name ? $"level '{name}'" : Invariant($"level {level}");

    public static Phrase Rows(Observations data, IEnumerable<int> rows)
    {
        IEnumerable<int> numbers = rows.Select(data.NumberOf);
        Phrase[] each = [.. numbers.Order().Select(number => Phrase.From($"{new RowNumber(number)}"))];
        return each.Length == 1 ? "row " + each[0] : "rows " + Phrase.Join(", ", each[..^1]) + " and " + each[^1];
    }
}
