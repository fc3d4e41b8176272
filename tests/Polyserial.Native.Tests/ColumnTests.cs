using System.Text.Json.Nodes;

namespace Polyserial.Native.Tests;

/// <summary>The hosts' columns are read by the rules for a file's.</summary>
public sealed class ColumnTests
{
    private static readonly string[] Agreement = ["Strongly disagree", "Disagree", "Agree", "Strongly agree"];
    private static readonly double[] X = Survey.Columns["x"];
    private static readonly double[] Y = Survey.Columns["y"];
    private static readonly double[] U = Survey.Columns["u"];
    private static readonly string[] Words = Array.ConvertAll(Y, level => Agreement[(int)level - 1]);
    private static readonly double[] Binary = Array.ConvertAll(Y, level => level > 2 ? 2.0 : 1);
    private static readonly double[] WithCode = [.. Y.Select((level, row) => row % 10 == 0 ? 5 : level)];

    [Fact]
    public void Text_and_an_unordered_factor_are_ordered_by_their_meaning()
    {
        AssertEach([Words, Factor(Words, ordered: 0)], (object y) =>
        {
            JsonNode fit = Fit(y);
            Assert.Equal((double)Fit(Y)["rho"], (double)fit["rho"], 12);
            Assert.Equal(Agreement, Texts(fit["levels"]));
            Assert.Equal("labels", (string)fit["order"]);
            Assert.Equal(Codes(Fit(Y)), Codes(fit));
        });
    }

    [Fact]
    public void An_unordered_factor_that_was_arranged_keeps_its_order()
    {
        static Values Arranged(params string[] labels) =>
            new() { ["values"] = Y, ["labels"] = labels, ["ordered"] = 0 };

        JsonNode reversed = Fit(Arranged([.. Agreement.Reverse()]));
        Assert.Equal(Agreement.Reverse(), Texts(reversed["levels"]));
        Assert.Equal(Codes(Fit(Y)), Codes(Fit(Arranged(Agreement))));
        Assert.Equal((double)Fit(Y)["rho"], (double)Fit(Arranged("nie", "selten", "oft", "immer"))["rho"], 12);
    }

    [Fact]
    public void An_ordered_factor_in_alphabetical_order_gives_way_to_its_meaning()
    {
        JsonNode fit = Fit(Factor(Words, ordered: 1));
        Assert.Equal((double)Fit(Y)["rho"], (double)fit["rho"], 12);
        Assert.Equal("factor_order_not_used", Codes(fit)[0]);
        Assert.EndsWith($"list(\"y\" = c(\"{string.Join("\", \"", Agreement.Order())}\"))", Texts(fit["warnings"])[0]);
    }

    [Theory]
    [InlineData("a|A|N/A|1.0", "possible_missing_code")]
    [InlineData("Strongly agree|Agree|Disagree|Strongly disagree", "")]
    [InlineData("2|10|1|3", "order_against_meaning")]
    [InlineData("1|2|3|99", "possible_missing_code")]
    [InlineData("Low|Medium|High|Don't know", "possible_missing_code")]
    [InlineData("1 day|2 days|3 days|99 days", "")]
    public void Declared_levels_keep_their_names_and_order(string levels, string code)
    {
        JsonNode fit = Fit(new Values { ["values"] = Y, ["labels"] = levels.Split('|') }, "keep", "all");
        Assert.Equal(levels.Split('|'), Texts(fit["levels"]));
        Assert.Equal(code, string.Concat(Codes(fit).Except(Codes(Fit(Y)))));
    }

    [Theory]
    [InlineData("no|yes", "labels", "")]
    [InlineData("female|male", "alphabet", "alphabetical_order")]
    [InlineData("male|female", "declared", "")]
    [InlineData("yes|no", "declared", "")]
    public void A_factor_of_two_levels_keeps_its_order(string levels, string order, string code)
    {
        JsonNode fit = Fit(new Values { ["values"] = Binary, ["labels"] = levels.Split('|'), ["ordered"] = 0 });
        Assert.Equal(levels.Split('|'), Texts(fit["levels"]));
        Assert.Equal((order, code), ((string)fit["order"], string.Concat(Codes(fit).Except(Codes(Fit(Binary))))));
    }

    [Theory]
    [InlineData(5.0)]
    [InlineData("don't know")]
    public void A_labelled_non_answer_is_set_aside_and_can_be_kept(object code)
    {
        var y = new Values
        {
            ["values"] = WithCode,
            ["labels"] = (string[])[.. Agreement, "Don't know"],
            ["codes"] = (double[])[1, 2, 3, 4, 5],
        };
        Assert.Matches("'Don't know'.*: keep = list\\(\"y\" = 5\\)$", Texts(Fit(y)["warnings"])[0]);
        Assert.Equal(5, Texts(Fit(y, "keep", new Values { ["y"] = code })["levels"]).Length);
        JsonNode fit = Fit(y);
        Assert.Equal(Agreement, Texts(fit["levels"]));
        Assert.Equal((24, "codes"), ((double)fit["n_dropped"], (string)fit["order"]));
    }

    [Fact]
    public void Plain_numbers_and_a_repeated_factor_give_what_the_rules_give()
    {
        var random = new Random(3);
        for (int trial = 0; trial < 60; trial++)
        {
            double[] codes = [.. Enumerable.Range(1, 4).Select(level => level + (random.Next(8) == 0 ? 4.0 : 0))];
            int rare = random.Next(2, 12);
            double[] y = [.. Y.Select((level, row) => row < rare ? 5 : codes[(int)level - 1])];
            double[] x = [.. X.Select((value, row) => row < trial % 4 ? (trial % 3 == 0 ? 999 : double.NaN) : value)];
            object[] forms = [y, new Values { ["values"] = y, ["labels"] = "a b c d e".Split(' ') }];
            AssertEach(forms, form =>
            {
                // Any code makes the rules read the columns, and NA changes nothing else.
                Values call = new() { ["x"] = x, ["y"] = form };
                string byTheRules = Call.Run("fit", call.With("na", "NA")).ToJsonString();
                Assert.Equal(byTheRules, Call.Run("fit", call).ToJsonString());
            });
        }
    }

    [Fact]
    public void Scores_follow_a_factor_whose_levels_are_not_all_used()
    {
        var y = new Values { ["values"] = Y.Select(level => level + 1).ToArray(), ["labels"] = "a b c d e".Split(' ') };
        Assert.Equal(
            (double)Fit(Y, "scores", (double[])[1, 2, 3, 10])["point_polyserial"],
            (double)Fit(y, "scores", (double[])[-50, 1, 2, 3, 10])["point_polyserial"],
            12
        );
    }

    [Fact]
    public void A_matrix_names_what_it_leaves_out()
    {
        JsonNode matrix = Call.Run("matrix", Table(
            ("id", X.Select((_, row) => 7.0 * row).ToArray()),
            ("x", X),
            ("y", Words),
            ("town", U.Select(level => $"{"pqr"[(int)level - 1]}ton").ToArray()),
            ("visit", new Values { ["unusable"] = "dates" })
        ));
        Assert.Equal(["x", "y"], Texts(matrix["names"]));
        Assert.Equal([null, "labels"], Texts(matrix["orders"]));
        Assert.Equal(["id", "town", "visit"], Texts(matrix["left_out"]["name"]));
        Assert.EndsWith("levels = c(\"pton\", \"qton\", \"rton\")", Texts(matrix["left_out"]["advice"])[1]);
    }

    [Theory]
    [InlineData("freq", "count")]
    [InlineData("sampling_weights", "weight")]
    [InlineData("cluster", "school")]
    public void A_name_does_what_the_vector_does(string option, string column)
    {
        double[] values = Survey.Columns[column];
        JsonNode named = Call.Run("matrix", Table(("x", X), ("w", values), ("y", Y)).With(option, "w"));
        JsonNode given = Call.Run("matrix", Table(("x", X), ("y", Y)).With(option, values));
        Assert.Equal((double)given["se"][1], (double)named["se"][1], 12);
        Assert.NotEqual((double)Call.Run("matrix", Table(("x", X), ("y", Y)))["se"][1], (double)named["se"][1], 6);
    }

    [Fact]
    public void Groups_share_their_levels_and_count_rows_in_the_whole_table()
    {
        string[] sites = [.. Y.Select((level, row) => row % 2 == 0 && level < 4 ? "south" : "north")];
        Values call = Table(("x", X), ("y", Words), ("u", U), ("site", sites)).With("by", "site").With("row_misfit", 1);
        JsonNode all = Call.Run("matrix", call);
        JsonNode south = all["groups"][1];
        Assert.Equal("south", (string)south["group"]);
        Assert.Equal(Agreement, Texts(south["levels"][1]));
        Assert.Contains("absent_level", Codes(south).Intersect(Codes(all)));
        Assert.DoesNotContain("absent_level", Codes(all["groups"][0]));
        int[] rows = [.. Enumerable.Range(0, sites.Length).Where(row => sites[row] == "south")];
        Assert.Equal(rows, south["group_rows"].AsArray().Select(row => (int)(double)row));
        Assert.Equal(rows.Length, south["rows"]["misfit"].AsArray().Count(misfit => misfit is not null));
        Assert.Equal(south.ToJsonString(), Call.Run("matrix", call.With("group", "south")).ToJsonString());
    }

    [Fact]
    public void A_batch_reads_text_and_gives_each_set_its_own_codes()
    {
        string[] coded = [.. Y.Select((level, row) => row % 10 == 0 ? "99" : $"{level}")];
        object[] ys = [Y, Words, coded];
        JsonNode table = Call.Run("many", new Values { ["xs"] = X, ["ys"] = ys })["table"];
        Assert.Equal((double)table["rho"][0], (double)table["rho"][1], 12);
        Assert.Equal(["", "", "missing_set_aside"], Texts(table["warning_codes"]));
    }

    [Fact]
    public void Codes_are_set_aside_whether_or_not_a_fit_is_diagnosed_but_never_in_a_batch_of_numbers()
    {
        double[] coded = Array.ConvertAll(WithCode, level => level == 5 ? 99 : level);
        AssertEach([0, 1], diagnose =>
        {
            Assert.Equal(216, (double)Fit(coded, "diagnose", diagnose)["n"]);
            Values batch = new() { ["xs"] = new[] { X }, ["ys"] = coded, ["diagnose"] = diagnose };
            Assert.Equal(240, (double)Call.Run("many", batch)["table"]["n"][0]);
        });
    }

    [Fact]
    public void Faulty_numbers_fail_only_their_own_set_of_a_diagnosed_batch()
    {
        double[][] xs = [X, [double.PositiveInfinity, .. X[1..]]];
        JsonNode table = Call.Run("many", new Values { ["xs"] = xs, ["ys"] = Y, ["diagnose"] = 1 })["table"];
        Assert.Equal(["converged", "invalid_data"], Texts(table["status"]));
    }

    private static JsonNode Fit(object y, string option = "na", object value = null) =>
        Call.Run("fit", Survey.Pair.With("y", y).With(option, value));

    private static Values Factor(string[] words, int ordered)
    {
        string[] labels = [.. words.Distinct().Order()];
        int[] values = Array.ConvertAll(words, word => Array.IndexOf(labels, word) + 1);
        return new() { ["values"] = values, ["labels"] = labels, ["ordered"] = ordered };
    }

    private static Values Table(params (string Name, object Cells)[] columns) =>
        new()
        {
            ["data"] = Array.ConvertAll(columns, column => column.Cells),
            ["names"] = Array.ConvertAll(columns, column => column.Name),
        };

    private static string[] Texts(JsonNode texts) => [.. texts.AsArray().Select(text => (string)text)];

    private static string[] Codes(JsonNode result) => Texts(result["warning_codes"]);
}
