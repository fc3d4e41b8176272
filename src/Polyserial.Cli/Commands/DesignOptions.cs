using Polyserial.Engine.Simulation;

namespace Polyserial.Cli.Commands;

/// <summary>Which design to use, and its seed and repetitions.</summary>
internal sealed class DesignOptions
{
    private const int LargestFile = 1 << 20;

    private readonly Argument<string> _design = new("DESIGN")
    {
        Description =
            $"A preset ({string.Join(", ", SimulationDesign.PresetNames)}), a TOML file, or a sweep's folder.",
    };

    private readonly Option<string>? _repetitions;

    public DesignOptions(ToolCommand command, bool offerRepetitions)
    {
        command.Add(_design);
        _repetitions = offerRepetitions
            ? command.Offer("--reps", "N", "Repetitions of each condition. Default: the design's.")
            : null;
    }

    public string Source(GivenFlags given) => given.Parsed.GetRequiredValue(_design);

    public SimulationDesign Read(GivenFlags given)
    {
        SimulationDesign design = Load(Source(given));
        long? repetitions =
            _repetitions is null ? null : given.Whole(_repetitions, 1, SimulationDesign.MostRepetitions);
        return design with
        {
            Seed = given.Whole(given.OptionOf(Setting.Seed), 0, long.MaxValue) ?? design.Seed,
            Repetitions = (int)(repetitions ?? design.Repetitions),
        };
    }

    private static SimulationDesign Load(string source)
    {
        if (SimulationDesign.PresetNames.Contains(source))
        {
            return SimulationDesign.Preset(source);
        }

        if (Directory.Exists(source))
        {
            return Sweep.ReadDesign(source);
        }

        BadArgument.ThrowIf(
            !File.Exists(source),
            $"'{source}' is no file and no preset. The presets are: {string.Join(", ", SimulationDesign.PresetNames)}."
        );
        BadArgument.ThrowIf(
            new FileInfo(source).Length > LargestFile,
            $"'{source}' is too large to be a design. 'polyserial preset main' prints one."
        );

        // What a comment's bytes stand for does not matter.
        string text = File.ReadAllText(source);
        BadArgument.ThrowIf(
            text.Split('\n').Any(line => line.Split('#')[0].AsSpan().ContainsAny('\ufffd', '\0')),
            $"'{source}' is not UTF-8. Save it as UTF-8."
        );
        return SimulationDesign.Parse(text);
    }
}
