using System.Globalization;
using System.Runtime.InteropServices;
using Polyserial.Engine.Simulation;
using Polyserial.Operations.Sweeps;

namespace Polyserial.Native.Input;

/// <summary>A design from the host: a name or a path, TOML, or a record of keys, which is stored as TOML.</summary>
internal static class HostDesign
{
    private const int MostDepth = 5;

    public static SimulationDesign Read(Arguments arguments)
    {
        const string Expected = "must be a preset's name, a file, a sweep or its folder, or the design's keys by name.";
        Argument given = arguments["design"];
        SimulationDesign design =
            given.Raw.Type == RawType.Record ? FromKeys(given.Raw)
            : given.Words(Expected) is not [string text] ? throw given.Fault(Expected)
            : text.Contains('=') && !Path.Exists(text) ? SimulationDesign.Parse(text)
            : DesignSource.Load(text);
        long seed = arguments.Whole(Setting.Seed) ?? design.Seed;
        BadArgument.ThrowIf(seed < 0, $"{Setting.Seed} must be 0 or more, not {seed}.");
        return design with { Seed = seed };
    }

    private static SimulationDesign FromKeys(RawValue record)
    {
        string[] version = new Arguments(record)["version"].IsGiven ? [] : ["version = 2"];
        try
        {
            return SimulationDesign.Parse(string.Join('\n', [.. version, .. Entries(record, depth: 0), ""]));
        }
        catch (SimulationException fault) when (fault.Complaint is { } complaint)
        {
            // The user has seen no lines.
            throw new ArgumentException("In the design, " + complaint);
        }
    }

    private static string[] Entries(RawValue record, int depth)
    {
        (string Key, RawValue Value)[] entries =
        [
            .. record
                .As<RawValue>()
                .ToArray()
                .Where(value => value.Type != RawType.None)
                .Select(value => (Marshal.PtrToStringUTF8(value.Name) ?? "", value)),
        ];
        foreach ((string key, int count) in entries.CountBy(entry => entry.Key))
        {
            BadArgument.ThrowIf(key.Length == 0, $"In the design, a value has no name. Give each by its key.");
            BadArgument.ThrowIf(count > 1, $"In the design, '{key}' is given twice. Join its values in one list.");
        }

        static string Bare(string key) => key.All(own => char.IsAsciiLetter(own) || own == '_') ? key : Quote(key);
        return Array.ConvertAll(entries, own => $"{Bare(own.Key)} = {Spell(own.Key, own.Value, depth + 1)}");
    }

    private static string Spell(string key, RawValue value, int depth, bool isInList = false)
    {
        static string List(IEnumerable<string> items) => $"[{string.Join(", ", items)}]";
        if (depth <= MostDepth && value.Type == RawType.Record)
        {
            return $"{{ {string.Join(", ", Entries(value, depth))} }}";
        }

        if (depth <= MostDepth && value.Type == RawType.List)
        {
            return List(value.As<RawValue>().ToArray().Select(item => Spell(key, item, depth + 1, isInList: true)));
        }

        string[] items = Scalars(key, value);
        if (value.Columns > 1)
        {
            int rows = items.Length / value.Columns;
            return List(Enumerable.Range(0, rows).Select(row => List(items.Where((_, i) => i % rows == row))));
        }

        // R has no scalars, so list(0, 1) must stay two sets of one threshold.
        return items is [string one] && !(isInList && key.EndsWith("thresholds", StringComparison.Ordinal))
            ? one
            : List(items);
    }

    private static string[] Scalars(string key, RawValue value) =>
        value.Type == RawType.Text && value.Texts() is var texts && !texts.Contains(null)
            ? [.. texts.Select(text => Spell(key, text!))]
        : value.Type == RawType.Int64 ? [.. value.As<long>().ToArray().Select(own => SweepSentences.Text(own))]
        : value.IsNumeric && value.Doubles() is var numbers && numbers.All(double.IsFinite)
            ? [.. numbers.Select(number => Spell(key, number))]
        : throw new ArgumentException($"In the design, '{key}' must hold finite numbers or text, with none missing.");

    // R makes text of the number in c("auto", 0.6).
    private static string Spell(string key, string text) =>
        key is "c" or "alpha" && double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double own)
        && double.IsFinite(own)
            ? Spell(key, own)
            : Quote(text);

    // The hosts' flags arrive as numbers.
    private static string Spell(string key, double number) =>
        key == "redraw_empty_levels" && number is 0 or 1
            ? (number == 1 ? "true" : "false")
            : number.ToString(CultureInfo.InvariantCulture);

    private static string Quote(string text) => $"\"{string.Concat(text.Select(Escape))}\"";

    private static string Escape(char letter) =>
        letter is < ' ' or '"' or '\\' or '\x7f' ? $"\\u{(int)letter:x4}" : $"{letter}";
}
