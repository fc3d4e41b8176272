using System.Runtime.Intrinsics.X86;
using System.Text.Json;

namespace Polyserial.Cli.Tests;

public sealed class OtherCommandTests
{
    [Fact]
    public void Efficiency_goes_both_ways()
    {
        static JsonElement Run(string option, string value) =>
            Tool.Run("efficiency", "--rho", "0.5", "--thresholds=-1.5,-0.5,0.5,1.5", option, value, "--format", "json")
                .Json.List("efficiencies")
                .Single();
        Assert.Equal(0.762, Run("--alpha", "0.5").Number("efficiency"), 5e-4);
        Assert.Equal(0.25, Run("--target", "0.916").Number("alpha"), 1e-3);
        Assert.Contains("must increase", Tool.Run("efficiency", "--thresholds", "1,0").Error);
    }

    [Fact]
    public void Devices_says_why_each_unusable_one_is_so()
    {
        JsonElement[] devices = Tool.Run("devices", "--format", "json").Json.List("devices");
        Assert.Equal("emulator", devices[^1].Text("name"));
        AssertEach(devices, device =>
            Assert.Equal(device.GetProperty("usable").GetBoolean(), device.Text("reason") is null)
        );
    }

    [Fact]
    public void The_gpu_back_end_without_a_GPU_is_a_clear_error()
    {
        Assert.SkipWhen(
            Tool.Run("devices", "--format", "json").Json.List("devices").Count(device => device.Text("reason") is null)
                > 1,
            "There is a GPU."
        );
        Tool run = Tool.Run("fit", Repository.Survey, "--backend", "gpu");
        Assert.Equal(2, run.ExitCode);
        Assert.Contains("no usable GPU", run.Error);
    }

    [Fact]
    public void Verify_passes_every_back_end()
    {
        Tool run = Tool.Run("verify", "--format", "json");
        Assert.Equal(0, run.ExitCode);
        JsonElement[] rows = run.Json.List("backends");
        Assert.Equal(["reference", "simd", "gpu"], rows.Select(row => row.Text("backend")).Distinct());
        AssertEach(rows[1..], row => Assert.InRange(row.Number("sum_error"), 1e-17, 1e-11));
    }

    [Theory]
    [InlineData("DOTNET_EnableAVX", "128-bit vectors")]
    [InlineData("DOTNET_EnableAVX512", "256-bit vectors")]
    public void Simd_matches_the_reference_at_narrower_widths(string disabled, string width)
    {
        Assert.SkipUnless(Avx2.IsSupported, "The other tests already run at this processor's only width.");
        Tool run = ToolProcess
            .Start(
                "dotnet",
                [ToolProcess.Assembly, "verify", "--backend", "simd", "--format", "json"],
                null,
                (disabled, "0")
            )
            .Finish();
        Assert.Equal((0, width), (run.ExitCode, run.Json.List("backends")[1].Text("device")));
    }

    [Theory]
    [InlineData("fit")]
    [InlineData("bootstrap")]
    [InlineData("efficiency")]
    [InlineData("simulate")]
    [InlineData("summarize")]
    [InlineData("preset")]
    [InlineData("draw")]
    [InlineData("slurm")]
    [InlineData("devices")]
    [InlineData("verify")]
    public void Help_ends_with_an_example(string command)
    {
        Tool run = Tool.Run(command, "--help");
        Assert.Equal(0, run.ExitCode);
        Assert.Matches($@"\nExample:\n  polyserial {command}.*\n$", run.Out);
    }

    [Fact]
    public void An_unknown_command_gets_the_nearest() =>
        Assert.Contains("Did you mean 'summarize'", Tool.Run("summarise", "x").Error);

    [Fact]
    public void The_readme_shows_what_its_commands_print()
    {
        using var folder = new ScratchFolder();
        Directory.CreateDirectory(folder["examples"]);
        foreach (string example in Directory.GetFiles(Path.GetDirectoryName(Repository.Survey), "*.csv"))
        {
            File.Copy(example, folder["examples/" + Path.GetFileName(example)]);
        }

        string readme = File.ReadAllText(Path.Combine(Repository.Root, "README.md"));
        string[] commands =
        [
            .. readme.Split('\n').Where(line => line.StartsWith("polyserial ", StringComparison.Ordinal)),
        ];
        Assert.InRange(commands.Length, 4, 20);

        // The long jobs run at a smaller size.
        string script = string.Join('\n', commands)
            .Replace("polyserial benchmark", "polyserial benchmark --seconds 1")
            .Replace("simulate main", "simulate main --reps 100");
        Tool run = ToolProcess.Shell(script, folder);
        Assert.True(run.ExitCode == 0, run.Error);
        string[] shown = readme.Split("```text\n")[1].Split("```")[0].Split('\n');
        AssertEach(shown.Where(line => line is not ("" or "...")), line => Assert.Contains(line, run.Out));
    }
}
