using System.CommandLine;
using Polyserial.Engine.Simulation;

namespace Polyserial.Cli.Commands;

internal sealed class SummarizeCommand : ExampleCommand
{
    private readonly Terminal _terminal;
    private readonly Argument<string> _folder = new("DIR") { Description = "The sweep's folder." };
    private readonly SweepOutputOptions _output = new();

    public SummarizeCommand(Terminal terminal)
        : base(
            "summarize",
            "Summarise a sweep, and name what it lacks.",
            "polyserial summarize sweeps/main --report main.html"
        )
    {
        _terminal = terminal;
        Add(_folder);
        _output.AddTo(this);
    }

    protected override int Run(ParseResult parsed)
    {
        string folder = parsed.GetRequiredValue(_folder) is { Length: > 0 } given ? given : ".";
        SweepOutput output = _output.Read(parsed, new OutputPaths(), folder, _terminal);
        SweepSummary summary = Sweep.Summarize(folder, _terminal.ListenForInterrupt());
        try
        {
            summary.Save();
        }
        catch (SimulationException failure)
        {
            // Someone else's folder can still be read.
            _terminal.Warn($"summary.csv was not written: {failure.InnerException?.Message}");
        }

        return output.Show(_terminal, summary);
    }
}
