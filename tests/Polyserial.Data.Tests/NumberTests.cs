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
        Assert.Contains("read as thousands", Assert.Single(input.Warnings));
    }

    [Theory]
    [InlineData("1.200|950", "", "--decimal")]
    [InlineData("1,200|950", "", "--decimal")]
    [InlineData("1.5|2,5", "", "mixes decimal marks")]
    [InlineData("1.5|2.5", "--decimal comma", "decimal mark that --decimal names")]
    [InlineData("1.5|1.2.3", "", "'1.2.3' in row 2 (line 3)")]
    [InlineData("1.5|12,34.5", "", "not a number")]
    [InlineData("1.5|None", "", "'None' in row 2")]
    [InlineData("1.5|-Inf", "", "infinite value in row 2")]
    [InlineData("1.5|1e999", "", "infinite value in row 2")]
    public void What_is_not_clearly_a_finite_number_is_refused(string cells, string args, string message) =>
        Assert.Contains(message, Load.Error(WithX(cells), $"{Load.XY} {args}"));

    [Fact]
    public void Missing_values_are_dropped_and_counted()
    {
        Pair pair = Load.Pair(
            WithX("1.5||NA|nan|N/A|.|#N/A|#NULL!|-99.0|999|Refused|Inf|2.5"),
            $"{Load.XY} --na -99,999 --na refused,Inf"
        );
        Assert.Equal([1.5, 2.5], pair.X);
        Assert.Equal([1, 13], pair.Rows);
        Assert.Equal(11, pair.Dropped);
    }

    [Theory]
    [InlineData("21|35|-99|48", "--na -99.")]
    [InlineData("21|35|999|48|-9", "--na -9,999.")]
    [InlineData("61|99|120|-1.5", null)]
    public void A_customary_code_far_from_the_rest_gets_a_warning(string cells, string? advice) =>
        Assert.Equal(
            advice,
            Load.Pair(WithX(cells)).Warnings.SingleOrDefault(text => text.Contains("--na"))?.Split("add ")[1]
        );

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
