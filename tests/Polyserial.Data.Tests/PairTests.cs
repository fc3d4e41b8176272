using Polyserial.Data.Variables;

namespace Polyserial.Data.Tests;

public class PairTests
{
    private const string Survey = """
        a,b,p,q,site,w,school
        1.5,10.5,1,no,South,1,s1
        2.5,NA,2,yes,north,2,s2
        3.5,30.5,3,no,south,NA,s2
        4.5,40.5,1,yes,north,0.5,
        5.5,50.5,2,yes,,3,S1
        """;

    [Fact]
    public void Pairs_come_by_x_then_y_then_group()
    {
        LoadedInput input = Load.Text(Survey, "--x b,a --y q --y p --by site");
        Assert.Equal(
            ["b q north", "b q South", "b p north", "b p South", "a q north", "a q South", "a p north", "a p South"],
            input.Pairs.Select(pair => $"{pair.XName} {pair.YName} {pair.Group}")
        );
        Assert.Equal([1, 0, 1, 0, 0, 0, 0, 0], input.Pairs.Select(pair => pair.Dropped));
        Assert.Equal(["1", "3"], input.Pairs.Last().Levels);
        Assert.Equal((8, true, "standard input"), (input.PairCount, input.Named, input.SourceName));
        Assert.Contains("1 row with no value for 'site'", Assert.Single(input.CodedWarnings).Worded());
    }

    [Fact]
    public void Complete_columns_are_shared_between_pairs()
    {
        Pair[] pairs = [.. Load.Text(Survey, "--x a --y p,q").Pairs];
        Assert.Same(pairs[0].X, pairs[1].X);
        Assert.Same(pairs[0].Rows, pairs[1].Rows);
    }

    [Fact]
    public void Weights_and_clusters_follow_the_complete_rows()
    {
        Pair pair = Load.Pair(Survey, "--x b --y p --sampling-weights w --cluster school");
        Assert.Equal([1, 5], pair.Rows);
        Assert.Equal([1.0, 3], pair.SamplingWeights);
        Assert.Equal([0, 1], pair.Clusters);
        Assert.Null(pair.Frequencies);
        Assert.Equal(3, pair.Dropped);
    }

    [Fact]
    public void Cluster_names_that_are_nearly_equal_as_numbers_stay_apart() =>
        Assert.Equal(
            [0, 1, 2, 3, 4, 4],
            Load.Pair(
                "x,y,c\n1,1,1.1\n2,2,1.10\n3,1,90071992547409921\n4,2,90071992547409922\n5,1,7\n6,2,7.0\n",
                $"{Load.XY} --cluster c"
            ).Clusters
        );

    [Fact]
    public void A_pair_without_complete_rows_is_still_returned()
    {
        Pair pair = Load.Pair("x,y\n1.5,NA\nNA,1\n");
        Assert.Equal((0, 0, 2), (pair.X.Length, pair.Levels.Length, pair.Dropped));
    }

    [Theory]
    [InlineData("--x a --y p --freq w", "'0.5' in row 4")]
    [InlineData("--x a --y p --freq w --sampling-weights w", "cannot be combined")]
    [InlineData("--x a --y p --freq q", "not a number")]
    [InlineData("--x a --y a", "both --x and --y")]
    [InlineData("--x a,A --y p", "twice")]
    [InlineData("--x a --y p --by p", "both --y and --by")]
    [InlineData("--x a --y p --by sight", "The columns are 'site'")]
    public void Columns_that_cannot_play_their_part_are_refused(string args, string message) =>
        Assert.Contains(message, Load.Error(Survey, args));

    [Theory]
    [InlineData("-1", "negative")]
    [InlineData("Inf", "infinite")]
    public void Bad_weights_are_refused(string weight, string message) =>
        Assert.Contains(message, Load.Error($"x,y,w\n1.5,1,1\n2.5,2,{weight}\n", $"{Load.XY} --sampling-weights w"));

    [Theory]
    [InlineData("Age,~years", 1)]
    [InlineData(@"age\,~years", 1)]
    [InlineData("bmi", 2)]
    [InlineData("BMI", 3)]
    [InlineData("z#5", 5)]
    [InlineData("pulse_rate", 6)]
    public void Any_column_can_be_named(string name, double value) =>
        Assert.Equal(
            [value],
            Load.Pair("\"Age, years\",bmi,BMI,z,z,Pulse rate,y\n1,2,3,4,5,6,1\n", $"--x {name} --y y").X
        );

    [Theory]
    [InlineData("q1", 1)]
    [InlineData("Q10", 2)]
    [InlineData("G2[SQ1]", 3)]
    [InlineData("price", 4)]
    [InlineData("Speed", 5)]
    [InlineData("#5", 5)]
    public void A_long_name_matches_by_its_code_item_or_position(string name, double value) =>
        Assert.Equal(
            [value],
            Load.Pair(
                "Q1. How old?,Q10: How tall?,G2[SQ1]. Rate [Fun],Rate - Price,Rate [Speed],y\n1,2,3,4,5,1\n",
                $"--x {name} --y y"
            ).X
        );

    [Fact]
    public void A_mistyped_code_is_offered_its_column()
    {
        string header = string.Concat(Enumerable.Range(0, 20).Select(i => $"c{i},")) + "Age. " + new string('w', 300);
        string table = header + "\n" + string.Join(',', Enumerable.Repeat("1", 21));
        Assert.EndsWith(": --x Age", Load.Error(table, "--x Aeg --y c1"));
    }

    [Fact]
    public void A_few_fractions_are_continuous() =>
        Assert.Equal(
            "x",
            Load.Pair(
                "x,y\n" + string.Concat(Enumerable.Range(0, 30).Select(i => $"{i % 4 * 0.25},{i % 3}\n")),
                ""
            ).XName
        );

    [Fact]
    public void An_ambiguous_name_is_refused() => Assert.Contains("'x#1', 'x#2'", Load.Error("x,x,y\n1,2,1\n"));

    [Fact]
    public void Kinds_are_inferred_and_identifiers_left_out()
    {
        const string Header = ",user_id,seq,score,rating,case,mood,one,blank,typo\n";
        string text =
            Header
            + string.Concat(
                Enumerable
                    .Range(0, 30)
                    .Select(i =>
                        $"{i * 3},{i * 7},{i},{i * i}.5,{i % 5},{i % 2},{"pqr"[i % 3]},1,,"
                        + (i == 4 ? "oops\n" : $"{i}.25\n")
                    )
            );
        LoadedInput input = Load.Text(text, "");
        Assert.Equal(
            "Identifier Identifier Identifier Continuous Ordinal Ordinal Text Constant Empty Unreadable",
            string.Join(' ', input.Columns.Select(column => column.Kind))
        );
        Assert.Equal(["score rating", "score case"], input.Pairs.Select(pair => $"{pair.XName} {pair.YName}"));
        Assert.Contains("'oops' in row 5", Assert.Single(input.CodedWarnings).Worded());
        Assert.False(input.Named);
        Assert.Equal(3, Load.Text(text, "--x score --levels p,q,r").PairCount);
        Assert.Equal("score", Load.Pair(text, "--y rating").XName);
    }

    [Fact]
    public void The_index_that_pandas_leaves_in_an_arrow_table_is_no_variable()
    {
        IEnumerable<string> rows = Enumerable.Range(0, 30).Select(i => $"{i}.5,{i % 3},{i * i}\n");
        LoadedInput input = Load.Text("x,y,__index_level_0__\n" + string.Concat(rows), "");
        Assert.Equal(ColumnKind.Identifier, input.Columns[^1].Kind);
    }

    [Fact]
    public void A_table_with_nothing_to_pair_says_what_it_holds() =>
        Assert.Contains("No column looks ordinal: 'a' is continuous", Load.Error("a,b\n1.5,2.5\n3.5,4.5\n", ""));
}
