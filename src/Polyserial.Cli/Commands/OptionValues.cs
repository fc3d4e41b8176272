using System.CommandLine;
using System.Globalization;

namespace Polyserial.Cli.Commands;

/// <summary>Reads the values of options, the same way in every locale. An absent option gives null.</summary>
internal static class OptionValues
{
    public static long? GetInteger(this ParseResult parsed, Option<string> option, long least, long most)
    {
        if (parsed.GetValue(option) is not { } text)
        {
            return null;
        }

        const NumberStyles Styles = NumberStyles.Integer | NumberStyles.AllowExponent;
        return
            long.TryParse(text, Styles, CultureInfo.InvariantCulture, out long value) && value >= least && value <= most
            ? value
            : throw new UsageException($"{option.Name} takes a whole number from {least} to {most}, not '{text}'.");
    }

    public static double? GetNumber(this ParseResult parsed, Option<string> option) =>
        parsed.GetValue(option) is { } text ? Parse(option, text) : null;

    public static double? GetProbability(this ParseResult parsed, Option<string> option, bool allowOne = false) =>
        parsed.GetNumber(option) is var value && (value is null or (> 0 and < 1) || (allowOne && value == 1))
            ? value
            : throw new UsageException(
                $"{option.Name} takes a number between 0 and 1, as in 0.95, not {parsed.GetValue(option)}."
            );

    public static string GetFolder(this ParseResult parsed, Option<string> option) =>
        parsed.GetRequiredValue(option) is { Length: > 0 } path && !File.Exists(path)
            ? path
            : throw new UsageException(
                $"{option.Name} must name a folder, and '{parsed.GetValue(option)}' is not one."
            );

    public static double[]? GetNumbers(this ParseResult parsed, Option<string> option) =>
        parsed.GetValue(option) is { } text ? Array.ConvertAll(text.Split(','), item => Parse(option, item)) : null;

    public static double Parse(Option option, string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
        && double.IsFinite(value)
            ? value
            : throw new UsageException(
                $"{option.Name}: '{text}' is not a number. Write decimals with a point, as in 0.5."
            );
}
