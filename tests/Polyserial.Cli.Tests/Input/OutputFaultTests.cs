namespace Polyserial.Cli.Tests.Input;

public sealed class OutputFaultTests
{
    [Theory]
    [InlineData("2>/dev/full")]
    [InlineData("2>&-")]
    public void A_full_or_closed_standard_error_does_not_stop_the_results(string redirection)
    {
        Assert.SkipUnless(File.Exists("/dev/full"), "It needs a device that is always full.");
        using var folder = new ScratchFolder();
        string path = ExportTests.PathOf("warns.csv");
        Tool usual = ToolProcess.Shell($"polyserial fit '{path}' --x x --y y", folder);
        Tool run = ToolProcess.Shell($"polyserial fit '{path}' --x x --y y {redirection}", folder);
        Assert.Contains("warning: ", usual.Error);
        Assert.Equal((usual.ExitCode, usual.Out), (run.ExitCode, run.Out));
    }

    [Theory]
    [InlineData("fit", "--weights-out")]
    [InlineData("fit", "--report")]
    [InlineData("bootstrap", "--draws-out")]
    public void A_side_file_that_fails_is_named_as_given_and_the_results_are_printed(string command, string option)
    {
        // The name is allowed, but that of its temporary file is too long.
        using var folder = new ScratchFolder();
        string given = Path.Combine(folder.Root, ".", new string('a', 250));
        string[] resamples = command == "fit" ? [] : ["--resamples", "20"];
        var run = Tool.Run([command, Repository.Survey, "--x", "stress", "--y", "sleep", option, given, .. resamples]);
        Assert.Equal(2, run.ExitCode);
        Assert.Contains($"error: {option}: '{given}' cannot be written", run.Error);
        Assert.DoesNotContain(".tmp", run.Error);
        Assert.Contains("-0.42759", run.Out);
        Assert.Empty(Directory.GetFiles(folder.Root));
    }

    [Fact]
    public void Many_pairs_are_printed_as_they_come_and_share_their_warnings()
    {
        // The last column has a level too many for the scores, which ends the run after the earlier rows are out.
        const int Columns = 3000;
        static string Line(string x, Func<int, string> cell) =>
            x + string.Concat(Enumerable.Range(0, Columns).Select(column => "," + cell(column))) + "\n";
        string table =
            Line("x", column => $"c{column}")
            + string.Concat(
                Enumerable
                    .Range(0, 8)
                    .Select(row => Line($"{row * row}.5", column => $"{row % (column == Columns - 1 ? 3 : 2)}"))
            );
        string[] fit = ["fit", "-", "--alpha", "0", "--format", "csv", "--threads", "1"];
        Tool whole = Tool.Pipe(table, fit),
            stopped = Tool.Pipe(table, [.. fit, "--scores", "0,1"]);
        Assert.Equal(Columns + 1, whole.Out.Count('\n'));
        Assert.Contains(",threshold_2,", whole.Out);
        Assert.InRange(
            whole.Error.Split('\n').Count(line => line.StartsWith("warning", StringComparison.Ordinal)),
            2,
            10
        );
        Assert.Equal(2, stopped.ExitCode);
        Assert.InRange(stopped.Out.Count('\n'), 2, Columns);
    }

    [Fact]
    public void A_sweep_s_other_side_file_is_written_when_one_fails()
    {
        using var folder = new ScratchFolder();
        string given = folder[new string('a', 250)];
        var run = Tool.Run(
            "simulate",
            "copula",
            "--reps",
            "2",
            "--out",
            folder["s"],
            "--report",
            given,
            "--repetitions-out",
            folder["r.csv"]
        );
        Assert.Equal(2, run.ExitCode);
        Assert.Contains($"error: --report: '{given}' cannot be written", run.Error);
        Assert.Contains("coverage", run.Out);
        Assert.True(File.Exists(folder["r.csv"]));
    }
}
