using System.Text.Json;

namespace Polyserial.Cli.Tests;

/// <summary>Designs of version 2 through the tool.</summary>
public sealed class StudyCommandTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_drawn_questionnaire_refits_to_its_stored_entries()
    {
        string design = Design("n = 300\nmissing = 0.1\n[[factor]]\nordinal = [0.8, -0.7]\ncontinuous = 0.6");
        Tool run = Simulate(design, "--format", "json", "--repetitions-out", _folder["f.csv"]);
        JsonElement cell = run.Json.List("cells")[1];
        Assert.Equal(("polyserial", 2, 3), (cell.Text("kind"), cell.Number("entries"), cell.Number("reps")));

        string drawn = Tool.Run("draw", _folder["s"], "--rep", "2").Out;
        Assert.StartsWith("y1,y2,x1\n", drawn);
        JsonElement[] pairs = Tool.Pipe(drawn, "matrix", "-", "--format", "json").Json.List("pairs");
        Dictionary<string, string>[] stored = [.. Fixture.ParseCsv(File.ReadAllText(_folder["f.csv"])).TakeLast(3)];
        AssertClose(pairs.Select(pair => pair.Number("rho")), stored.Select(row => row.Number("estimate")), 1e-6);
        AssertClose([-0.56, 0.48, -0.42], stored.Select(row => row.Number("truth")), 1e-12);
    }

    [Fact]
    public void A_report_has_bands_along_the_axis_that_is_asked_for()
    {
        string design = Design(
            "n = [60, 90]\nalpha = '0.2:0.6:0.2'\nthresholds = [[-1.645, -0.643, 0.643, 1.645], [0], [1]]"
        );
        Simulate(design, "--report", _folder["r.html"]);
        string ByAxis(params string[] axis)
        {
            Assert.Equal(0, Tool.Run(["summarize", _folder["s"], "--report", _folder["r.html"], .. axis]).ExitCode);
            return File.ReadAllText(_folder["r.html"]);
        }

        AssertEach(["<h2>thresholds 0</h2>", ">n</text>", "robust, alpha 0.4", "<polygon"], own =>
            Assert.Contains(own, ByAxis())
        );
        AssertEach(["<h2>n 60, thresholds 0</h2>", ">alpha</text>", ">0.4</text>"], own =>
            Assert.Contains(own, ByAxis("--axis", "alpha"))
        );

        // Side by side, these values would run into each other.
        string page = ByAxis("--axis", "thresholds");
        Assert.Contains("thresholds: (1) -1.645 -0.643 0.643 1.645; (2) 0; (3) 1", page);
        Assert.DoesNotContain("1.645</text>", page);
    }

    [Theory]
    [InlineData("rho", true, "Those are: n.")]
    [InlineData("n", false, "Add --report")]
    public void An_axis_without_effect_is_refused_before_any_work(string axis, bool hasReport, string fix)
    {
        string[] report = hasReport ? ["--report", _folder["r.html"]] : [];
        Tool run = Simulate(Design("n = [60, 90]"), ["--axis", axis, .. report]);
        Assert.Equal(2, run.ExitCode);
        Assert.Contains(fix, run.Error);
        Assert.False(Directory.Exists(_folder["s"]));
    }

    private string Design(string keys) =>
        _folder.Write("d.toml", "version = 2\nreps = 3\nestimator = 'robust'\n" + keys);

    private Tool Simulate(string design, params string[] options) =>
        Tool.Run(["simulate", design, "--out", _folder["s"], .. options]);
}
