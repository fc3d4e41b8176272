using System.CommandLine;
using Polyserial.Cli.Formatting;
using Polyserial.Cli.Output;
using Polyserial.Engine;
using Polyserial.Engine.Simulation;
using Polyserial.Shared;

namespace Polyserial.Cli.Commands;

internal sealed class SlurmCommand : ExampleCommand
{
    private readonly Terminal _terminal;
    private readonly DesignOptions _design = new(offerRepetitions: true);
    private readonly TextOption _folder = new("--out", "DIR", "The folder for the results, which every node must see.")
    {
        Required = true,
    };
    private readonly TextOption _shards = new("--shards", "N", "The size of the job array.") { Required = true };
    private readonly TextOption _cpus = new("--cpus", "N", "The cores of each shard. Default: 1.");
    private readonly ChoiceOption<Backend> _backend = new(
        "--backend",
        "Where the shards compute. Default: auto.",
        "auto|simd|gpu|reference"
    );
    private readonly ExtendOption _extend = new();
    private readonly FormatOption _format = new();

    private readonly Option<string[]> _settings = new("--sbatch")
    {
        HelpName = "NAME=VALUE",
        Description = "An sbatch option for the jobs, as in time=2:00:00 or partition=short. Repeat for more.",
    };

    public SlurmCommand(Terminal terminal)
        : base(
            "slurm",
            "Write the scripts that run a sweep as a Slurm job array, and then summarise it.",
            "polyserial slurm main --out sweeps/big --reps 1000000 --shards 50 --cpus 4 --sbatch time=1:00:00"
        )
    {
        _terminal = terminal;
        foreach (Option option in (Option[])[_folder, _shards, _cpus, _settings, _backend, _extend])
        {
            Add(option);
        }

        _design.AddTo(this);
        _format.AddTo(this);
    }

    protected override int Run(ParseResult parsed)
    {
        SimulationDesign design = _design.Read(parsed);
        OutputFormat format = _format.Read(parsed);
        var scripts = new SlurmScripts(
            Path.GetFullPath(parsed.GetFolder(_folder)),
            (int)parsed.GetInteger(_shards, 1, 100_000)!.Value,
            (int)(parsed.GetInteger(_cpus, 1, 4096) ?? 1),
            (_backend.Read(parsed) ?? Backend.Auto).ChoiceName(),
            [.. (parsed.GetValue(_settings) ?? []).Select(SlurmScripts.CheckSetting)]
        );
        var options = new SweepOptions
        {
            Extend = parsed.GetValue(_extend),
            Execution = new() { Backend = _backend.Read(parsed) ?? Backend.Auto, OnNotice = text => _terminal.Warn(text) },
        };
        int parts = Sweep.Prepare(design, scripts.Folder, options);
        if (scripts.LacksItsGpu)
        {
            _terminal.Warn("The jobs do not ask for a GPU. Most clusters need --sbatch gpus=1.");
        }

        if (scripts.Shards > SlurmScripts.UsualMostShards)
        {
            _terminal.Warn(
                $"Slurm refuses more than {SlurmScripts.UsualMostShards} shards unless the cluster has raised "
                    + "MaxArraySize. Check with 'scontrol show config', or use fewer --shards with more --cpus."
            );
        }

        if (parts < scripts.Shards)
        {
            _terminal.Warn(
                $"The sweep has only {parts} parts, so {scripts.Shards - parts} shards will have nothing to do."
            );
        }

        string[] written = scripts.Write();
        RecordOutput.Write<string>(_terminal.Out, format, "scripts", [new("script", path => path)], written);
        _terminal.Note($"Submit with: sh {SlurmScripts.Quote(written[^1])}");
        return ExitCode.Done;
    }
}
