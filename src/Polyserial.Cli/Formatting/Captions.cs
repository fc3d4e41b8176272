namespace Polyserial.Cli.Formatting;

/// <summary>How values are spelled for people, in the terminal and in reports.</summary>
internal static class Captions
{
    public static string Of(Estimator estimator) => FitSentences.Name(estimator);

    public static string Of(Interval? interval, Func<double?, string>? format = null) =>
        interval is { } ends ? $"[{(format ?? Four)(ends.Lower)}, {(format ?? Four)(ends.Upper)}]" : TextTable.Unknown;

    public static string Of(object? value) =>
        value switch
        {
            null => TextTable.Unknown,
            string text => text,
            bool flag => flag ? "yes" : "no",
            double number => TextTable.Significant(number, 6),
            IEnumerable<double> numbers => string.Join(' ', numbers.Select(number => Of(number))),
            _ => FormattableString.Invariant($"{value}"),
        };

    public static string Four(double? value) => TextTable.Fixed(value, 4);

    public static string Percent(double share) => TextTable.Significant(100 * share, 6) + "%";

    public static string PValue(double? p) => p < 0.001 ? "< 0.001" : TextTable.Fixed(p, 3);

    /// <summary>A format that shows about five digits of the scale, whatever the units of x.</summary>
    public static Func<double?, string> AtScale(double scale) =>
        scale is > 1e-3 and < 1e9
            ? value => TextTable.Fixed(value, Math.Max(0, 4 - (int)Math.Floor(Math.Log10(scale) + 0.5)))
            : value => TextTable.Significant(value, 6);
}
