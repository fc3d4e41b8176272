using Polyserial.Engine.Simulation;
using Polyserial.Operations.Sweeps;

namespace Polyserial.Cli.Commands;

/// <summary>Which design to use, and its seed and repetitions.</summary>
internal sealed class DesignOptions
{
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
        SimulationDesign design = DesignSource.Load(Source(given));
        long? repetitions =
            _repetitions is null ? null : given.Whole(_repetitions, 1, SimulationDesign.MostRepetitions);
        return design with
        {
            Seed = given.Whole(given.OptionOf(Setting.Seed), 0, long.MaxValue) ?? design.Seed,
            Repetitions = (int)(repetitions ?? design.Repetitions),
        };
    }
}
