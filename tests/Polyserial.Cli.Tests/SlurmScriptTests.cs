namespace Polyserial.Cli.Tests;

public sealed class SlurmScriptTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("array")]
    [InlineData("summary")]
    public void Each_job_keeps_the_GPU_with_its_partition_and_says_where_dotnet_is(string job)
    {
        Write("--shards", "2", "--backend", "gpu", "--sbatch", "partition=gpu", "--sbatch", "gres=gpu:1");
        string[] lines = File.ReadAllLines(_folder[$"sweep/slurm/{job}.sbatch"]);
        Assert.Contains("#SBATCH --partition=gpu", lines);
        Assert.Contains("#SBATCH --gres=gpu:1", lines);
        string root = Assert.Single(lines, line => line.StartsWith("export DOTNET_ROOT=", StringComparison.Ordinal));
        Assert.True(Directory.Exists(Path.Combine(root.Split('\'')[1], "shared", "Microsoft.NETCore.App")));
    }

    [Theory]
    [InlineData("1001", false)]
    [InlineData("1002", true)]
    public void More_shards_than_Slurm_allows_by_default_get_a_warning(string shards, bool warns) =>
        Assert.Equal(warns, Write("--shards", shards).Error.Contains("MaxArraySize"));

    [Fact]
    public void A_short_option_gets_its_long_name_and_an_array_can_be_throttled()
    {
        Write("--shards", "8", "--at-once", "3", "--sbatch=-pshort", "--sbatch=-t 1:00", "--sbatch=--requeue");
        Assert.Superset(
            new HashSet<string>(["--array=0-7%3", "--partition=short", "--time=1:00", "--requeue"]),
            File.ReadLines(_folder["sweep/slurm/array.sbatch"]).Select(line => line.Split(' ')[^1]).ToHashSet()
        );
    }

    [Theory]
    [InlineData("-a0-7%2", "--at-once")]
    [InlineData("-c4", "--cpus")]
    [InlineData("-Z1", "long name")]
    [InlineData("-p", "NAME=VALUE")]
    public void A_setting_that_would_not_work_is_refused(string setting, string advice)
    {
        Tool run = Tool.Run("slurm", "copula", "--out", _folder["sweep"], "--shards", "2", $"--sbatch={setting}");
        Assert.Equal(2, run.ExitCode);
        Assert.Contains(advice, run.Error);
    }

    private Tool Write(params string[] options)
    {
        Tool run = Tool.Run(["slurm", "copula", "--out", _folder["sweep"], .. options]);
        Assert.Equal(0, run.ExitCode);
        return run;
    }
}
