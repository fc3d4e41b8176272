using System.Text.Json;

namespace Polyserial.Cli.Tests;

public sealed class BenchmarkCommandTests
{
    [Fact]
    public void Each_job_is_timed_on_each_back_end_and_a_device_by_stage()
    {
        Tool tool = Tool.Run("benchmark", "--device", "emulator", "--seconds", "1", "--format", "json");
        Assert.Equal(0, tool.ExitCode);
        JsonElement[] runs = tool.Json.List("runs");
        Assert.Equal(
            from job in (string[])["sweep", "bootstrap", "batch"]
            from way in (string[])["reference double", "simd double", "simd single", "gpu double", "gpu single"]
            select $"{job} {way}",
            runs.Select(run => $"{run.Text("job")} {run.Text("backend")} {run.Text("precision")}")
        );
        foreach (JsonElement[] job in runs.Chunk(5))
        {
            double[] rates = [.. job.Select(run => run.Number("fits_per_second"))];
            Assert.Equal(rates.Select(rate => rate / rates[0]), job.Select(run => run.Number("times_reference")));
            Assert.Equal(rates.Select(rate => rate / rates[1]), job.Select(run => run.Number("times_simd")));
            Assert.InRange(job[1].Number("rho_error"), 1e-18, 1e-8);
            Assert.Empty(job[1].List("stages"));
            Assert.Contains(
                job[3].List("stages"),
                stage => stage.Text("stage") == "SumPrecise" && stage.Number("seconds_per_fit") > 0
            );
        }
    }

    [Theory]
    [InlineData("--seconds", "0")]
    [InlineData("--device", "cuda:99")]
    public void What_cannot_be_timed_is_refused(string flag, string value)
    {
        Tool tool = Tool.Run("benchmark", flag, value);
        Assert.Equal(2, tool.ExitCode);
        Assert.Contains(value, tool.Error);
    }
}
