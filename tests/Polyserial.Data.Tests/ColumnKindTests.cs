using Polyserial.Data.Variables;
using static System.FormattableString;

namespace Polyserial.Data.Tests;

/// <summary>Floors, rounding error, survey weights, and the orders of factors and codes.</summary>
public class ColumnKindTests
{
    [Theory]
    [InlineData(0, 60, true)]
    [InlineData(100, 60, true)]
    [InlineData(0, 38, false)]
    [InlineData(50, 60, false)]
    public void A_crowded_end_is_a_level_and_the_rest_is_cut(int value, int rows, bool isCut)
    {
        IEnumerable<double> others = Enumerable.Range(1, 90).Select(own => own + 0.5);
        Variable column = Load.Columns(Table("a", [.. others, .. Enumerable.Repeat(value, rows)])).Variables[0];
        Assert.Equal(isCut, column is OrdinalVariable);
        if (column is OrdinalVariable cut)
        {
            Assert.Equal(value == 0 ? "0" : "100", cut.Levels[cut.Codes[^1]]);
            Assert.Equal([22, 22, 23, 23, 60], cut.Codes.CountBy(code => code).Select(own => own.Value));
        }
    }

    [Theory]
    [InlineData("")]
    [InlineData("--y b")]
    [InlineData("--x a")]
    public void A_floor_never_costs_a_pair_its_x(string options) =>
        Assert.Equal(
            "a",
            Load.Pair(Table("a", Enumerable.Range(-50, 100).Select(own => Math.Max(0, own * 1.1))), options).XName
        );

    [Theory]
    [InlineData("0.3|0.30000000000000004|0.7", "0.3|0.7")]
    [InlineData("5.397605346934028e-79|0|1|2", "0|1|2")]
    [InlineData("1|2.0000000000000004|2.9999998|3", "1|2|3")]
    [InlineData("1e-20|2e-20|3e-20", "1E-20|2E-20|3E-20")]
    [InlineData("1000000000.25|1000000000.5|5", "5|1000000000.25|1000000000.5")]
    public void Values_that_differ_by_rounding_error_are_one(string cells, string levels) =>
        Assert.Equal(
            levels.Split('|'),
            Load.Pair(Load.WithY(SetAsideTests.Cells(cells))).Levels,
            StringComparer.OrdinalIgnoreCase
        );

    [Theory]
    [InlineData("survey_weight", 7, true)]
    [InlineData("WTMEC2YR", 30000, true)]
    [InlineData("_LLCPWT", 600, true)]
    [InlineData("weight", 1.05, true)]
    [InlineData("V200010a", 1, true)]
    [InlineData("weight", 70, false)]
    [InlineData("wt", 3.2, false)]
    [InlineData("ratio", 1.05, false)]
    public void Survey_weights_are_left_out(string name, double mean, bool isLeftOut)
    {
        string table = Table(name, Enumerable.Range(0, 101).Select(row => mean * (0.5 + (row * 37 % 101 / 100.0))));
        table = table.Replace("\n", ",c\n");
        LoadedColumns input = Load.Columns(table, "--ordinal b,c");
        Assert.Equal(isLeftOut ? ["possible_weights"] : [], input.CodedWarnings.Select(warning => warning.Code));
        Assert.Equal(!isLeftOut, input.Variables.Any(own => own.Name == name));
        Assert.Contains(Load.Columns(table, "--continuous " + name).Variables, own => own.Name == name);
    }

    [Theory]
    [InlineData(false, "Nunca|A veces|Siempre", "Nunca|A veces|Siempre", "")]
    [InlineData(false, "Agree|Neutral|Disagree", "Agree|Neutral|Disagree", "")]
    [InlineData(false, "White|Black|Asian", "White|Black|Asian", "guessed_order")]
    [InlineData(false, "High|Low|Medium", "Low|Medium|High", "")]
    [InlineData(false, "Good|Excellent|Fair|Poor", "Poor|Fair|Good|Excellent", "factor_order_not_used")]
    [InlineData(true, "High|Low|Medium", "Low|Medium|High", "factor_order_not_used")]
    [InlineData(true, "Binge|Dry|Light", "Binge|Dry|Light", "alphabetical_order")]
    [InlineData(true, "Stage I|Stage II|Stage III", "Stage I|Stage II|Stage III", "")]
    [InlineData(true, "Low|High|Don't know", "Low|High", "missing_set_aside")]
    public void A_factor_keeps_its_order_unless_nobody_chose_it(
        bool isOrdered,
        string labels,
        string levels,
        string code
    )
    {
        OrdinalVariable y = Read(isOrdered ? LabelUse.Ordered : LabelUse.Factor, labels);
        Assert.Equal(levels.Split('|'), y.Levels);
        Assert.Equal(code, string.Concat(y.Warnings.Select(warning => warning.Code)));
    }

    [Theory]
    [InlineData("Binge|Dry|Light|Steady", 4, "alphabetical_order")]
    [InlineData("Dry|Light|Steady|Binge", 4, "")]
    [InlineData("Bad|Fair|Good", 3, "")]
    [InlineData("Nein|Ja|Not eligible to take part", 2, "missing_set_aside")]
    public void Codes_stand_and_are_named_where_they_follow_the_alphabet(string labels, int levels, string code)
    {
        OrdinalVariable y = Read(LabelUse.Numbers, labels);
        Assert.Equal(labels.Split('|')[..levels], y.Levels);
        Assert.Equal(code, string.Concat(y.Warnings.Select(warning => warning.Code)));
    }

    [Fact]
    public void Small_whole_numbers_are_read_as_the_rules_would_read_them()
    {
        var random = new Random(2);
        for (int trial = 0; trial < 300; trial++)
        {
            int least = random.Next(-7, 4);
            int count = random.Next(1, 14);
            string Cell(int row) => random.Next(20) == 0 ? "NA" : $"{least + random.Next(count)}";
            IEnumerable<string> rows = Enumerable
                .Range(0, random.Next(5, 60))
                .Select(row => $"{Cell(row)},{row}.5,{"pq"[row % 2]}\n");
            string table = "a,x,b\n" + string.Concat(rows);
            string Describe(string options) =>
                Load.Columns(table, options).Groups.Single() is { Variables: [OrdinalVariable { Name: "a" } y, ..] }
                    ? string.Join(
                        ' ',
                        [.. y.Levels, .. y.Codes.Select(code => $"{code}"), .. y.Warnings.Select(own => own.Code)]
                    )
                    : "";

            // Any list of levels sends every column to the rules.
            Assert.Equal(Describe("--levels b=p,q"), Describe(""));
        }
    }

    private static string Table(string name, IEnumerable<double> values) =>
        $"{name},b\n" + string.Concat(values.Select((value, row) => Invariant($"{value},{row % 2}\n")));

    private static OrdinalVariable Read(LabelUse use, string labels)
    {
        string[] texts = labels.Split('|');
        double[] Values() => [.. Enumerable.Range(0, 60).Select(row => 1.0 + ((row + 1) % texts.Length))];
        MemoryColumn Fetch(int index, int rows) =>
            index == 0
                ? new(Values(), use, texts)
                {
                    Codes = [.. Enumerable.Range(1, texts.Length).Select(code => (double)code)],
                }
                : new(Values(), LabelUse.Numbers, []);
        var table = new TableVariables(new MemoryTable(["a", "b"], 60, Fetch, []), new() { ForColumns = true }, []);
        return (OrdinalVariable)table.All[0];
    }

    [Theory]
    [InlineData(26, true)]
    [InlineData(15, false)]
    public void A_slider_with_a_crowd_at_each_end_is_cut(int atEach, bool isCut)
    {
        double[] cells = [.. Enumerable.Range(0, 100).Select(row => Math.Clamp(row + 1.0, atEach, 101 - atEach))];
        Assert.Equal(isCut, Levels.QuantileLevels.HasCrowdedEnd(Levels.Extremes.Of(cells)));
        string[] names = Levels.QuantileLevels.Of(cells).Names;
        Assert.Equal(isCut, (names[0], names[^1]) == ($"{atEach}", $"{101 - atEach}"));
    }
}
