using System.CommandLine;
using Polyserial.Engine;

namespace Polyserial.Cli.Commands;

/// <summary><c>--backend</c>, <c>--device</c> and <c>--threads</c>.</summary>
internal sealed class MachineOptions
{
    private readonly ChoiceOption<Backend> _backend = new(
        "--backend",
        "Where to compute. Default: auto.",
        "auto|simd|gpu|reference"
    );

    private readonly TextOption _device = new(
        "--device",
        "NAME[,NAME]",
        "The GPUs to use, as 'polyserial devices' names them."
    );
    private readonly TextOption _threads = new("--threads", "N", "How many threads to use. Default: every core.");

    public void AddTo(Command command)
    {
        command.Add(_backend);
        command.Add(_device);
        command.Add(_threads);
    }

    public ExecutionOptions Read(ParseResult parsed, Terminal terminal)
    {
        var options = new ExecutionOptions
        {
            Backend = _backend.Read(parsed) ?? Backend.Auto,
            Devices = parsed.GetValue(_device)?.Split(',', StringSplitOptions.TrimEntries) ?? [],
            Threads = (int?)parsed.GetInteger(_threads, 1, 4096),
            OnNotice = text => terminal.Warn(text),
        };
        return options is { Devices.Count: > 0, Backend: Backend.Simd or Backend.Reference }
            ? throw new UsageException("--device chooses a GPU. Use it with --backend gpu, or leave it out.")
            : options;
    }
}
