using System.Text.Json;

namespace Polyserial.Cli.Tests;

public sealed class ModelStatisticsCommandTests
{
    private static readonly List<Dictionary<string, string>> Rows = Fixture.Table("Matrix/binary-covariate.csv");

    /// <summary>The dummy is in words, and nobody at the second site gives y2 a 1.</summary>
    private static string Table =>
        "y1,y2,x,treated,site,arm\n"
        + string.Concat(
            Rows.Select((row, i) =>
                $"{row["y1"]},{(i % 2 == 1 && row["y2"] == "1" ? "2" : row["y2"])},{row["x"]},"
                + $"{(row["treated"] == "1" ? "yes" : "no")},{(i % 2 == 1 ? "south" : "north")},{"abc"[i % 3]}\n"
            )
        );

    [Fact]
    public void Two_labels_are_a_dummy_that_the_items_are_regressed_on()
    {
        JsonElement json = Run("--columns y1,y2,x,treated --covariates x,treated --statistics --format json").Json;
        Assert.Equal("covariate", json.List("variables")[3].Text("kind"));
        JsonElement[] statistics = json.GetProperty("model_statistics").List("statistics");

        // lavaan's slope.
        AssertClose(0.841, statistics.Single(own => own.Text("name") == "y1~treated").Number("estimate"), 6e-4);
        Assert.Equal(statistics.Length, json.GetProperty("model_statistics").List("covariance").Length);
    }

    [Fact]
    public void Groups_share_their_levels_and_a_lacking_one_can_be_merged()
    {
        const string Groups = "--columns y1,y2 --by site --format json";
        AssertEach(Run(Groups).Json.List("groups"), group =>
            Assert.Equal(["0", "1", "2", "3"], group.List("variables")[1].List("levels").Select(own => own.GetString()))
        );

        Tool refused = Run($"{Groups} --statistics");
        Assert.Contains("group 'south' has no '1' on 'y2'", refused.Error);
        string fix = refused.Error[refused.Error.LastIndexOf("--merge-levels", StringComparison.Ordinal)..].Trim();
        AssertEach(Run($"{Groups} --statistics {fix}").Json.List("groups"), group =>
            Assert.Equal(3, group.GetProperty("model_statistics").List("levels")[1].GetArrayLength())
        );
    }

    [Fact]
    public void A_long_file_s_imputations_are_pooled_without_its_original_data()
    {
        // Those with a high x lack y1 in set 0, and the other sets give them different values.
        string Y1(int set, int i) =>
            Rows[i].Number("x") < 0.3 ? Rows[i]["y1"]
            : set == 0 ? ""
            : Rows[(i + set) % Rows.Count]["y1"];
        string File(params int[] sets) =>
            "imp,number,y1,x\n"
            + string.Concat(
                from set in sets
                from i in Enumerable.Range(0, Rows.Count)
                select $"{set},{i + 1},{Y1(set, i)},{Rows[i]["x"]}\n"
            );
        Tool Fit(string options, params int[] sets) =>
            Tool.Pipe(File(sets), ["matrix", "-", "--format", "json", .. options.Split(' ')]);
        static double Rho(Tool run) => run.Json.List("pairs").Single().Number("rho");

        Tool refused = Fit("--columns y1,x --statistics", 0);
        Assert.Matches(
            "differ from the others on 'x'.*--imputation.*--missing pairwise",
            refused.Error.ReplaceLineEndings(" ")
        );
        Assert.Equal(0, Fit("--columns y1,x --statistics --missing pairwise", 0).ExitCode);

        Tool pooled = Fit("--imputation imp --statistics", 0, 1, 2);
        Assert.Contains("original_data_left_out", pooled.Json.ToString());
        Assert.Equal(2, pooled.Json.Number("imputations"));
        Assert.Equal(Rows.Count, pooled.Json.GetProperty("model_statistics").Number("n"));
        AssertClose((Rho(Fit("--columns y1,x", 1)) + Rho(Fit("--columns y1,x", 2))) / 2, Rho(pooled), 1e-7);
    }

    [Theory]
    [InlineData("--missing pairwise", "only to --statistics")]
    [InlineData("--imputation y1", "numbers the imputed data sets")]
    [InlineData("--imputation site --by site", "a column of its own")]
    [InlineData("--imputation site --report never.html", "--report judges rows")]
    [InlineData("--covariates arm", "more than two labels")]
    [InlineData("--covariates x --ordinal x", "both --ordinal and --covariates")]
    [InlineData("--statistics", "--format json")]
    public void What_cannot_be_done_is_refused(string options, string expected)
    {
        Tool run = Run(options);
        Assert.Equal(2, run.ExitCode);
        Assert.Contains(expected, run.Error);
    }

    private static Tool Run(string options) => Tool.Pipe(Table, ["matrix", "-", .. options.Split(' ')]);
}
