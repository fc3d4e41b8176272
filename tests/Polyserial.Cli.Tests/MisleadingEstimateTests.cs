using System.Text.Json;
using System.Text.RegularExpressions;

namespace Polyserial.Cli.Tests;

public sealed class MisleadingEstimateTests
{
    [Theory]
    [InlineData("sign_flip_counts", "", "skewed_x level_without_weight few_rows opposite_signs", "5 of the 6 rows")]
    [InlineData("top_level_discarded", "", "level_without_weight", "32 of the 38 rows of level '3'")]
    [InlineData("lognormal_rare", "", "skewed_x rows_without_weight", "--transform normal-scores")]
    [InlineData("skewed_x", "", "skewed_x second_minimum", "--transform log")]
    [InlineData("rare_null_alpha1", "--alpha 0,1", "few_rows", "the 7 rows outside level '1'")]
    [InlineData("one_case_level", "--estimator dpd,two-step", "few_rows", "No interval or p-value")]
    [InlineData("bimodal", "", "two_humped_x rows_without_weight second_minimum", "--start lowest")]
    [InlineData("bimodal_normality_passes", "", "two_humped_x", "two humps")]
    [InlineData("se_over_one", "", "useless_standard_error", "2.95")]
    public void A_misleading_minimum_is_warned_of(string name, string options, string codes, string evidence)
    {
        Tool run = Fit(name, options + " --format json");
        JsonElement fit = run.Fits[^1];
        Assert.Empty(codes.Split(' ').Except(Codes(fit)));
        Assert.Equal(fit.List("warnings").Length, Codes(fit).Length);
        Assert.Contains(fit.List("warnings"), warning => warning.GetString().Contains(evidence));
        Assert.Contains(evidence, Flat(run.Error));
        Assert.Contains(codes.Split(' ')[0], Fit(name, options + " --format csv").Out);
    }

    [Fact]
    public void The_advice_works()
    {
        JsonElement[] logged = Fit("skewed_x", "--transform log --format json").Fits;
        Assert.Equal([0.963, 0.950], logged.Select(fit => Math.Round(fit.Number("rho"), 3)));
        Assert.Equal(["rare_level"], Codes(logged[1]));
        JsonElement ranked = Fit("lognormal_rare", "--transform normal-scores --format json").Fits[1];
        Assert.Equal(("normal-scores", 0), (ranked.Text("transform"), Codes(ranked).Length));
        Assert.InRange(0.5, ranked.Numbers("ci")[0], ranked.Numbers("ci")[1]);
        Assert.Equal(0.487, Fit("bimodal", "--start lowest --format json").Fits[1].Number("rho"), 0.001);
    }

    [Fact]
    public void An_extreme_row_is_named_by_its_place_in_the_file_and_not_called_separation()
    {
        string[] lines = File.ReadAllLines(PathOf("false_separation"));
        string blank = string.Concat(lines[0].Select(letter => letter == ',' ? "NA," : "")) + "NA";
        string table = string.Join('\n', [lines[0], blank, .. lines[1..]]);
        Tool run = Tool.Pipe(table, "fit", "-", "--x", "tempo", "--y", "plays", "--keep", "all");
        Assert.Contains("999999999 in row 2", Flat(run.Error));
        Assert.DoesNotContain("separates", run.Error);
        Assert.StartsWith("Only the robust fit has a usable estimate", run.Out);
    }

    [Fact]
    public void A_logarithm_of_zero_is_refused_with_its_row()
    {
        Tool run = Fit("sign_flip_counts", "--transform log");
        Assert.Equal(2, run.ExitCode);
        Assert.Matches(@"is 0 in row \d+.*--transform normal-scores", Flat(run.Error));
    }

    [Fact]
    public void Clusters_reach_the_fit_and_the_bootstraps_first_interval()
    {
        JsonElement plain = Fit("clustered", "--format json").Fits[1],
            clustered = Fit("clustered", "--cluster c --format json").Fits[1],
            resampled = Fit("clustered", "--cluster c --resamples 300 --seed 1 --format json", "bootstrap").Fits[1];
        Assert.Equal(
            (plain.Number("rho"), 40, 0),
            (clustered.Number("rho"), clustered.Number("n_clusters"), Codes(clustered).Length)
        );
        double error = clustered.GetProperty("se").Number("rho");
        Assert.InRange(error / plain.GetProperty("se").Number("rho"), 1.15, 2);
        Assert.InRange(error / resampled.GetProperty("bootstrap").Number("se"), 0.9, 1.15);
        Assert.Equal(clustered.Numbers("ci"), resampled.Numbers("ci"));
        Assert.Equal(2, Fit("clustered", "--cluster c --alpha 0 --se opg").ExitCode);
    }

    [Fact]
    public void The_text_and_the_report_open_with_the_comparison_and_mark_a_widened_interval()
    {
        using var folder = new ScratchFolder();
        string report = folder["report.html"];
        string text = Tool.Run("fit", PathOf("sign_flip_counts"), "--x", "x", "--y", "y", "--report", report).Out;
        Assert.StartsWith("The robust estimate (-0.92) and ML (0.69) differ by more than chance", text);
        Assert.All([text, File.ReadAllText(report)], page =>
        {
            Assert.InRange(
                page.IndexOf("differ by more than chance", StringComparison.Ordinal),
                0,
                page.IndexOf("60 rows used", StringComparison.Ordinal)
            );
            Assert.All(["*[", "* Few rows", "p for rho = 0", "rho minus ML"], part => Assert.Contains(part, page));
        });
    }

    [Fact]
    public void Only_a_robust_fit_beside_ML_has_a_difference()
    {
        JsonElement[] fits = Fit("bimodal", "--estimator dpd,two-step --format json").Fits;
        Assert.Equal(
            fits[1].Number("rho") - fits[0].Number("rho"),
            fits[1].GetProperty("minus_ml").Number("estimate"),
            1e-14
        );
        fits[1].GetProperty("minus_ml").AssertHas("estimate se p_value");
        Assert.All([fits[0], fits[2], Fit("bimodal", "--alpha 0.5 --format json").Fits[0]], fit =>
            Assert.Equal(JsonValueKind.Null, fit.GetProperty("minus_ml").ValueKind)
        );
    }

    private static string PathOf(string name) => Fixture.PathOf($"Estimates/{name}.csv");

    private static Tool Fit(string name, string options, string command = "fit") =>
        Tool.Run([
            command,
            PathOf(name),
            .. $"--x x --y y {options}".Split(' ', StringSplitOptions.RemoveEmptyEntries),
        ]);

    private static string[] Codes(JsonElement fit) => [.. fit.List("warning_codes").Select(code => code.GetString())];

    private static string Flat(string text) => Regex.Replace(text, @"\s+", " ");
}
