using System.Globalization;
using Polyserial.Cli.Formatting;

namespace Polyserial.Cli.Commands;

/// <summary>Reads a command line's values, the same way in every locale.</summary>
/// <param name="parsed">The command line.</param>
/// <param name="flags">Each setting's option, or null where the command lacks it.</param>
/// <param name="terminal">Takes the engine's notices.</param>
internal sealed class GivenFlags(ParseResult parsed, Option?[] flags, Terminal terminal) : GivenOptions
{
    private const int MostAlphas = 2001;
    private const NumberStyles WholeStyles = NumberStyles.Integer | NumberStyles.AllowExponent;

    public ParseResult Parsed => parsed;

    public OutputFormat Format => Choice<OutputFormat>(Setting.Format) ?? OutputFormat.Text;

    public Option<string> OptionOf(Setting option) => (Option<string>)flags[(int)option]!;

    public string? Text(Setting option) => flags[(int)option] is Option<string> flag ? parsed.GetValue(flag) : null;

    /// <summary>Each use of a flag that can be repeated.</summary>
    public string[] Uses(Setting option) =>
        (flags[(int)option] is Option<string[]> flag ? parsed.GetValue(flag) : null) ?? [];

    public override bool Has(Setting option) =>
        flags[(int)option] is { } flag && parsed.GetResult(flag) is { Implicit: false };

    public override bool IsNumeric(Setting option) =>
        Words(option) is [string first, ..] && NumberOf(first) is not null;

    public override bool? Switch(Setting option) =>
        flags[(int)option] is Option<bool> flag ? parsed.GetValue(flag) : null;

    public override string[]? Words(Setting option) => Text(option)?.Split(',', StringSplitOptions.TrimEntries);

    public override double[]? Numbers(Setting option) =>
        Words(option) switch
        {
            null => null,
            string[] items when option == Setting.Alpha => Alphas(items),
            string[] items => Array.ConvertAll(items, item => Parse(option, item)),
        };

    public override long? Whole(Setting option) =>
        Text(option) is { } text
            ? WholeOf(text) ?? throw BadArgument.Of($"{option} takes a whole number, not '{text}'.")
            : null;

    /// <summary>A whole number whose range only the tool knows.</summary>
    public long? Whole(Option<string> option, long least, long most)
    {
        string? text = parsed.GetValue(option);
        long? value = text is null ? null : WholeOf(text);
        BadArgument.ThrowIf(
            text is not null && !(value >= least && value <= most),
            $"{option.Name} takes a whole number from {least} to {most}, not '{text}'."
        );
        return value;
    }

    public string Folder(Option<string> option)
    {
        string path = parsed.GetRequiredValue(option);
        BadArgument.ThrowIf(
            path.Length == 0 || File.Exists(path),
            $"{option.Name} must name a folder, and '{path}' is not one."
        );
        return path;
    }

    public ExecutionOptions Execution()
    {
        var options = new ExecutionOptions
        {
            Backend = Choice<Backend>(Setting.Backend) ?? Backend.Auto,
            Precision = Choice<Precision>(Setting.Precision) ?? Precision.Double,
            Devices = Words(Setting.Devices) ?? [],
            Threads = Count(Setting.Threads),
            OnNotice = notice => terminal.Warn(notice),
            OnDeviceChosen = gpu => terminal.Note($"Using {gpu.Name} ({gpu.Description}), which is faster than simd."),
        };
        options.Validate();
        return options;
    }

    private static long? WholeOf(string text) =>
        long.TryParse(text, WholeStyles, CultureInfo.InvariantCulture, out long value)
            ? value
            : null;

    private static double? NumberOf(string text)
    {
        text = text.Equals("inf", StringComparison.OrdinalIgnoreCase) ? "Infinity" : text;
        bool isRead = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value);
        return isRead && !double.IsNaN(value) ? value + 0.0 : null;
    }

    private static double Parse(Setting option, string text) =>
        NumberOf(text)
        ?? throw BadArgument.Of($"{option}: '{text}' is not a number. Write decimals with a point, as in 0.5.");

    /// <summary>Values and FROM:TO:STEP ranges.</summary>
    private static double[] Alphas(string[] items)
    {
        double[] alphas = [.. items.SelectMany(Expand).Take(MostAlphas + 1)];
        BadArgument.ThrowIf(
            alphas.Length > MostAlphas,
            $"{Setting.Alpha} gives more than {MostAlphas} values. Use a larger step."
        );
        BadArgument.ThrowIf(
            alphas.Distinct().Count() < alphas.Length,
            $"{Setting.Alpha} holds a value twice. Remove one; commas part values, so write 0.5 with a point."
        );
        return alphas;
    }

    private static IEnumerable<double> Expand(string item) =>
        item.Split(':') switch
        {
            [string value] => [Alpha(value)],
            [string from, string to, _] when Alpha(from) <= Alpha(to) && NumberRange.Expand(item) is { } all => all,
            _ => throw BadArgument.Of(
                $"{Setting.Alpha}: '{item}' is no range. Write FROM:TO:STEP with FROM at most TO, as in 0:1:0.05."
            ),
        };

    private static double Alpha(string text)
    {
        double alpha = Parse(Setting.Alpha, text);
        try
        {
            return Estimator.Robust(alpha).Alpha;
        }
        catch (ArgumentException refusal)
        {
            throw BadArgument.Of(Phrase.Of(refusal) + " Commas part values, so write 0.5 with a point.");
        }
    }
}
