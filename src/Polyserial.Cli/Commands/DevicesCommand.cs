using System.CommandLine;
using Polyserial.Cli.Formatting;
using Polyserial.Engine;

namespace Polyserial.Cli.Commands;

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
