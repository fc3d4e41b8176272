using System.CommandLine;
using Polyserial.Cli.Formatting;
using Polyserial.Engine.Simulation;

namespace Polyserial.Cli.Commands;

internal sealed class SimulateCommand : ExampleCommand
{
    private readonly Terminal _terminal;
    private readonly DesignOptions _design = new(offerRepetitions: true);
    private readonly TextOption _folder = new(
        "--out",
        "DIR",
        "The folder for the results. The same command resumes in it."
    )
    {
        Required = true,
    };
    private readonly TextOption _shard = new("--shard", "I/N", "Run only share I of N, counted from 0.");
    private readonly ExtendOption _extend = new();
    private readonly SweepOutputOptions _output = new();
    private readonly MachineOptions _machine = new();

    public SimulateCommand(Terminal terminal)
        : base("simulate", "Run a simulation study.", "polyserial simulate main --out sweeps/main --reps 1000")
    {
        _terminal = terminal;
        Add(_folder);
        _design.AddTo(this);
        Add(_shard);
        Add(_extend);
        _output.AddTo(this);
        _machine.AddTo(this);
    }

    protected override int Run(ParseResult parsed)
    {
        SimulationDesign design = _design.Read(parsed);
        (int shard, int shards) = ReadShard(parsed);
        var options = new SweepOptions
        {
            Shard = shard,
            ShardCount = shards,
            Extend = parsed.GetValue(_extend),
            Execution = _machine.Read(parsed, _terminal),
        };
        string folder = parsed.GetFolder(_folder);
        SweepOutput output = _output.Read(
            parsed,
            new OutputPaths { NewFolder = folder }.Protect(_design.Source(parsed)),
            folder,
            _terminal
        );
        if (shards > 1 && (output.Report ?? output.Repetitions) is not null)
        {
            throw new UsageException(
                "A shard holds only part of the results. Give --report or --repetitions-out to 'polyserial summarize'."
            );
        }

        SweepSummary? summary = null;
        ProgressDisplay.Run(_terminal, "fits", report =>
            summary = Sweep.Run(
                design,
                folder,
                options,
                new Immediate<SweepProgress>(progress => report(progress.Done, progress.Total)),
                _terminal.ListenForInterrupt()
            )
        );
        return output.Show(_terminal, summary);
    }

    private (int Shard, int Count) ReadShard(ParseResult parsed) =>
        parsed.GetValue(_shard) is not { } text ? (0, 1)
        : text.Split('/') is [string own, string all]
        && int.TryParse(own, out int shard)
        && int.TryParse(all, out int count)
        && shard >= 0
        && shard < count
            ? (shard, count)
        : throw new UsageException($"--shard takes I/N with I from 0 to N-1, as in 0/8, not '{text}'.");
}
