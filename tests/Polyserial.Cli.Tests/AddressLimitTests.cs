namespace Polyserial.Cli.Tests;

public sealed class AddressLimitTests
{
    [Fact]
    public void A_sweep_runs_under_a_limit_on_addresses_and_keeps_its_arguments()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Only Linux has the limit.");
        using var folder = new ScratchFolder();
        Tool run = ToolProcess.Shell("ulimit -v 2000000; polyserial simulate copula --reps 2 --out 'a é'", folder);
        Assert.Equal((0, true), (run.ExitCode, Directory.Exists(folder["a é"])));
    }
}
