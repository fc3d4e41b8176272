using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace Polyserial.Cli.Tests;

public sealed partial class ReportTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    private string Page => File.ReadAllText(_folder["r.html"]);

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("<script>", "<script>", "&lt;script&gt;", "<script>")]
    [InlineData("[red]", "[red]", "[red]", "[red]")]
    [InlineData("=1+1", "=1+1", "=1+1", "'=1+1")]
    [InlineData("a\u001b[2Jb", @"a\u001b[2Jb", @"a\u001b[2Jb", @"a\u001b[2Jb")]
    public void A_name_stays_text(string name, string inTerminal, string inPage, string inCsv)
    {
        string table = File.ReadAllText(Repository.Survey).Replace("stress", name).Replace(",yes", "," + name);
        string[] common = ["bootstrap", "-", "--x", name + ",hours", "--y", "smoker", "--resamples", "50"];
        Tool text = Tool.Pipe(
            table,
            [
                .. common,
                "--report",
                _folder["r.html"],
                "--weights-out",
                _folder["w.csv"],
                "--draws-out",
                _folder["d.csv"],
            ]
        );
        Assert.Contains(inTerminal + " with smoker", text.Out);
        Assert.Contains(inPage + " with smoker", Page);
        Assert.DoesNotContain("<script", Page);
        Assert.DoesNotContain('\u001b', text.Out + text.Error + Page);
        AssertEach(
            [
                Tool.Pipe(table, [.. common, "--format", "csv"]).Out,
                File.ReadAllText(_folder["w.csv"]),
                File.ReadAllText(_folder["d.csv"]),
            ],
            csv => Assert.StartsWith(inCsv + ",smoker,", csv.Split('\n')[1])
        );
    }

    [Fact]
    public void A_fit_page_has_its_pictures_and_asks_for_nothing()
    {
        Tool.Run(
            "bootstrap",
            Repository.Survey,
            "--x",
            "stress,hours",
            "--y",
            "sleep",
            "--resamples",
            "200",
            "--report",
            _folder["r.html"]
        );
        AssertSound(pictures: 2 * 5);
        Assert.Contains("class=\"heat\"", Page);
        Assert.Contains("<td>37</td><td>134</td>", Page);
    }

    [Fact]
    public void A_heat_map_keeps_the_ends_by_which_the_items_of_a_grid_differ()
    {
        string table = File.ReadAllText(Repository.Survey).Replace("stress", "How much do you agree with this [Price]");
        Tool.Pipe(table, ["matrix", "-", "--report", _folder["r.html"]]);
        Assert.Contains(">How much do ...[Price]</text>", Page);
    }

    [Fact]
    public void A_sweep_page_has_its_pictures_and_asks_for_nothing()
    {
        Tool.Run(
            "simulate",
            "correlation-shift",
            "--reps",
            "5",
            "--out",
            _folder["sweep"],
            "--report",
            _folder["r.html"]
        );
        AssertSound(pictures: 3 * 7);
        Assert.DoesNotContain("Fallbacks:", Page);
        Assert.DoesNotContain("Failures:", Page);
    }

    [Fact]
    public void A_sweep_page_charts_failures_where_there_are_any()
    {
        string design = _folder.Write("d.toml", "version = 1\nreps = 50\nn = [8, 12]\nalpha = 0");
        Tool.Run("simulate", design, "--out", _folder["sweep"], "--report", _folder["r.html"]);
        AssertSound(pictures: 7);
        Assert.Contains("Failures:", Page);
    }

    [Fact]
    public void A_page_stays_small_for_many_rows_and_many_pairs()
    {
        var random = new Random(1);
        IEnumerable<string> names = Enumerable.Range(0, 8).Select(i => $"x{i}").Append("y");
        IEnumerable<string> rows = Enumerable
            .Range(0, 30_000)
            .Select(_ => string.Join(',', names.Select(name => random.Next(name == "y" ? 5 : 100_000))));
        Tool.Pipe(string.Join('\n', rows.Prepend(string.Join(',', names))), "fit", "-", "--report", _folder["r.html"]);
        AssertSound(pictures: 6 * 3);
        Assert.DoesNotContain("The page ends here", Page);
    }

    [GeneratedRegex("(?s)<svg.*?</svg>")]
    private static partial Regex Pictures();

    private void AssertSound(int pictures)
    {
        XElement[] parsed = [.. Pictures().Matches(Page).Select(match => XElement.Parse(match.Value))];
        Assert.Equal(pictures, parsed.Length);
        Assert.Distinct(parsed.Descendants().Attributes("id").Select(id => id.Value));
        Assert.DoesNotMatch(@"src=|href=|@import|url\((?!#)|NaN|Exception", Page);
        Assert.InRange(new FileInfo(_folder["r.html"]).Length, 10_000, 2_000_000);
    }
}
