using System.Diagnostics;
using System.Text.Json;

namespace Polyserial.Cli.Tests;

public sealed class SweepCommandTests : IDisposable
{
    private static readonly Lazy<string> Uninterrupted = new(() =>
    {
        using var folder = new ScratchFolder();
        Assert.Equal(0, Tool.Run(LongRun(folder.Root)).ExitCode);
        return File.ReadAllText(folder["summary.csv"]);
    });

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Single_precision_reaches_the_folder_the_scripts_and_the_summary()
    {
        string[] sweep = ["copula", "--reps", "2", "--out", _folder["s"]];
        Assert.Equal(0, Tool.Run(["slurm", .. sweep, "--shards", "1", "--precision", "single"]).ExitCode);
        string scripts = string.Concat(Directory.GetFiles(_folder["s/slurm"]).Select(File.ReadAllText));
        Assert.Contains(" --precision single --shard", scripts);
        Assert.Equal(2, Tool.Run(["simulate", .. sweep]).ExitCode);
        Assert.Contains("single precision", Tool.Run(["simulate", .. sweep, "--precision", "single"]).Out);
    }

    [Fact]
    public void A_printed_preset_is_the_same_design()
    {
        Tool first = Tool.Run("simulate", "copula", "--reps", "9", "--out", _folder["s"], "--format", "json");
        Tool again = Tool.Run(
            "simulate",
            _folder.Write("d.toml", Tool.Run("preset", "copula").Out),
            "--reps",
            "9",
            "--out",
            _folder["s"],
            "--format",
            "json"
        );
        Assert.Equal((0, first.Out), (again.ExitCode, again.Out));
        Assert.Equal(first.Out, Tool.Run("summarize", _folder["s"], "--format", "json").Out);
        Assert.Equal(
            File.ReadAllText(_folder["s/summary.csv"]),
            Tool.Run("summarize", _folder["s"], "--format", "csv").Out
        );
        JsonElement cell = first.Json.List("cells")[7];
        cell.AssertHas(
            "epsilon rho n distribution alpha reps n_failed mean bias sd mean_se se_bias coverage ci_length "
                + "rmse mean_mcse angle_rmse"
        );
        Assert.Equal(("gumbel", 0.1, 9), (cell.Text("distribution"), cell.Number("alpha"), cell.Number("reps")));
    }

    [Fact]
    public void A_drawn_repetition_refits_to_its_stored_result()
    {
        Tool.Run(
            "simulate",
            "main",
            "--reps",
            "4",
            "--seed",
            "5",
            "--out",
            _folder["s"],
            "--repetitions-out",
            _folder["s/reps.csv"]
        );
        Dictionary<string, string> stored = Fixture
            .ParseCsv(File.ReadAllText(_folder["s/reps.csv"]))
            .Single(row => (row["condition"], row["rep"], row["alpha"]) == ("6", "3", "0.5"));
        string data = Tool.Run("draw", _folder["s"], "--condition", "6", "--rep", "3").Out;
        JsonElement fit = Tool.Pipe(data, "fit", "-", "--x", "x", "--y", "y", "--format", "json").Fits[1];
        Assert.Equal(
            (stored.Number("estimate"), stored.Number("threshold_4")),
            (fit.Number("rho"), fit.Numbers("thresholds")[3])
        );
    }

    [Fact]
    public void Summarize_names_what_other_shards_have_left()
    {
        Assert.Equal(
            0,
            Tool.Run("simulate", "copula", "--reps", "5", "--out", _folder["s"], "--shard", "0/2").ExitCode
        );
        Tool run = Tool.Run("summarize", _folder["s"], "--report", _folder["r.html"]);
        Assert.Equal(1, run.ExitCode);
        AssertEach([run.Error, File.ReadAllText(_folder["r.html"])], text =>
            Assert.Contains("condition 1, repetitions 0 to 4", text)
        );
    }

    [Theory]
    [InlineData("simulate mian --out @s", "The presets are")]
    [InlineData("simulate main", "--out")]
    [InlineData("simulate main --out @s --shard 7/7", "from 0")]
    [InlineData("simulate main --out @s --shard 0/2 --report @r.html", "summarize")]
    [InlineData("simulate main --out @s --report @s/summary.csv", "overwrite")]
    [InlineData("summarize @s", "no sweep")]
    [InlineData("draw copula --condition 2", "from 0 to 1")]
    [InlineData("slurm main --out @s --shards 2 --sbatch time=1\nreboot", "NAME=VALUE")]
    [InlineData("slurm main --out @s --shards 2 --sbatch array=1-9", "--shards")]
    public void Bad_usage_is_refused_before_anything_is_written(string line, string fix)
    {
        Tool run = Tool.Run([.. line.Split(' ').Select(word => word[0] == '@' ? _folder[word[1..]] : word)]);
        Assert.Equal(2, run.ExitCode);
        Assert.Contains(fix, run.Error);
        Assert.Empty(Directory.GetFileSystemEntries(_folder.Root));
    }

    [Theory]
    [InlineData("KILL", 137)]
    [InlineData("TERM", 130)]
    public void A_killed_run_resumes_to_the_same_summary(string signal, int exitCode)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "It needs signals.");
        string[] command = LongRun(_folder["killed"]);
        Process process = ToolProcess.Start("dotnet", [ToolProcess.Assembly, .. command, "--threads", "1"]);
        while (
            !process.HasExited
            && !(
                Directory.Exists(_folder["killed/parts"])
                && Directory.GetFiles(_folder["killed/parts"], "*.parquet").Length > 0
            )
        )
        {
            Thread.Sleep(5);
        }

        ToolProcess.Start("sh", ["-c", $"kill -{signal} {process.Id}"]).Finish();
        Assert.Equal(exitCode, process.Finish().ExitCode);
        Assert.False(File.Exists(_folder["killed/summary.csv"]));
        Assert.Equal(0, Tool.Run(command).ExitCode);
        Assert.Equal(Uninterrupted.Value, File.ReadAllText(_folder["killed/summary.csv"]));
    }

    [Fact]
    public void A_limit_on_file_size_is_a_clear_error_and_the_run_resumes()
    {
        // The runtime's write-xor-execute mapping is a file too, and would not fit the limit.
        Tool run = ToolProcess.Shell(
            "ulimit -f 16; trap '' XFSZ; polyserial simulate copula --reps 200 --out s",
            _folder,
            ("DOTNET_EnableWriteXorExecute", "0")
        );
        Assert.Equal(2, run.ExitCode);
        Assert.Contains("Finished parts are kept", run.Error);
        Assert.Equal(0, Tool.Run("simulate", "copula", "--reps", "200", "--out", _folder["s"]).ExitCode);
    }

    [Fact]
    public void The_Slurm_scripts_run_in_a_folder_of_any_name()
    {
        const string Name = "it's $(touch pwned) a `name`";
        Tool run = ToolProcess.Shell(
            """
            polyserial slurm copula --reps 5 --shards 2 --out "$NAME" --sbatch time=5
            for task in 0 1; do SLURM_ARRAY_TASK_ID=$task sh "$NAME/slurm/array.sbatch"; done
            sh "$NAME/slurm/summary.sbatch"
            """,
            _folder,
            ("NAME", Name)
        );
        Assert.Equal(0, run.ExitCode);
        Assert.Equal(
            Tool.Run("simulate", "copula", "--reps", "5", "--out", _folder["s"], "--format", "csv").Out,
            File.ReadAllText(_folder[Name + "/summary.csv"])
        );
        Assert.Contains(
            "#SBATCH --array=0-1\n#SBATCH --cpus-per-task=1\n",
            File.ReadAllText(_folder[Name + "/slurm/array.sbatch"])
        );
        Assert.False(File.Exists(_folder["pwned"]));
    }

    private static string[] LongRun(string folder) => ["simulate", "copula", "--reps", "3000", "--out", folder];
}
