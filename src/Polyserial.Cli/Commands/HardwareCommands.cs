using Polyserial.Cli.Formatting;

namespace Polyserial.Cli.Commands;

internal sealed class VerifyCommand(Terminal terminal)
    : ToolCommand(
        "verify",
        Scope.Verify,
        "Check every back end against the reference, and time it. Run this first on a GPU.",
        "polyserial verify",
        terminal
    )
{
    protected override int Run(GivenFlags given)
    {
        OutputFormat format = given.Format;
        ExecutionOptions execution = given.Execution();
        IReadOnlyList<Verdict> verdicts = Hardware.Verify(execution);
        object? Error(double? error) => format == OutputFormat.Text ? TextTable.Significant(error, 2) : error;
        RecordOutput.Write(
            Terminal.Out,
            format,
            "backends",
            [
                new("backend", verdict => verdict.Backend),
                new("device", verdict => verdict.Device),
                new("sum_error", verdict => Error(verdict.SumError)),
                new("rho_error", verdict => Error(verdict.EstimateError)),
                new("se_error", verdict => Error(verdict.StandardErrorError)),
                new("fits_per_second", verdict => (long?)verdict.FitsPerSecond),
                new("passed", verdict => verdict.Passed),
            ],
            verdicts
        );
        foreach (Verdict failed in verdicts.Where(verdict => !verdict.Passed))
        {
            Terminal.Fail(
                $"Do not use {failed.Backend} on {failed.Device}. {failed.Fault ?? "Its errors are over the limits."}"
            );
        }

        return verdicts.All(verdict => verdict.Passed) ? ExitCode.Done : ExitCode.NoUsableResult;
    }
}

internal sealed class DevicesCommand(Terminal terminal)
    : ToolCommand(
        "devices",
        Scope.Other,
        "List the GPUs that were found, and why any cannot be used.",
        "polyserial devices",
        terminal
    )
{
    protected override int Run(GivenFlags given)
    {
        OutputFormat format = given.Format;
        RecordOutput.Write<Device>(
            Terminal.Out,
            format,
            "devices",
            [
                new("name", device => device.Name),
                new("description", device => device.Description),
                new("memory_mb", device => device.MemoryBytes >> 20),
                new("usable", device => device.Obstacle is null),
                new("reason", device => device.Obstacle),
            ],
            Hardware.Devices()
        );
        return ExitCode.Done;
    }
}
