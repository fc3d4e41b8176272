using System.CommandLine;
using System.Globalization;

namespace Polyserial.Cli.Commands;

/// <summary>Reads numbers from options, the same way in every locale. An absent option gives null.</summary>
internal static class NumberParsing
{
    public static long? GetInteger(this ParseResult parsed, Option<string> option, long least, long most)
    {
        if (parsed.GetValue(option) is not { } text)
        {
            return null;
        }

        const NumberStyles Styles = NumberStyles.Integer | NumberStyles.AllowExponent;
        return long.TryParse(text, Styles, CultureInfo.InvariantCulture, out long value) && value >= least && value <= most
            ? value
            : throw new UsageException($"{option.Name} takes a whole number from {least} to {most}, not '{text}'.");
    }

    public static double? GetNumber(this ParseResult parsed, Option<string> option) =>
        parsed.GetValue(option) is { } text ? Parse(option, text) : null;

    public static double[]? GetNumbers(this ParseResult parsed, Option<string> option) =>
        parsed.GetValue(option) is { } text ? Array.ConvertAll(text.Split(','), item => Parse(option, item)) : null;

    public static double Parse(Option option, string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value)
            ? value
            : throw new UsageException($"{option.Name}: '{text}' is not a number. Write decimals with a point, as in 0.5.");
}
