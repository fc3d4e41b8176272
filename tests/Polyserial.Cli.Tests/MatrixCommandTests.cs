using System.Text.Json;

namespace Polyserial.Cli.Tests;

public sealed class MatrixCommandTests : IDisposable
{
    private static readonly string Clean = Fixture.PathOf("Matrix/clean.csv");
    private static readonly string Careless = Fixture.PathOf("Matrix/careless.csv");
    private readonly ScratchFolder _folder = new();

    public static TheoryData<string, int> Cases =>
        [.. Enumerable.Range(0, 13).Select(i => ("simd", i)), ("reference", 4), ("reference", 10), ("reference", 12)];

    [Theory]
    [MemberData(nameof(Cases))]
    public void Entries_and_covariance_match_independent_values(string backend, int index)
    {
        JsonElement expected = JsonDocument.Parse(File.ReadAllText(Fixture.PathOf("Matrix/expected.json"))).RootElement[
            index
        ];
        JsonElement json = Json([
            Fixture.PathOf("Matrix/" + expected.Text("file")),
            .. expected.List("options").Select(word => word.GetString()),
            .. $"--estimator {expected.Text("estimator")} --covariance --backend {backend}".Split(' '),
        ]);
        double[][] covariance = Square(expected, "covariance");
        AssertClose(expected.Numbers("entries"), Below(json, "correlation"), 1e-7);
        AssertClose(expected.Numbers("entries"), json.List("pairs").Select(pair => pair.Number("rho")), 1e-7);
        AssertClose(covariance.Select((row, i) => Math.Sqrt(row[i])), Below(json, "se"), 1e-6);
        AssertClose(covariance.SelectMany(row => row), Square(json, "covariance").SelectMany(row => row), 1e-7);
        Assert.Equal(JsonValueKind.Null, json.GetProperty("repaired").ValueKind);
    }

    [Fact]
    public void Screening_brings_every_entry_near_the_truth_and_lists_the_rows()
    {
        double[] loadings = [0.8, -0.7, 0.6, 0.75, -0.65, 0.7, 0.6, -0.5];
        JsonElement json = Json(Careless, "--screen", "0.001", "--rows-out", _folder["rows.csv"]);
        AssertClose(
            loadings.SelectMany((one, i) => loadings.Skip(i + 1).Select(other => one * other)),
            Below(json, "correlation"),
            0.08
        );
        var rows = Fixture.ParseCsv(File.ReadAllText(_folder["rows.csv"]));
        Assert.Equal(2000, rows.Count);
        AssertClose(
            json.Numbers("screened_rows"),
            rows.Where(row => row.Number("p_value") < 0.001).Select(row => row.Number("row")),
            0
        );
        AssertEach(rows, row => Assert.Equal(row.Number("p_value") < 0.001, row["screened"] == "1"));
        Assert.Equal(2000 - json.List("screened_rows").Length, json.Number("n_rows"));
        Assert.Equal(
            rows.Where(row => row["screened"] == "1").Select(row => row["reason"]),
            json.List("screened_reasons").Select(reason => reason.GetString())
        );
        Assert.Matches(
            @"would leave out about 2\.\s+For [a-z\s]+: \d+, ",
            Tool.Run("matrix", Careless, "--screen", "0.001").Out
        );
    }

    [Fact]
    public void The_default_limit_mends_floor_items_and_a_number_gives_the_published_estimate_with_a_warning()
    {
        string file = Fixture.PathOf("Matrix/floor-items.csv");
        JsonElement auto = Json(file, "--c", "auto");
        JsonElement published = Json(file, "--c", "0.6");
        Assert.Equal(Json(file).GetRawText(), auto.GetRawText());
        AssertClose([0.534, -0.414], [Below(auto, "correlation").Last(), Below(published, "correlation").Last()], 5e-4);
        Assert.Equal(("auto", "published", 0.6), (auto.Text("limit"), published.Text("limit"), auto.Number("c")));
        Assert.Empty(auto.List("pairs")[2].List("warning_codes"));
        Assert.Contains("far_from_ml", published.List("warning_codes").Select(code => code.GetString()));
        Assert.Contains("(alpha 0.5, c auto)\nThe robust entries", Tool.Run("matrix", file).Out);
    }

    [Fact]
    public void The_difference_from_ML_is_in_each_format()
    {
        JsonElement json = Json(Careless, "--minus-ml", "--pairs-out", _folder["pairs.csv"]);
        JsonElement ml = Json(Careless, "--estimator", "ml");
        double[] gaps = [.. Below(json, "correlation").Zip(Below(ml, "correlation"), (a, b) => a - b)];
        AssertClose(gaps, json.List("pairs").Select(pair => pair.GetProperty("minus_ml").Number("estimate")), 1e-12);
        var pairs = Fixture.ParseCsv(File.ReadAllText(_folder["pairs.csv"]));
        AssertClose(gaps, pairs.Select(row => row.Number("minus_ml")), 1e-12);
        Assert.Contains(FormattableString.Invariant($"by {gaps.Average(Math.Abs):F3} on"), json.Text("comparison"));
        Assert.Contains(FormattableString.Invariant($"{gaps[0]:F4}"), Tool.Run("matrix", Careless, "--minus-ml").Out);
    }

    [Fact]
    public void The_default_continuity_correction_gives_lavaan_s_entries()
    {
        string file = Fixture.PathOf("Matrix/empty-cell.csv");
        Assert.Contains("--correct 0.5", Json(file, "--correct", "0").GetProperty("warnings").GetRawText());
        JsonElement json = Json(file);
        AssertClose(
            [0.022, -0.115, 0.025, -0.018],
            json.List("pairs")
                .Where(pair => pair.GetProperty("warning_codes").GetRawText().Contains("continuity_corrected"))
                .Select(pair => pair.Number("rho")),
            1e-3
        );
        Assert.StartsWith("The items are binary", json.Text("comparison"));
    }

    [Fact]
    public void Clean_data_draws_no_warning_and_csv_is_the_named_square()
    {
        Tool run = Tool.Run("matrix", Clean, "--columns", "x1,y2,y1", "--format", "csv");
        Assert.Equal((0, ""), (run.ExitCode, run.Error));
        Assert.StartsWith("variable,x1,y2,y1\nx1,1,", run.Out);
        AssertClose(Square(Json(Clean), "correlation")[0][1], Fixture.ParseCsv(run.Out)[2].Number("y2"), 1e-9);
        Assert.Empty(Json(Clean).List("warnings"));
    }

    [Fact]
    public void Each_group_has_its_own_matrix_and_the_file_s_row_numbers()
    {
        string[] lines = File.ReadAllLines(Careless);
        string both = _folder.Write(
                "both.csv",
                string.Join(
                    '\n',
                    lines.Select(
                        (line, i) =>
                            (
                                i == 0 ? "site,"
                                : i > 1000 ? "b,"
                                : "a,"
                            ) + line
                    )
                )
            ),
            second = _folder.Write("second.csv", string.Join('\n', [lines[0], .. lines[1001..]]));
        JsonElement group = Json(both, "--by", "site", "--screen", "0.001").List("groups")[1],
            alone = Json(second, "--screen", "0.001");
        Assert.Equal("b", group.Text("group"));
        AssertClose(Below(alone, "correlation"), Below(group, "correlation"), 0);
        AssertClose(alone.Numbers("screened_rows").Select(row => row + 1000), group.Numbers("screened_rows"), 0);
        Assert.StartsWith("group,variable,y1", Tool.Run("matrix", both, "--by", "site", "--format", "csv").Out);
    }

    [Fact]
    public void The_bootstrap_repeats_from_its_seed_and_writes_its_draws()
    {
        string[] args = [Clean, "--columns", "y1,y2,x1", "--resamples", "50"];
        JsonElement first = Json([.. args, "--draws-out", _folder["draws.csv"], "--pairs-out", _folder["pairs.csv"]]),
            bootstrap = first.List("pairs")[1].GetProperty("bootstrap");
        Assert.Equal(
            first.GetRawText(),
            Json([.. args, "--seed", first.GetProperty("seed").GetRawText(), "--threads", "1"]).GetRawText()
        );
        double mean = Fixture.ParseCsv(File.ReadAllText(_folder["draws.csv"])).Average(row => row.Number("y1~~x1"));
        var pair = Fixture.ParseCsv(File.ReadAllText(_folder["pairs.csv"]))[1];
        AssertClose(
            [mean - pair.Number("rho"), pair.Number("bootstrap_se")],
            [bootstrap.Number("bias"), bootstrap.Number("se")],
            1e-12
        );
    }

    [Fact]
    public void A_matrix_that_is_not_positive_definite_is_repaired_in_the_open()
    {
        // Each pair has its own rows, and no three variables can be correlated like this.
        string[] cells = ["1,1", "1,1", "1,1", "1,1", "2,2", "2,2", "2,2", "2,2", "1,2", "2,1"];
        string file = _folder.Write(
            "three.csv",
            "a,b,c,n\n"
                + string.Concat(cells.Select(cell => $"{cell},NA,9\nNA,{cell},9\n{cell[0]},NA,{'3' - cell[2]},9\n"))
        );
        JsonElement json = Json(file, "--freq", "n", "--ordinal", "a,b,c");
        double rho = Math.Sin(0.3 * Math.PI);
        AssertClose([rho, -rho, rho], Below(json, "correlation"), 1e-8);
        AssertClose([0.5, -0.5, 0.5], Below(json, "repaired"), 1e-6);
        AssertClose(
            [1 - (2 * rho), rho - 0.5],
            [json.Number("smallest_eigenvalue"), json.Number("largest_change")],
            1e-6
        );
        Tool text = Tool.Run("matrix", file, "--freq", "n", "--ordinal", "a,b,c");
        Assert.Contains("smallest eigenvalue is -0.618", text.Error);
        Assert.Contains("The nearest correlation matrix (largest change 0.3090)", text.Out);
    }

    [Fact]
    public void A_pair_without_an_estimate_is_null_and_fails_the_command_only_if_it_was_named()
    {
        string file = _folder.Write(
            "corner.csv",
            "a,b,c\n" + string.Concat(Enumerable.Repeat("1,1,1\n1,2,2\n2,2,1\n1,1,2\n2,2,2\n", 20))
        );
        Tool run = Tool.Run("matrix", file, "--format", "json", "--correct", "0");
        Assert.Equal(0, run.ExitCode);
        Assert.Equal(
            ["separation", "converged", "converged"],
            run.Json.List("pairs").Select(pair => pair.Text("status"))
        );
        Assert.Equal(JsonValueKind.Null, run.Json.List("correlation")[0][1].ValueKind);
        Assert.Contains("'a' with 'b': The 2 by 2 table has an empty cell", run.Error);
        Assert.Equal(1, Tool.Run("matrix", file, "--columns", "a,b", "--correct", "0").ExitCode);
    }

    [Fact]
    public void The_report_lists_screened_rows_last_and_its_largest_gap_heads_its_table()
    {
        Assert.Equal(0, Tool.Run("matrix", Careless, "--screen", "0.01", "--report", _folder["page.html"]).ExitCode);
        string[] parts = System.Net.WebUtility.HtmlDecode(File.ReadAllText(_folder["page.html"])).Split("<h3>");
        Assert.DoesNotMatch(@"(\d+, ){3}", parts[0].Split("<figure")[0].Split("</style>")[1]);
        Assert.Matches(@"^The rows that were left out</h3>\s*<p>Screening .*(\d+, ){9}", parts[^1]);
        var named = System.Text.RegularExpressions.Regex.Match(parts[0], @"most for '(\w+)' with '(\w+)'").Groups;
        Assert.Matches($"^[^\n]*\n[^\n]*\n<tr><td[^>]*>{named[1]}</td><td[^>]*>{named[2]}</td>", parts[1]);
    }

    [Fact]
    public void The_report_has_its_four_parts_and_keeps_names_as_text()
    {
        string file = _folder.Write("names.csv", "<b>&" + File.ReadAllText(Careless));
        Assert.Equal(0, Tool.Run("matrix", file, "--report", _folder["page.html"]).ExitCode);
        string page = File.ReadAllText(_folder["page.html"]);
        AssertEach(
            [
                "Robust correlations",
                "Robust minus ML",
                "The worst-fitting cells",
                "y4 = 7",
                "The least plausible rows",
                "&lt;b&gt;&amp;y1</text>",
            ],
            part => Assert.Contains(part, page)
        );
        Assert.DoesNotContain("<b>", page);
    }

    [Theory]
    [InlineData("--estimator wls", "robust, ml or two-step")]
    [InlineData("--estimator ml --c 1", "tune the robust estimator")]
    [InlineData("--alpha 3", "from 0 to 2")]
    [InlineData("--estimator ml --c auto", "robust estimator")]
    [InlineData("--estimator ml --minus-ml", "robust estimator")]
    [InlineData("--c usual", "auto or a number")]
    [InlineData("--correct 1", "below 1")]
    [InlineData("--screen-by repeats", "Add --screen 0.001")]
    [InlineData("--minus-ml --format csv", "add --pairs-out")]
    [InlineData("--c 0", "at least 0.01")]
    [InlineData("--screen 5", "between 0 and 1")]
    [InlineData("--seed 1", "Add --resamples")]
    [InlineData("--draws-out draws.csv", "Add --resamples")]
    [InlineData("--covariance --format csv", "Use --format json")]
    [InlineData("--confidence 0.9 --format csv", "add --pairs-out")]
    [InlineData("--transform log", "'x1' is -0.121867 in row 1")]
    public void An_option_that_cannot_be_applied_is_refused(string options, string advice)
    {
        Tool run = Tool.Run(["matrix", Clean, .. options.Split(' ')]);
        Assert.Equal((2, ""), (run.ExitCode, run.Out));
        Assert.Contains(advice, run.Error);
    }

    [Theory]
    [InlineData("--columns y1,y2 --alpha 0.2", "--alpha changes nothing")]
    [InlineData("--columns y1,y2 --transform log", "--transform changes nothing")]
    [InlineData("--columns y1,x1 --c 2", "--c changes nothing")]
    [InlineData("--columns y1,x1 --resamples 20", "do not reach the ends")]
    [InlineData("--columns y1,x1 --estimator ml --screen 0.001", "Screen with")]
    [InlineData("--columns y1,y2,y3 --by y4 --c 0.6", " groups have '")]
    public void What_falls_short_of_an_option_s_purpose_is_warned_of(string options, string warning) =>
        Assert.Contains(warning, Tool.Run(["matrix", Clean, .. options.Split(' ')]).Error.Replace("\n  ", " "));

    public void Dispose() => _folder.Dispose();

    private static JsonElement Json(params string[] args) => Tool.Run(["matrix", .. args, "--format", "json"]).Json;

    private static double[][] Square(JsonElement json, string name) =>
        [.. json.List(name).Select(row => row.EnumerateArray().Select(entry => entry.GetDouble()).ToArray())];

    private static IEnumerable<double> Below(JsonElement json, string name) =>
        Square(json, name).SelectMany((row, i) => row.Skip(i + 1));
}
