using Polyserial.Cli.Formatting;
using Polyserial.Engine.Simulation;

namespace Polyserial.Cli.Commands;

internal sealed class PresetCommand : ToolCommand
{
    private readonly Argument<string> _name = new("NAME")
    {
        Description = "The preset to print. Without one, they are listed.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    public PresetCommand(Terminal terminal)
        : base(
            "preset",
            Scope.Other,
            "Print a preset's simulation design, for editing.",
            "polyserial preset main > design.toml",
            terminal
        ) => Add(_name);

    protected override int Run(GivenFlags given)
    {
        OutputFormat format = given.Format;
        if (given.Parsed.GetValue(_name) is not { } name)
        {
            RecordOutput.Write<SimulationDesign>(
                Terminal.Out,
                format,
                "presets",
                [
                    new("name", design => design.Name),
                    new("conditions", design => design.Conditions.Count),
                    new("reps", design => design.Repetitions),
                ],
                [.. SimulationDesign.PresetNames.Select(SimulationDesign.Preset)]
            );
        }
        else
        {
            Terminal.Out.Write(
                format == OutputFormat.Text
                    ? SimulationDesign.Preset(name).Toml
                    : throw BadArgument.Of("A design is printed as TOML. Leave out --format.")
            );
        }

        return ExitCode.Done;
    }
}
