using Polyserial.Cli.Formatting;
using Polyserial.Cli.Output;
using Polyserial.Engine.Simulation;

namespace Polyserial.Cli.Commands;

internal sealed class SlurmCommand : ToolCommand
{
    private readonly DesignOptions _design;
    private readonly Option<string> _folder;
    private readonly Option<string> _shards;
    private readonly Option<string> _cpus;
    private readonly Option<string> _atOnce;
    private readonly Option<string[]> _settings = new("--sbatch")
    {
        HelpName = "NAME=VALUE",
        Description = "An sbatch option for the jobs, as in time=2:00:00 or partition=short. Repeat for more.",
    };

    public SlurmCommand(Terminal terminal)
        : base(
            "slurm",
            Scope.Slurm,
            "Write the scripts that run a sweep as a Slurm job array, and then summarise it.",
            "polyserial slurm main --out sweeps/big --reps 1000000 --shards 50 --cpus 4 --sbatch time=1:00:00",
            terminal
        )
    {
        _folder = Offer("--out", "DIR", "The folder for the results, which every node must see.", isRequired: true);
        _shards = Offer("--shards", "N", "The size of the job array.", isRequired: true);
        _cpus = Offer("--cpus", "N", "The cores of each shard. Default: 1.");
        _atOnce = Offer("--at-once", "N", "The most shards that run at a time. Default: all.");
        Add(_settings);
        _design = new(this, offerRepetitions: true);
    }

    protected override int Run(GivenFlags given)
    {
        SimulationDesign design = _design.Read(given);
        OutputFormat format = given.Format;
        var options = new SweepOptions { Extend = given.Switch(Setting.Extend) == true, Execution = given.Execution() };
        var scripts = new SlurmScripts(
            Path.GetFullPath(given.Folder(_folder)),
            (int)given.Whole(_shards, 1, 100_000)!.Value,
            (int)(given.Whole(_cpus, 1, 4096) ?? 1),
            options.Execution,
            [.. (given.Parsed.GetValue(_settings) ?? []).Select(SlurmScripts.CheckSetting)]
        )
        {
            AtOnce = (int?)given.Whole(_atOnce, 1, 100_000),
        };
        int parts = Sweep.Prepare(design, scripts.Folder, options);
        if (scripts.LacksItsGpu)
        {
            Terminal.Warn("The jobs do not ask for a GPU. Most clusters need --sbatch gpus=1.");
        }

        if (scripts.Shards > SlurmScripts.UsualMostShards)
        {
            Terminal.Warn(
                $"Slurm refuses more than {SlurmScripts.UsualMostShards} shards unless the cluster has raised "
                    + "MaxArraySize. Check with 'scontrol show config', or use fewer --shards with more --cpus."
            );
        }

        if (parts < scripts.Shards)
        {
            Terminal.Warn(
                $"The sweep has only {parts} parts, so {scripts.Shards - parts} shards will have nothing to do."
            );
        }

        string[] written = scripts.Write();
        RecordOutput.Write<string>(Terminal.Out, format, "scripts", [new("script", path => path)], written);
        Terminal.Note($"Submit with: sh {SlurmScripts.Quote(written[^1])}");
        return ExitCode.Done;
    }
}
