using Polyserial.Cli.Formatting;
using Polyserial.Engine.Simulation;

namespace Polyserial.Cli.Commands;

internal sealed class DrawCommand : ToolCommand
{
    private readonly DesignOptions _design;
    private readonly Option<string> _condition;
    private readonly Option<string> _repetition;

    public DrawCommand(Terminal terminal)
        : base(
            "draw",
            Scope.Draw,
            "Print one repetition's data set as CSV.",
            "polyserial draw sweeps/main --condition 4 --rep 17 | polyserial fit --x x --y y",
            terminal
        )
    {
        _design = new(this, offerRepetitions: false);
        _condition = Offer("--condition", "C", "The condition, as the summary numbers it. Default: 0.");
        _repetition = Offer("--rep", "R", "The repetition, from 0. Default: 0.");
    }

    protected override int Run(GivenFlags given)
    {
        SimulationDesign design = _design.Read(given);
        DrawnTable table = design.DrawTable(
            (int)(given.Whole(_condition, 0, design.Conditions.Count - 1) ?? 0),
            (int)(given.Whole(_repetition, 0, SimulationDesign.MostRepetitions - 1) ?? 0)
        );

        // Text is CSV here, because rounded numbers would not refit to the same result.
        RecordOutput.Write<int>(
            Terminal.Out,
            given.Format == OutputFormat.Json ? OutputFormat.Json : OutputFormat.Csv,
            "rows",
            [.. Enumerable.Range(0, table.Names.Count).Select(column => FieldOf(table, column))],
            [.. Enumerable.Range(0, table.Rows)]
        );
        return ExitCode.Done;
    }

    private static Field<int> FieldOf(DrawnTable table, int column)
    {
        double[] values = table.GetColumn(column);
        return new(table.Names[column], row => double.IsNaN(values[row]) ? null : values[row]);
    }
}
