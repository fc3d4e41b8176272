using System.CommandLine;
using Polyserial.Cli.Formatting;
using Polyserial.Engine;

namespace Polyserial.Cli.Commands;

internal sealed class DevicesCommand : ExampleCommand
{
    private readonly Terminal _terminal;
    private readonly FormatOption _format = new();

    public DevicesCommand(Terminal terminal)
        : base("devices", "List the GPUs that were found, and why any cannot be used.", "polyserial devices")
    {
        _terminal = terminal;
        _format.AddTo(this);
    }

    protected override int Run(ParseResult parsed)
    {
        OutputFormat format = _format.Read(parsed);
        RecordOutput.Write<Device>(
            _terminal.Out,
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
