using System.Globalization;

namespace Polyserial.Shared;

/// <summary>Numbers written as FROM:TO:STEP, on the command line and in a design.</summary>
internal static class NumberRange
{
    /// <summary>Null where the text is no range with FROM at most TO.</summary>
    public static IEnumerable<double>? Expand(string text) =>
        Array.ConvertAll(text.Split(':'), Parse) is [double from, double to, >= 1e-9 and < 1e9 and double step]
        && from <= to
        && (to - from) / step < int.MaxValue - 1
            ? Enumerable.Range(0, (int)(((to - from) / step) + 1e-9) + 1).Select(i => Math.Round(from + (i * step), 12))
            : null;

    private static double Parse(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : double.NaN;
}
