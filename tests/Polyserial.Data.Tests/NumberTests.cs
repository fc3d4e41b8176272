using System.Globalization;
using CsCheck;
using Polyserial.Data.Tables;
using Polyserial.Data.Variables;

namespace Polyserial.Data.Tests;

public class NumberTests
{
    [Theory]
    [InlineData("1.200|0.5", "", 1.2, 0.5)]
    [InlineData("1.200|0,5", "", 1200, 0.5)]
    [InlineData("1,200|0.5", "", 1200, 0.5)]
    [InlineData("-1,200|1,234,567", "", -1200, 1234567)]
    [InlineData("1.234,5|1\u00a0234,5", "", 1234.5, 1234.5)]
    [InlineData("1'234.5|\u22121E3", "", 1234.5, -1000)]
    [InlineData("1,5e-3|\uff11\uff12", "", 0.0015, 12)]
    [InlineData("1.200|950", "--decimal comma", 1200, 950)]
    [InlineData("1.200|950", "--decimal point", 1.2, 950)]
    [InlineData("1,200|950", "--decimal comma", 1.2, 950)]
    public void A_column_settles_what_its_marks_mean(string cells, string args, double first, double second) =>
        Assert.Equal([first, second], Load.Pair(WithX(cells), $"{Load.XY} {args}").X);

    [Fact]
    public void Other_columns_settle_it_where_a_column_cannot()
    {
        LoadedInput input = Load.Text("x;z;y\n1.200;0,5;1\n950;1,5;2\n");
        Assert.Equal([1200, 950], input.Pairs.Single().X);
        Assert.Contains("read as thousands", Assert.Single(input.CodedWarnings).Worded());
    }

    [Theory]
    [InlineData("1.200|950", "", "--decimal")]
    [InlineData("1,200|950", "", "--decimal")]
    [InlineData("1.5|2,5", "", "mixes decimal marks")]
    [InlineData("1.5|2.5", "--decimal comma", "decimal mark that --decimal names")]
    [InlineData("1.5|1.2.3", "", "'1.2.3' in row 2 (line 3)")]
    [InlineData("1.5|12,34.5", "", "not a number")]
    [InlineData("$5|€6", "", "mixes units")]
    [InlineData("0.5|60%", "", "mixes units")]
    [InlineData("5 / 10|5 / 20", "", "mixes units")]
    [InlineData("5%|<5%", "", "not a number")]
    [InlineData("$5|$5-$9", "", "not a number")]
    [InlineData("1.5|None", "", "'None' in row 2")]
    [InlineData("1.5|-Inf", "", "infinite value in row 2")]
    [InlineData("1.5|1e999", "", "infinite value in row 2")]
    public void What_is_not_clearly_a_finite_number_is_refused(string cells, string args, string message) =>
        Assert.Contains(message, Load.Error(WithX(cells), $"{Load.XY} {args}"));

    [Fact]
    public void Missing_values_are_dropped_and_counted()
    {
        Pair pair = Load.Pair(
            WithX("1.5||NA|nan|N/A|.|#N/A|#NULL!|#DIV/0!|-99.0|999|Refused|Inf|*|.a|.Z|2.5"),
            $"{Load.XY} --na -99,999 --na refused,Inf"
        );
        Assert.Equal([1.5, 2.5], pair.X);
        Assert.Equal([1, 17], pair.Rows);
        Assert.Equal(15, pair.Dropped);
    }

    [Theory]
    [InlineData("50.5%|-3 %", 50.5, -3)]
    [InlineData("12,125 %|%7", 12.125, 7)]
    [InlineData("$50,000|$.50", 50_000, 0.5)]
    [InlineData("-$1,200.50|($3)", -1200.5, -3)]
    [InlineData("1.234,50 €|-7 €", 1234.5, -7)]
    [InlineData("R$ 1.200|R$ 3,50", 1200, 3.5)]
    [InlineData("CHF 1'200|15", 1200, 15)]
    [InlineData("7.50 / 10|10 / 10", 7.5, 10)]
    [InlineData("$1,200.50|$-", 1200.5, 0)]
    [InlineData("- €|3,50 €", 0, 3.5)]
    [InlineData("\u20135%|2%", -5, 2)]
    public void Percentages_money_and_scores_are_the_numbers_shown(string cells, double first, double second) =>
        Assert.Equal([first, second], Load.Pair(WithX(cells)).X);

    [Fact]
    public void Euros_with_a_point_are_not_taken_for_decimals_unasked() =>
        Assert.Contains("--decimal", Load.Error("x,z,y\n50.000 €,0.5,1\n950 €,1.5,2\n"));

    [Theory]
    [InlineData(',', "1|2|1,2|1,3|3")]
    [InlineData(',', "1,2|2,1|1")]
    [InlineData(',', "1,2|1,3|1")]
    [InlineData(',', "0,1|0,1,2|1")]
    [InlineData(',', "1|2|1;2|3")]
    [InlineData(',', "Bus|Car|Bus, Car")]
    [InlineData(',', "1. Bus|2. Car;3. Train|4. Foot")]
    [InlineData('\t', "4|1,12|2,5,7")]
    [InlineData(',', "1|2|1 2|3")]
    public void Several_choices_are_never_a_number(char delimiter, string cells)
    {
        string table =
            $"x{delimiter}y{delimiter}z\n"
            + string.Concat(
                cells.Split('|').Select((cell, row) => $"{row * 20}{delimiter}\"{cell}\"{delimiter}{row % 2}\n")
            );
        Assert.Contains("several choices", Load.Error(table));
        Assert.Contains("Column 'y' holds", Load.Error(table, "--x y --y z"));
        Assert.Equal(ColumnKind.Text, Load.Text(table, "--x x").Columns[1].Kind);
    }

    [Theory]
    [InlineData("1,5|2,5|5", "", 1.5)]
    [InlineData("1,3|3,3|3", "", 1.3)]
    [InlineData("0,1|1,2|2", "", 0.1)]
    [InlineData("1,2|2,0|2", "", 1.2)]
    [InlineData("1,2|2|1", "--decimal comma", 1.2)]
    [InlineData("1,2|2,3|3", "", 1.2, true)]
    [InlineData("2,1|1|3,2", "", 2.1, true)]
    public void Decimal_commas_are_numbers_with_a_warning_where_they_could_be_choices(
        string cells,
        string args,
        double first,
        bool warns = false
    )
    {
        Pair pair = Load.Pair(WithX(cells), $"{Load.XY} {args}");
        Assert.Equal(first, pair.X[0]);
        Assert.Equal(warns, pair.CodedWarnings.Any(warning => warning.Code == "possible_multi_select"));
    }

    [Fact]
    public void Grades_are_decimals_where_another_column_has_decimal_commas() =>
        Assert.Equal(["1", "1.3", "1.7"], Load.Pair("x,y\n\"-0,5\",1\n2,\"1,3\"\n3,\"1,7\"\n").Levels);

    [Fact]
    public void One_star_among_several_is_a_level()
    {
        string table = Load.WithY("**", "*", "***");
        Assert.Equal([1, 0, 2], Load.Pair(table, $"{Load.XY} --levels *,**,***").Y);
        Assert.Equal([1, 3], Load.Pair(table, $"{Load.XY} --na y=*").Rows);
    }

    [Fact]
    public void Numbers_parse_to_the_same_value_as_in_the_runtime()
    {
        Gen<string> texts = Gen.Select(
            Gen.Double[-1, 1],
            Gen.Int[-12, 20],
            Gen.OneOfConst("R", "G15", "F3", "F6", "F17", "E8", "N2"),
            (digits, power, format) => (digits * Math.Pow(10, power)).ToString(format, CultureInfo.InvariantCulture)
        );
        foreach (string text in texts.Seeded(200_000).Concat(["9007199254740993", "4503599627370497.5"]))
        {
            Assert.NotEqual(NumberShape.NotANumber, NumberText.Parse(text, out double value));
            Assert.Equal(double.Parse(text, CultureInfo.InvariantCulture), value);
        }
    }

    private static string WithX(string cells) =>
        "x;y\n" + string.Concat(cells.Split('|').Select((cell, row) => $"{cell};{row % 2}\n"));
}
