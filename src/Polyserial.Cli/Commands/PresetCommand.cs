using System.CommandLine;
using Polyserial.Cli.Formatting;
using Polyserial.Engine.Simulation;

namespace Polyserial.Cli.Commands;

internal sealed class PresetCommand : ExampleCommand
{
    private readonly Terminal _terminal;
    private readonly FormatOption _format = new();

    private readonly Argument<string> _name = new("NAME")
    {
        Description = "The preset to print. Without one, they are listed.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    public PresetCommand(Terminal terminal)
        : base(
            "preset",
            "Print one of the paper's simulation designs, for editing.",
            "polyserial preset main > design.toml"
        )
    {
        _terminal = terminal;
        Add(_name);
        _format.AddTo(this);
    }

    protected override int Run(ParseResult parsed)
    {
        OutputFormat format = _format.Read(parsed);
        if (parsed.GetValue(_name) is not { } name)
        {
            RecordOutput.Write<SimulationDesign>(
                _terminal.Out,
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
            _terminal.Out.Write(
                format == OutputFormat.Text
                    ? SimulationDesign.Preset(name).Toml
                    : throw new UsageException("A design is printed as TOML. Leave out --format.")
            );
        }

        return ExitCode.Done;
    }
}
