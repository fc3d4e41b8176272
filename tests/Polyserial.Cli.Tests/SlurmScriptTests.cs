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

    private Tool Write(params string[] options)
    {
        Tool run = Tool.Run(["slurm", "copula", "--out", _folder["sweep"], .. options]);
        Assert.Equal(0, run.ExitCode);
        return run;
    }
}
