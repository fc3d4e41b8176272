using System.CommandLine;
using Polyserial.Data.Tables.Text;
using Polyserial.Engine.Simulation;

namespace Polyserial.Cli.Commands;

/// <summary>Which design to use, and its seed and repetitions.</summary>
internal sealed class DesignOptions(bool offerRepetitions)
{
    private const int LargestFile = 1 << 20;

    private readonly Argument<string> _design = new("DESIGN")
    {
        Description =
            $"A preset ({string.Join(", ", SimulationDesign.PresetNames)}), a TOML file, or a sweep's folder.",
    };

    private readonly TextOption _repetitions = new(
        "--reps",
        "N",
        "Repetitions of each condition. Default: the design's."
    );
    private readonly TextOption _seed = new("--seed", "N", "The seed. Default: the design's.");

    public void AddTo(Command command)
    {
        command.Add(_design);
        command.Add(_seed);
        if (offerRepetitions)
        {
            command.Add(_repetitions);
        }
    }

    public string Source(ParseResult parsed) => parsed.GetRequiredValue(_design);

    public SimulationDesign Read(ParseResult parsed)
    {
        SimulationDesign design = Load(Source(parsed));
        long? repetitions = offerRepetitions
            ? parsed.GetInteger(_repetitions, 1, SimulationDesign.MostRepetitions)
            : null;
        return design with
        {
            Seed = parsed.GetInteger(_seed, 0, long.MaxValue) ?? design.Seed,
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

        return !File.Exists(source)
                ? throw new UsageException(
                    $"'{source}' is no file and no preset. The presets are: {string.Join(", ", SimulationDesign.PresetNames)}."
                )
            : new FileInfo(source).Length > LargestFile
                ? throw new UsageException(
                    $"'{source}' is too large to be a design. 'polyserial preset main' prints one."
                )
            : SimulationDesign.Parse(TextDecoding.ReadAll(source));
    }
}
