using System.CommandLine;
using Polyserial.Engine.Simulation;

namespace Polyserial.Cli.Commands;

/// <summary>How <c>simulate</c> and <c>summarize</c> show a sweep.</summary>
internal sealed class SweepOutputOptions
{
    private readonly FormatOption _format = new();
    private readonly TextOption _report = new("--report", "FILE.html", "Write a page with the results in pictures.");
    private readonly TextOption _repetitions = new("--repetitions-out", "FILE.csv", "Write every repetition's fits.");

    public void AddTo(Command command)
    {
        command.Add(_report);
        command.Add(_repetitions);
        _format.AddTo(command);
    }

    public SweepOutput Read(ParseResult parsed, OutputPaths paths, string folder, Terminal terminal)
    {
        SideFile? Claim(TextOption option) =>
            paths.Claim(parsed, option, terminal) is not { } file ? null
            : Sweep.OwnsFile(OutputPaths.Resolve(folder), file.Path)
                ? throw new UsageException($"{option.Name} would overwrite a file of the sweep. Choose another name.")
            : file;
        return new(_format.Read(parsed), Claim(_report), Claim(_repetitions));
    }
}
