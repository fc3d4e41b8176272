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
        (double Alpha, double Efficiency)[] rows = [.. given.Efficiencies()];
        RecordOutput.Write(
            Terminal.Out,
            given.Format,
            "efficiencies",
            [new("alpha", row => row.Alpha), new("efficiency", row => row.Efficiency)],
            rows
        );
        return ExitCode.Done;
    }
}
