using Polyserial.Data.Variables;

namespace Polyserial.Data.Tests;

public class WholeColumnTests
{
    private const string Survey = """
        id,a,p,q,site,w,school
        1,1.5,1,no,south,1,s1
        2,NA,2,yes,north,2,s2
        3,3.5,3,no,south,NA,s2
        4,4.5,NA,yes,north,0,s3
        5,5.5,3,yes,north,3,s1
        6,6.5,1,no,south,3,s3
        """;

    [Fact]
    public void Columns_keep_their_missing_values_and_the_order_of_the_file()
    {
        ColumnGroup all = Load.Columns(Survey, "--by site").Groups.Last();
        Assert.Equal(["a", "p", "q", "w"], all.Variables.Select(variable => variable.Name).Take(4));
        ColumnGroup whole = Assert.Single(Load.Columns(Survey, "--columns p,a").Groups);
        Assert.Equal([0, 1, 2, -1, 2, 0], Assert.IsType<OrdinalVariable>(whole.Variables[0]).Codes);
        double[] a = Assert.IsType<ContinuousVariable>(whole.Variables[1]).Values;
        Assert.Equal([1.5, -1, 3.5, 4.5, 5.5, 6.5], a.Select(value => double.IsNaN(value) ? -1 : value));
    }

    [Theory]
    [InlineData(14, "0|1.5 to 14.5")]
    [InlineData(20, "0|1.5 to 10.5|11.5 to 20.5")]
    public void A_few_rows_beside_a_crowded_end_are_one_level(int others, string levels)
    {
        IEnumerable<string> rows = Enumerable.Range(1, 100).Select(i => $"{(i <= others ? $"{i}.5" : "0")},{i % 3}\n");
        Variable cut = Load.Columns("a,b\n" + string.Concat(rows)).Variables[0];
        Assert.Equal(levels.Split('|'), Assert.IsType<OrdinalVariable>(cut).Levels);
    }

    [Theory]
    [InlineData("--cluster")]
    [InlineData("--sampling-weights")]
    public void Weights_or_clusters_without_any_value_are_refused(string option) =>
        Assert.Contains("'k' has no values", Load.Error("x,y,k\n0.5,1,\n1.5,2,NA\n", $"{Load.XY} {option} k"));

    [Fact]
    public void A_group_has_its_own_rows_weights_and_clusters_and_the_levels_of_all()
    {
        LoadedColumns input = Load.Columns(Survey, "--columns a,p --by site --sampling-weights w --cluster school");
        ColumnGroup[] groups = [.. input.Groups];
        Assert.Equal(["north", "south"], groups.Select(group => group.Group));
        Assert.Equal([2, 5], groups[0].Rows);
        Assert.Equal([2.0, 3], groups[0].SamplingWeights);
        Assert.Equal([1, 0], groups[0].Clusters);
        Assert.Equal([0, 1], groups.Select(group => group.Dropped));
        var p = (OrdinalVariable)groups[0].Variables[1];
        Assert.Equal(["1", "2", "3"], p.Levels);
        Assert.Equal([1, 2], p.Codes);
        Assert.Equal(["zero_weights", "absent_level", "sparse_level"], groups[0].Warnings.Select(own => own.Code));
    }

    [Fact]
    public void A_kind_that_is_named_overrides_the_inferred_one()
    {
        IReadOnlyList<Variable> variables = Load.Columns(Survey, "--continuous p --ordinal a").Variables;
        Assert.IsType<OrdinalVariable>(variables[0]);
        Assert.IsType<ContinuousVariable>(variables[1]);
        Assert.Equal("q", variables[2].Name);
    }

    [Theory]
    [InlineData("--columns a", "needs two")]
    [InlineData("--columns a,p --ordinal q", "--columns does not")]
    [InlineData("--ordinal p --continuous p", "both --continuous and --ordinal")]
    [InlineData("--columns a,p --by p", "both --columns and --by")]
    [InlineData("--continuous q", "give this column to --ordinal")]
    public void Options_that_contradict_each_other_are_refused(string args, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Load.Columns(Survey, args)).Worded());
}
