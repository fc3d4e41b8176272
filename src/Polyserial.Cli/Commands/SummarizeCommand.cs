using Polyserial.Engine.Simulation;

namespace Polyserial.Cli.Commands;

internal sealed class SummarizeCommand : ToolCommand
{
    private readonly Argument<string> _folder = new("DIR") { Description = "The sweep's folder." };
    private readonly SweepOutputOptions _output;

    public SummarizeCommand(Terminal terminal)
        : base(
            "summarize",
            Scope.Other,
            "Summarise a sweep, and name what it lacks.",
            "polyserial summarize sweeps/main --report main.html",
            terminal
        )
    {
        Add(_folder);
        _output = new(this);
    }

    protected override int Run(GivenFlags given)
    {
        string folder = given.Parsed.GetRequiredValue(_folder) is { Length: > 0 } named ? named : ".";
        SweepSummary summary = Sweep.Summarize(folder, Terminal.ListenForInterrupt());
        SweepOutput output = _output.Read(given, new OutputPaths(), folder, () => summary.Design);
        try
        {
            summary.Save();
        }
        catch (SimulationException failure)
        {
            // Someone else's folder can still be read.
            Terminal.Warn($"summary.csv was not written: {failure.InnerException?.Message}");
        }

        return output.Show(Terminal, summary);
    }
}
