using System.CommandLine;
using Polyserial.Cli.Formatting;
using Polyserial.Engine;
using Polyserial.Engine.Simulation;

namespace Polyserial.Cli.Commands;

internal sealed class DrawCommand : ExampleCommand
{
    private readonly Terminal _terminal;
    private readonly DesignOptions _design = new(offerRepetitions: false);
    private readonly TextOption _condition = new(
        "--condition",
        "C",
        "The condition, as the summary numbers it. Default: 0."
    );
    private readonly TextOption _repetition = new("--rep", "R", "The repetition, from 0. Default: 0.");
    private readonly FormatOption _format = new();

    public DrawCommand(Terminal terminal)
        : base(
            "draw",
            "Print one repetition's data set as CSV.",
            "polyserial draw sweeps/main --condition 4 --rep 17 | polyserial fit --x x --y y"
        )
    {
        _terminal = terminal;
        Add(_condition);
        Add(_repetition);
        _design.AddTo(this);
        _format.AddTo(this);
    }

    protected override int Run(ParseResult parsed)
    {
        SimulationDesign design = _design.Read(parsed);
        DataSet data = design.Draw(
            (int)(parsed.GetInteger(_condition, 0, design.Conditions.Count - 1) ?? 0),
            (int)(parsed.GetInteger(_repetition, 0, SimulationDesign.MostRepetitions - 1) ?? 0)
        );

        // Text is CSV here, because rounded numbers would not refit to the same result.
        RecordOutput.Write<int>(
            _terminal.Out,
            _format.Read(parsed) == OutputFormat.Json ? OutputFormat.Json : OutputFormat.Csv,
            "rows",
            [new("x", row => data.X.Span[row]), new("y", row => data.Y.Span[row])],
            [.. Enumerable.Range(0, data.X.Length)]
        );
        return ExitCode.Done;
    }
}
