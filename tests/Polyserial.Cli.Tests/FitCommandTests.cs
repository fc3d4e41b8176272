using System.Text.Json;
using Polyserial.Engine;

namespace Polyserial.Cli.Tests;

public sealed class FitCommandTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_JSON_has_the_promised_fields()
    {
        Tool run = Fit("--format", "json");
        Assert.Equal(1, run.Json.Number("schema_version"));
        Assert.Equal(
            [("ml", 0, 393, 7), ("dpd", 0.5, 393, 7)],
            run.Fits.Select(fit =>
                (fit.Text("estimator"), fit.Number("alpha"), fit.Number("n"), fit.Number("n_dropped"))
            )
        );
        JsonElement fit = run.Fits[1];
        fit.AssertHas(
            "x y group levels status rho mu sigma2 thresholds se covariance ci confidence "
                + "point_polyserial objective efficiency weight_bound"
        );
        fit.AssertHas("normality optimizer fallback evaluations backend warnings");
        fit.GetProperty("normality").AssertHas("statistic df p_value");
        Assert.Equal(fit.GetProperty("se").Number("mu"), Math.Sqrt(fit.List("covariance")[1][1].GetDouble()));
    }

    [Fact]
    public void CSV_and_text_agree_with_the_JSON()
    {
        double rho = Fit("--format", "json").Fits[1].Number("rho");
        Assert.Equal(rho, Fixture.ParseCsv(Fit("--format", "csv").Out)[1].Number("rho"));
        Assert.Contains(FormattableString.Invariant($"{rho:F5} ("), Fit().Out);
        Assert.Matches(@"(?m)^ ?37 +134 ", Fit().Out);
    }

    [Fact]
    public void Many_pairs_and_groups_equal_their_single_fits()
    {
        Tool run = Tool.Run(
            "fit",
            Repository.Survey,
            "--x",
            "hours,stress",
            "--y",
            "smoker,sleep",
            "--by",
            "site",
            "--alpha",
            "0.5",
            "--format",
            "json"
        );
        Assert.Equal(8, run.Fits.Length);
        string south = string.Join('\n', File.ReadLines(Repository.Survey).Where(line => !line.Contains("north")));
        Assert.Equal("south", run.Fits[^1].Text("group"));
        Assert.Equal(
            Tool.Pipe(south, "fit", "-", "--x", "stress", "--y", "sleep", "--format", "json").Fits[1].Number("rho"),
            run.Fits[^1].Number("rho")
        );
    }

    [Fact]
    public void A_range_of_alpha_comes_with_falling_efficiencies()
    {
        JsonElement[] fits = Fit("--alpha", "0:1:0.05", "--format", "json").Fits;
        Assert.Equal(Enumerable.Range(0, 21).Select(i => i / 20.0), fits.Select(fit => fit.Number("alpha")));
        AssertEach(fits.Zip(fits[1..]), pair =>
            Assert.True(pair.First.Number("efficiency") > pair.Second.Number("efficiency"))
        );
    }

    [Fact]
    public void An_efficiency_chooses_alpha() =>
        Assert.Equal(0.95, Fit("--efficiency", "0.95", "--format", "json").Fits[1].Number("efficiency"), 2e-4);

    [Fact]
    public void Options_reach_the_fit()
    {
        JsonElement fit = Fit(
            "--estimator",
            "two-step",
            "--interval",
            "wald",
            "--confidence",
            "0.5",
            "--scores",
            "0,0,0,1",
            "--format",
            "json"
        )
            .Fits.Single();
        Assert.Equal("two-step", fit.Text("estimator"));
        Assert.Equal(
            fit.Number("rho") + (0.6744897501960817 * fit.GetProperty("se").Number("rho")),
            fit.Numbers("ci")[1],
            1e-12
        );
        Assert.Equal(
            new ModelParameters(fit.Number("rho"), 0, 1, fit.Numbers("thresholds")[2]).PointPolyserial(),
            fit.Number("point_polyserial"),
            1e-12
        );
        Assert.Equal(
            Fit("--format", "json").Fits[1].Number("rho"),
            Fit("--start", "-0.2,40,400,-1,0,1", "--format", "json").Fits[1].Number("rho"),
            1e-9
        );
    }

    [Theory]
    [InlineData("--alpha 3", "from 0 to 2")]
    [InlineData("--alpha 0,5", "with a point")]
    [InlineData("--alpha 1:0:0.1", "FROM:TO:STEP")]
    [InlineData("--alpha 0:2:1e-8", "larger step")]
    [InlineData("--alpha 0.5 --efficiency 0.9", "either")]
    [InlineData("--efficiency 0.01", "No alpha")]
    [InlineData("--estimator two-step --alpha 0.5", "no alpha")]
    [InlineData("--se opg", "--alpha 0")]
    [InlineData("--confidence 95", "0.95")]
    [InlineData("--scores 1,2", "2 scores for 4 levels")]
    [InlineData("--start 0,0,1,0", "1 thresholds")]
    [InlineData("--start best", "shortest-half")]
    [InlineData("--optimiser bfgs", "Did you mean '--optimizer'")]
    [InlineData("--threads 0", "from 1")]
    [InlineData("--backend simd --device emulator", "--backend gpu")]
    [InlineData("--backend gpu --device cuda:99", "emulator")]
    [InlineData("--weights-out no/such/folder.csv", "does not exist")]
    [InlineData("--report -", "not a file")]
    [InlineData("--report same --weights-out same", "overwritten")]
    public void A_bad_option_gets_one_line_with_the_fix(string options, string fix)
    {
        Tool run = Fit(options.Split(' '));
        Assert.Equal((2, ""), (run.ExitCode, run.Out));
        Assert.Contains(
            fix,
            Assert.Single(run.Error.Split('\n'), line => line.StartsWith("error: ", StringComparison.Ordinal))
        );
    }

    [Theory]
    [InlineData("1,1;2,2;3,1", "too_little_data")]
    [InlineData("1,NA;NA,2;NA,1;4,NA", "too_little_data")]
    [InlineData("1,1;2,1;3,1;4,1;5,1;6,1", "no_variation")]
    [InlineData("1,1;1,2;1,1;1,2;1,1;1,2", "no_variation")]
    [InlineData("1,1;2,1;3,1;4,2;5,2;6,2", "separation")]
    public void A_named_pair_without_an_estimate_exits_with_1_in_every_format(string rows, string status) =>
        AssertEach(["text", "json", "csv"], format => AssertEach(["fit", "bootstrap"], command =>
            {
                Tool run = Tool.Pipe(
                    "a,b\n" + rows.Replace(';', '\n'),
                    command,
                    "-",
                    "--x",
                    "a",
                    "--y",
                    "b",
                    "--format",
                    format,
                    "--report",
                    _folder["r.html"],
                    "--weights-out",
                    _folder["w.csv"]
                );
                Assert.Equal(1, run.ExitCode);
                Assert.Contains(status, run.Out);
                Assert.DoesNotContain("NaN", run.Out);
                Assert.Contains("warning: ", run.Error);
            }));

    [Fact]
    public void No_output_replaces_the_input_even_through_a_link()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Links need privileges there.");
        File.Copy(Repository.Survey, _folder["data.csv"]);
        Directory.CreateSymbolicLink(_folder["alias"], _folder.Root);
        Tool run = Tool.Run("fit", _folder["data.csv"], "--weights-out", _folder["alias/data.csv"]);
        Assert.Equal(2, run.ExitCode);
        Assert.Equal(File.ReadAllText(Repository.Survey), File.ReadAllText(_folder["data.csv"]));
    }

    [Fact]
    public void A_failed_run_leaves_the_old_output_and_no_litter()
    {
        _folder.Write("w.csv", "old");
        Assert.Equal(2, Fit("--weights-out", _folder["w.csv"], "--scores", "1,2").ExitCode);
        Assert.Equal("old", File.ReadAllText(Assert.Single(Directory.GetFiles(_folder.Root))));
    }

    [Fact]
    public void The_bootstrap_reports_its_seed_and_saves_its_draws()
    {
        string[] common =
        [
            "bootstrap",
            Repository.Survey,
            "--x",
            "stress",
            "--y",
            "sleep",
            "--resamples",
            "999",
            "--format",
            "json",
        ];
        Tool first = Tool.Run([.. common, "--draws-out", _folder["d.csv"]]);
        JsonElement bootstrap = first.Fits[1].GetProperty("bootstrap");
        bootstrap.AssertHas(
            "method seed resamples n_failed statuses se bias acceleration intervals "
                + "rho_minus_ml point_polyserial mu sigma2 thresholds"
        );
        bootstrap.GetProperty("intervals").AssertHas("percentile basic bca studentized");
        Assert.Equal(
            first.Out,
            Tool.Run([.. common, "--seed", bootstrap.GetProperty("seed").ToString(), "--threads", "1"]).Out
        );
        double[] draws =
        [
            .. Fixture
                .ParseCsv(File.ReadAllText(_folder["d.csv"]))
                .Where(row => row["estimator"] == "dpd")
                .Select(row => row.Number("rho"))
                .Order(),
        ];
        AssertClose([draws[24], draws[974]], bootstrap.GetProperty("intervals").Numbers("percentile"), 1e-12);
    }

    [Fact]
    public void Clusters_leave_no_figure_unmarked_that_ignores_them()
    {
        string[] common =
        [
            "bootstrap",
            "-",
            "--x",
            "stress",
            "--y",
            "sleep",
            "--cluster",
            "site",
            "--resamples",
            "99",
            "--format",
            "json",
        ];
        string table = File.ReadAllText(Repository.Survey);
        Tool run = Tool.Pipe(table, common);
        Assert.Equal((0, JsonValueKind.Null), (run.ExitCode, run.Fits[0].GetProperty("normality").ValueKind));
        Assert.Equal(2, run.Fits[0].Number("n_clusters"));
        Assert.Contains("only 2 clusters", run.Error);
        Assert.Equal(1, Tool.Pipe(table.Replace("north", "south"), common).ExitCode);
    }

    [Fact]
    public void An_efficiency_that_one_group_cannot_have_does_not_stop_the_batch()
    {
        Tool run = Fit("--by", "site", "--efficiency", "0.01", "--format", "json");
        Assert.Equal([0, 2, 0, 2], run.Fits.Select(fit => fit.Number("alpha")));
        Assert.Contains("where site is south", run.Error);
    }

    [Theory]
    [InlineData("--method cluster", "needs --cluster")]
    [InlineData("--method stratified --cluster site", "Leave out")]
    [InlineData("--method parametric --sampling-weights hours", "cannot draw")]
    public void A_bootstrap_method_that_does_not_suit_is_refused(string options, string fix) =>
        Assert.Contains(
            fix,
            Tool.Run(["bootstrap", Repository.Survey, "--x", "stress", "--y", "sleep", .. options.Split(' ')]).Error
        );

    private static Tool Fit(params string[] options) =>
        Tool.Run(["fit", Repository.Survey, "--x", "stress", "--y", "sleep", .. options]);
}
