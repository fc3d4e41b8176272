using System.CommandLine;
using Polyserial.Engine;

namespace Polyserial.Cli.Commands;

/// <summary><c>--backend</c>, <c>--device</c> and <c>--threads</c>.</summary>
internal sealed class MachineOptions
{
    private readonly ChoiceOption<Backend> _backend =
        new("--backend", "Where to compute. Default: auto.", "auto|simd|gpu|reference");

    private readonly Option<string> _device = new("--device")
    {
        Description = "The GPUs to use, as 'polyserial devices' names them.",
        HelpName = "NAME[,NAME]",
    };

    private readonly Option<string> _threads = new("--threads")
    {
        Description = "How many threads to use. Default: every core.",
        HelpName = "N",
    };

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
            OnNotice = terminal.Warn,
        };
        return options is { Devices.Count: > 0, Backend: Backend.Simd or Backend.Reference }
            ? throw new UsageException("--device chooses a GPU. Use it with --backend gpu, or leave it out.")
            : options;
    }
}
