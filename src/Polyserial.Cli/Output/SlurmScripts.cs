using System.Runtime.InteropServices;

namespace Polyserial.Cli.Output;

/// <summary>
/// The scripts for a job array and its dependent summary. The design comes from the folder's manifest.
/// </summary>
internal sealed record SlurmScripts(string Folder, int Shards, int Cpus, ExecutionOptions Execution, string[] Settings)
{
    /// <summary>The most shards that run at once; null for any number.</summary>
    public int? AtOnce { get; init; }

    /// <summary>The most tasks that an array may have, unless the cluster raises Slurm's MaxArraySize.</summary>
    public const int UsualMostShards = 1001;

    private static readonly string[] Reserved =
    [
        "array",
        "cpus-per-task",
        "cpus-per-gpu",
        "dependency",
        "output",
        "chdir",
        "ntasks",
        "nodes",
    ];

    private static readonly Dictionary<char, string> LongNames = new()
    {
        ['A'] = "account",
        ['a'] = "array",
        ['C'] = "constraint",
        ['c'] = "cpus-per-task",
        ['D'] = "chdir",
        ['d'] = "dependency",
        ['e'] = "error",
        ['G'] = "gpus",
        ['J'] = "job-name",
        ['M'] = "clusters",
        ['N'] = "nodes",
        ['n'] = "ntasks",
        ['o'] = "output",
        ['p'] = "partition",
        ['q'] = "qos",
        ['t'] = "time",
        ['w'] = "nodelist",
        ['x'] = "exclude",
    };

    /// <summary>A #SBATCH line has no reliable quoting, so its text is kept to what needs none.</summary>
    public static string CheckSetting(string given)
    {
        string setting = given is ['-', not '-' and char letter, .. string value]
            ? LongNames.TryGetValue(letter, out string? name)
                ? $"{name}={value.TrimStart('=', ' ')}"
                : throw BadArgument.Of($"--sbatch does not know -{letter}. Give its long name, as in time=2:00:00.")
            : given.TrimStart('-');
        BadArgument.ThrowIf(
            setting is "" or [.., '=']
                || !setting.All(c => char.IsAsciiLetterOrDigit(c) || "-_=:,.@/+&|[]%*".Contains(c)),
            $"--sbatch takes NAME=VALUE without spaces or quotes, as in time=2:00:00, not '{given}'."
        );
        BadArgument.ThrowIf(
            Reserved.Contains(setting.Split('=')[0]),
            $"--sbatch {setting} is set by the scripts themselves. Use --shards, --at-once and --cpus, or edit the "
                + $"scripts."
        );
        return setting;
    }

    public bool LacksItsGpu => Execution.Backend == Backend.Gpu && !Settings.Any(NamesGpus);

    public static string Quote(string text) => "'" + text.Replace("'", @"'\''") + "'";

    /// <summary>Writes the scripts and returns their paths, the one to run last.</summary>
    public string[] Write()
    {
        string scripts = Path.Combine(Folder, "slurm");
        Directory.CreateDirectory(Path.Combine(scripts, "logs"));
        string[] paths =
        [
            Path.Combine(scripts, "array.sbatch"),
            Path.Combine(scripts, "summary.sbatch"),
            Path.Combine(scripts, "submit.sh"),
        ];
        string[] texts =
        [
            Job(
                [
                    "job-name=polyserial",
                    $"array=0-{Shards - 1}{(AtOnce is null ? "" : $"%{AtOnce}")}",
                    $"cpus-per-task={Cpus}",
                    "output=logs/shard-%a.log",
                    .. Settings,
                ],
                $"simulate {Quote(Folder)} --out {Quote(Folder)} --backend {Execution.Backend.ChoiceName()} "
                    + (Execution.Precision == Precision.Single ? "--precision single " : "")
                    + $"--shard \"$SLURM_ARRAY_TASK_ID/{Shards}\""
            ),
            // The summary keeps any GPU, since a GPU partition often refuses a job that asks for none.
            Job(
                ["job-name=polyserial-summary", "cpus-per-task=1", "output=logs/summary.log", .. Settings],
                $"summarize {Quote(Folder)}"
            ),
            """
                #!/bin/sh
                # Safe to run again: finished parts are kept.
                set -eu
                cd "$(dirname "$0")"
                array=$(sbatch --parsable array.sbatch)
                # The summary runs after failed shards too, and names what they left.
                summary=$(sbatch --parsable --dependency="afterany:${array%%;*}" summary.sbatch)
                echo "Submitted the array as job $array and the summary as job $summary."
                """,
        ];
        foreach ((string path, string text) in paths.Zip(texts))
        {
            AtomicFile.WriteText(path, writer => writer.WriteLine(text));
        }

        return paths;
    }

    private static bool NamesGpus(string setting) =>
        setting.StartsWith("gres", StringComparison.Ordinal) || setting.Split('=')[0].Contains("gpu");

    private static string Job(string[] settings, string arguments) =>
        string.Join(
            '\n',
            [
                "#!/bin/sh",
                .. settings.Select(setting => "#SBATCH --" + setting),
                "set -eu",
                .. DotnetRoot() is { } root ? (string[])[$"export DOTNET_ROOT={Quote(root)}"] : [],
                $"exec {ThisProgram()} {arguments}",
            ]
        );

    /// <summary>
    /// Where this process's .NET is installed, which a job's environment may not say; null if the tool brings its own.
    /// </summary>
    private static string? DotnetRoot() =>
        new DirectoryInfo(RuntimeEnvironment.GetRuntimeDirectory()).Parent
            is { Name: "Microsoft.NETCore.App" } framework
            ? framework.Parent?.Parent?.FullName
            : null;

    private static string ThisProgram() =>
        Path.GetFileNameWithoutExtension(Environment.ProcessPath) == "dotnet"
            ? $"{Quote(Environment.ProcessPath!)} {Quote(Environment.GetCommandLineArgs()[0])}"
            : Quote(Environment.ProcessPath ?? "polyserial");
}
