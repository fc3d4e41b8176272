using Polyserial.Cli.Formatting;
using Polyserial.Engine.Simulation;

namespace Polyserial.Cli.Commands;

internal sealed class SimulateCommand : ToolCommand
{
    private readonly DesignOptions _design;
    private readonly Option<string> _folder;
    private readonly Option<string> _shard;
    private readonly SweepOutputOptions _output;

    public SimulateCommand(Terminal terminal)
        : base(
            "simulate",
            Scope.Simulate,
            "Run a simulation study.",
            "polyserial simulate main --out sweeps/main --reps 1000",
            terminal
        )
    {
        _folder =
            Offer("--out", "DIR", "The folder for the results. The same command resumes in it.", isRequired: true);
        _design = new(this, offerRepetitions: true);
        _shard = Offer("--shard", "I/N", "Run only share I of N, counted from 0.");
        _output = new(this);
    }

    protected override int Run(GivenFlags given)
    {
        SimulationDesign design = _design.Read(given);
        (int shard, int shards) = ReadShard(given.Parsed.GetValue(_shard) ?? "0/1");
        var options = new SweepOptions
        {
            Shard = shard,
            ShardCount = shards,
            Extend = given.Switch(Setting.Extend) == true,
            Execution = given.Execution(),
        };
        string folder = given.Folder(_folder);
        OutputPaths paths = new OutputPaths { NewFolder = folder }.Protect(_design.Source(given));
        SweepOutput output = _output.Read(given, paths, folder, () => design);
        if (shards > 1 && (output.Report ?? output.Repetitions) is not null)
        {
            throw BadArgument.Of(
                "A shard holds only part of the results. Give --report or --repetitions-out to 'polyserial summarize'."
            );
        }

        SweepSummary? summary = null;
        ProgressDisplay.Run(Terminal, "fits", report =>
            summary = Sweep.Run(
                design,
                folder,
                options,
                new Immediate<SweepProgress>(progress => report(progress.Done, progress.Total)),
                Terminal.ListenForInterrupt()
            )
        );
        return output.Show(Terminal, summary);
    }

    private static (int Shard, int Count) ReadShard(string text) =>
        text.Split('/') is [string own, string all]
        && int.TryParse(own, out int shard)
        && int.TryParse(all, out int count)
        && shard >= 0
        && shard < count
            ? (shard, count)
            : throw BadArgument.Of($"--shard takes I/N with I from 0 to N-1, as in 0/8, not '{text}'.");
}
