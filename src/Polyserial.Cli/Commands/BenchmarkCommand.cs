using Polyserial.Cli.Formatting;
using Polyserial.Cli.Output;

namespace Polyserial.Cli.Commands;

internal sealed class BenchmarkCommand : ToolCommand
{
    private const int Steps = 100;

    private readonly Option<string> _seconds;

    public BenchmarkCommand(Terminal terminal)
        : base(
            "benchmark",
            Scope.Verify,
            "Time a sweep, a bootstrap and a batch on every back end. Send us what it prints for a GPU.",
            "polyserial benchmark",
            terminal
        ) => _seconds = Offer("--seconds", "N", "About how long to take. Default: 60.");

    protected override int Run(GivenFlags given)
    {
        OutputFormat format = given.Format;
        ExecutionOptions execution = given.Execution();
        var duration = TimeSpan.FromSeconds(given.Whole(_seconds, 1, 3600) ?? 60);
        BenchmarkReport report = null!;
        ProgressDisplay.Run(Terminal, "steps", show =>
            report = BenchmarkReport.Measure(
                execution,
                duration,
                new Immediate<double>(share => show((long)(Steps * share), Steps)),
                Terminal.ListenForInterrupt()
            )
        );
        BenchmarkOutput.Write(Terminal.Out, format, report);
        foreach (string problem in report.Runs.Where(run => !run.Agrees).Select(Problem).Distinct())
        {
            Terminal.Fail(problem);
        }

        return report.Runs.All(run => run.Agrees) ? ExitCode.Done : ExitCode.NoUsableResult;
    }

    private static string Problem(BenchmarkRun run) =>
        run.Fault
        ?? $"Do not use {run.Device ?? run.Backend.ChoiceName()} in {run.Precision.ChoiceName()} precision. Its "
            + "estimates differ from the reference's.";
}
