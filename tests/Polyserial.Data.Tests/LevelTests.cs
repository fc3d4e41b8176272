using Polyserial.Data.Variables;

namespace Polyserial.Data.Tests;

public class LevelTests
{
    [Theory]
    [InlineData("10|2|-1|2.0|NaN", "-1|2|10")]
    [InlineData("10 - always|2|1 = never", "1 = never|2|10 - always")]
    [InlineData("25-34|65+|5-24", "5-24|25-34|65+")]
    [InlineData("2 = each week|1 = each day|3 = each year", "1 = each day|2 = each week|3 = each year")]
    [InlineData("65+|under 65", "under 65|65+")]
    [InlineData("2 - each week|1 - each day|3 - each year", "1 - each day|2 - each week|3 - each year")]
    [InlineData("yes|no", "no|yes")]
    [InlineData("High|low| HIGH |High", "low|High")]
    [InlineData("TRUE|FALSE", "FALSE|TRUE")]
    [InlineData("agree|disagree", "disagree|agree")]
    [InlineData("Any|None", "None|Any")]
    [InlineData("pear|apple", "apple|pear")]
    [InlineData("caf\u00e9|cafe\u0301|caf\u00e9|th\u00e9", "caf\u00e9|th\u00e9")]
    public void Levels_have_one_order_whatever_the_order_of_rows(string cells, string levels)
    {
        Assert.Equal(levels.Split('|'), Load.Pair(Load.WithY(cells.Split('|'))).Levels);
        Assert.Equal(levels.Split('|'), Load.Pair(Load.WithY(Enumerable.Reverse(cells.Split('|')))).Levels);
    }

    [Theory]
    [InlineData("red|green|blue", "--levels blue,green,red")]
    [InlineData("Very much|2|3|Not at all", "--levels \"Not at all,2,3,Very much\"")]
    [InlineData("Never|Often|Sometimes|Other", "--levels Never,Sometimes,Often --na y=Other")]
    [InlineData("Cat (2)|Dog (1)|Ant (3)", "--levels \"Dog (1),Cat (2),Ant (3)\"")]
    [InlineData("a, b|c|$d", @"--levels '$d,a\, b,c'")]
    public void Labels_with_no_clear_order_are_refused_with_a_line_to_paste(string cells, string options) =>
        Assert.EndsWith(": " + options, Load.Error(Load.WithY(cells.Split('|'))));

    [Fact]
    public void A_declared_level_that_is_absent_keeps_its_position()
    {
        Pair pair = Load.Pair(
            Load.WithY("yes, often", "NONE", "yes, often"),
            Load.XY + @" --levels None,Some,Yes\,~often"
        );
        Assert.Equal(["None", "Yes, often"], pair.Levels);
        Assert.Equal([1, 0, 1], pair.Y);
        Assert.Equal([0, 2], pair.LevelPositions);
        Assert.Equal(3, pair.ColumnLevelCount);
        Assert.Contains(pair.CodedWarnings, warning => warning.Worded().Contains("Dropped level 'Some'"));
    }

    [Fact]
    public void Each_column_takes_the_list_that_fits_it()
    {
        LoadedInput input = Load.Text(
            "x,a,b,c,d\n1.5,lo,s,1,lo\n2.5,mid,m,2,other\n3.5,hi,l,3,lo\n",
            "--x x --y a,b,c,d --levels lo,mid,hi --levels s,m,l"
        );
        Assert.Equal(["lo mid hi", "s m l", "1 2 3", "lo other"], input.Pairs.Select(p => string.Join(' ', p.Levels)));
        Assert.Contains(input.Pairs.Last().CodedWarnings, warning =>
            warning.Worded().Contains("--levels is not applied")
        );
    }

    [Fact]
    public void Neighbours_merge()
    {
        Pair pair = Load.Pair(Load.WithY("1", "2", "3", "4", "5"), $"{Load.XY} --merge-levels 2,1 --merge-levels 4,5");
        Assert.Equal(["1+2", "3", "4+5"], pair.Levels);
        Assert.Equal([0, 0, 1, 2, 2], pair.Y);
        Assert.Equal(3, pair.ColumnLevelCount);
    }

    [Theory]
    [InlineData("--levels 1,2", "lacks '3' of column 'y', as in row 3")]
    [InlineData("--levels a,b,c", "applies to no y column")]
    [InlineData("--levels 1,2,3,1.0", "twice")]
    [InlineData("--levels 1,2,3,NA", "missing value")]
    [InlineData("--merge-levels 1,3", "not neighbours")]
    [InlineData("--merge-levels 3,4", "no y column has")]
    public void A_list_that_cannot_apply_is_refused(string args, string message) =>
        Assert.Contains(message, Load.Error(Load.WithY("1", "2", "3"), $"{Load.XY} {args}"));

    [Fact]
    public void Rows_of_weight_0_stand_for_nothing_and_dropped_rows_count_their_frequencies()
    {
        const string Table = "x,y,n\n1.5,1,5\n2.5,2,0\n3.5,3,7\nNA,3,40\n";
        Pair counted = Load.Pair(Table, $"{Load.XY} --freq n"),
            weighted = Load.Pair(Table, $"{Load.XY} --sampling-weights n");
        Assert.Equal(["1", "3"], counted.Levels);
        Assert.Equal((40, 1), (counted.Dropped, weighted.Dropped));
        Assert.Contains(weighted.CodedWarnings, warning =>
            warning.Worded().Contains("1 row with a sampling weight of 0")
        );
    }

    [Fact]
    public void Sparse_levels_are_counted_by_frequency() =>
        Assert.Contains(
            "level '2' of",
            Assert.Single(Load.Pair("x,y,n\n1.5,1,5\n2.5,2,4\n", $"{Load.XY} --freq n").CodedWarnings).Worded()
        );

    [Fact]
    public void A_binary_column_is_never_told_to_merge_its_levels()
    {
        Assert.DoesNotContain("merge", Assert.Single(Load.Pair(Load.WithY("1", "2")).CodedWarnings).Worded());
        Assert.Contains("merge", Assert.Single(Load.Pair(Load.WithY("1", "2", "3")).CodedWarnings).Worded());
    }

    [Fact]
    public void Swapped_columns_get_a_hint_and_levels_have_a_limit()
    {
        static string Swapped(int rows) =>
            "x,y\n" + string.Concat(Enumerable.Range(0, rows).Select(row => $"{row % 3},{row}.5\n"));
        Assert.Contains(Load.Pair(Swapped(200)).CodedWarnings, warning => warning.Worded().Contains("swapped"));
        Assert.Contains("more than 200", Load.Error(Swapped(201)));
        Assert.Contains("swapped", Load.Error("x,y\nlow,1.5\nhigh,2.5\n"));
    }
}
