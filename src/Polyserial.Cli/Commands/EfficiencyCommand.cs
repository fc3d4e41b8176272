using Polyserial.Cli.Formatting;

namespace Polyserial.Cli.Commands;

internal sealed class EfficiencyCommand(Terminal terminal)
    : ToolCommand(
        "efficiency",
        Scope.Efficiency,
        "Show what each alpha costs against ML on clean data, or find the alpha for a wanted efficiency.",
        "polyserial efficiency --rho 0.5 --thresholds=-1.5,-0.5,0.5,1.5 --target 0.95",
        terminal
    )
{
    protected override int Run(GivenFlags given)
    {
        (double Alpha, double Efficiency)[] rows = [.. EfficiencyOperation.Rows(given)];
        RecordOutput.Write(
            Terminal.Out,
            given.Format,
            "efficiencies",
            [.. EfficiencyOperation.OfRow.Columns(Outlet.Csv)],
            rows
        );
        return ExitCode.Done;
    }
}
