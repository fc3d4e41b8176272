using Polyserial.Data.Variables;

namespace Polyserial.Data.Tests;

public class MissingCodeTests
{
    private const string Hours = "x,y\n9,1\n8,9\n7,2\n6,1\n";

    [Theory]
    [InlineData("1|2|3|4|5|9", "9")]
    [InlineData("1|2|3|4|5|7|9", "7,9")]
    [InlineData("1|2|3|6", "6")]
    [InlineData("1|9", "9")]
    [InlineData("0|1|2|3|5|7", null)]
    [InlineData("15|30|45|60|90", null)]
    [InlineData("1|2|4|8|16", null)]
    [InlineData("0|5|7|8|10", null)]
    [InlineData("1|2|3|4|5|94", "94")]
    [InlineData("1|2|3|42", "42")]
    [InlineData("1|2|97|98|99", "97,98,99")]
    [InlineData("1|2|77|99", "77,99")]
    [InlineData("0|1|8|9", "8,9")]
    [InlineData("-9|-8|-7|1|2", "-9,-8,-7")]
    [InlineData("-2|1|2|3|4|5", "-2")]
    [InlineData("-1|1|2|3", "-1")]
    [InlineData("0|11|12|13|14", "0")]
    [InlineData("0|25|50|75|100|999", "999")]
    [InlineData("-99|1", "-99")]
    [InlineData("yes|?", "?")]
    [InlineData("1|2|3|20 = Other", "20")]
    [InlineData("1 - Poor|2 - Good|3 - Don’t know", "3")]
    [InlineData("(1) Poor|(2) Good|(3) Not applicable", "3")]
    [InlineData("0. N/A|1. Poor|2. Good", "0")]
    [InlineData("1 ja|2 nein|3 weiß nicht", "3")]
    [InlineData("1=Yes|2=No|3=I prefer not to answer|4=DK/Refused", "3,4")]
    [InlineData("1: No|2: Yes|3: Not sure", "3")]
    [InlineData("1. Poor|2. Good|3. (VOL) Don´t know|4. Respondent refused|5. Did not answer", "3,4,5")]
    [InlineData("1. Poor|2. Good|3. N/A - not used|4. Ich weiß nicht|5. Does not apply to me", "3,4,5")]
    [InlineData("1 Does not apply to me at all|2 Partly|3 Fully", null)]
    [InlineData("1: No|2: Not sure|3: Yes", null)]
    [InlineData("1 Does not apply at all|2 Partly|3 Fully", null)]
    [InlineData("1|3|5|7|9", null)]
    [InlineData("1|2|4|5", null)]
    [InlineData("3|4|5|6|8|9|10", null)]
    [InlineData("-1|0|1", null)]
    [InlineData("-1|1", null)]
    [InlineData("-3|-2|-1|1|2|3", null)]
    [InlineData("0|1|5|10|15|20", null)]
    [InlineData("0|33|67|100", null)]
    [InlineData("18-24|25-34|99+", null)]
    [InlineData("1. Low|2. High|3. Can't decide|4. Not relevant|5. No idea|6. Not reported", "3,4,5,6")]
    [InlineData("1 = No chance|2|3|4 = Certain|5", "5")]
    [InlineData("0|1 = Never|2|3 = Always", "0")]
    [InlineData("1 = Low|2|3 = Middling|4|5", null)]
    [InlineData("None|1|2|3", "None")]
    [InlineData("None|1|2|3 or more", null)]
    [InlineData("-1|0|1|2|3|4|5", "-1")]
    [InlineData("-9|-1|0|1|2|3|4|5", "-9,-1")]
    [InlineData("-1|0|1|2|3", null)]
    [InlineData("60|61|66|68|69|72|74", null)]
    public void A_level_that_may_be_no_answer_gets_a_warning_whose_advice_works(string levels, string? codes)
    {
        string table = Load.WithY(levels.Split('|').SelectMany(level => Enumerable.Repeat(level, 5)));
        AssertAdvice(table, "y", codes, 5 * (codes?.Split(',').Length ?? 0));
    }

    [Theory]
    [InlineData("21|35|-99|48", "-99", 1)]
    [InlineData("21|35|999|48|-9", "-9,999", 2)]
    [InlineData("21|35|888888|48", "888888", 1)]
    [InlineData("21|35|999.9|-99.99", "-99.99,999.9", 2)]
    [InlineData("21|35|9996|9998|999999999", "9996,9998,999999999", 3)]
    [InlineData("200|950000|999999|999999|999999", "999999", 3)]
    [InlineData("0|2500|-1|-1|-1", "-1", 3)]
    [InlineData("61|99|120|-1.5", null, 0)]
    [InlineData("18|20|23|25|30|33|41|45|50|52|60|61|65|72|75|80|99|99|99", "99", 3)]
    [InlineData("18|20|23|25|30|33|41|45|50|52|60|61|65|72|75|80|-1|-1|-1", "-1", 3)]
    [InlineData("18|20|23|25|30|33|41|45|50|52|60|-100|-100|-100", "-100", 3)]
    [InlineData("5150|62000|99999|99999|99999|250000", "99999", 3)]
    [InlineData("499|799|1299|999|999|999|2499", null, 0)]
    [InlineData("9.99|14.99|59.99|79.99|12.5|30|99.99|99.99|99.99", null, 0)]
    [InlineData("0|11|22|33|44|55|55|55|66|66|66", null, 0)]
    [InlineData("20|85|99|99|99", null, 0)]
    [InlineData("-9|-7|-5|-3|-1|0|2|6|7|8|9", null, 0)]
    [InlineData("21|35|48|1043", null, 0)]
    [InlineData("18|20|23|25|30|33|41|45|50|52|60|61|65|72|75|80|98|99|99|99", "98,99", 4)]
    public void A_run_of_nines_in_x_gets_a_warning_whose_advice_works(string cells, string? codes, int rows) =>
        AssertAdvice(
            "x,y\n" + string.Concat(cells.Split('|').Select((cell, row) => $"{cell},{row % 2}\n")),
            "x",
            codes,
            rows
        );

    [Theory]
    [InlineData("9", "3 4")]
    [InlineData("y=9", "1 3 4")]
    [InlineData("x=9,8", "3 4")]
    [InlineData("x=7,y=9", "1 4")]
    [InlineData("6,Y~=~9.0", "1 3")]
    public void A_code_counts_in_every_column_or_in_the_one_named_before_it(string codes, string rows)
    {
        LoadedInput input = Load.Text(Hours, $"{Load.XY} --na {codes}");
        Assert.Equal(rows, string.Join(' ', input.Pairs.Single().Rows));
        Assert.Empty(input.CodedWarnings);
    }

    [Theory]
    [InlineData("-9", "-9. Refused", true)]
    [InlineData("9", "(9) Refused", true)]
    [InlineData("9", "9=65+", true)]
    [InlineData("refused", "Refused to say", true)]
    [InlineData("refused", "9 - Refused", true)]
    [InlineData("9~=~Refused", "9 = refused", true)]
    [InlineData("don't~know", "Don’t  know", true)]
    [InlineData("9", "99 - Refused", false)]
    [InlineData("9", "-9. Refused", false)]
    [InlineData("9", "9-12 hours", false)]
    [InlineData("9", "9 or more", false)]
    [InlineData("N", "No", false)]
    [InlineData("-", "-1 = against", false)]
    public void A_code_matches_a_label_that_starts_with_it_or_else_gets_a_warning(
        string code,
        string label,
        bool matches
    )
    {
        LoadedInput input = Load.Text(Load.WithY("1", label), $"{Load.XY} --na {code} --keep all");
        Assert.Equal(matches ? 1 : 0, input.Pairs.Single().Dropped);
        Assert.Equal(matches ? [] : ["missing_code_not_found"], input.CodedWarnings.Select(warning => warning.Code));
    }

    [Theory]
    [InlineData(77, 88, 99)]
    [InlineData(-2, -1)]
    public void A_scale_of_eleven_stays_ordinal_beside_its_codes(params int[] codes)
    {
        int[] levels = [.. Enumerable.Range(0, 11), .. codes];
        Pair pair = Load.Pair(Load.WithY(levels.Concat(levels).Select(level => $"{level}")), "--keep all");
        Assert.EndsWith($"--na y={string.Join(',', codes)}", pair.CodedWarnings[0].Worded());
    }

    [Theory]
    [InlineData("60 61 62 63 64 65 66 67 68 69 70 71 77 78")]
    [InlineData("-9 -5 -4 -3 -2 -1 0 1 2 3 4 5 6")]
    public void A_measurement_with_gaps_is_no_scale_with_codes(string values)
    {
        LoadedColumns input = Load.Columns(Load.WithY($"{values} {values}".Split(' ')));
        Assert.Equal(ColumnKind.Continuous, input.Columns[1].Kind);
    }

    [Theory]
    [InlineData("30 25 15 6 2 0 0 1", null)]
    [InlineData("30 25 15 6 2 0 0 3", "7")]
    [InlineData("30 25 15 9 8 0 0 1", "7")]
    [InlineData("30 25 15 6 2 0 0 0 0 1", "9")]
    public void The_thin_tail_of_a_count_is_no_code(string rowsFromZero, string? code)
    {
        int[] rows = Array.ConvertAll(rowsFromZero.Split(' '), int.Parse);
        string table = Load.WithY(rows.SelectMany((count, level) => Enumerable.Repeat($"{level}", count)));
        AssertAdvice(table, "y", code, code is null ? 0 : rows[^1]);
    }

    [Fact]
    public void A_column_that_does_not_exist_is_refused() =>
        Assert.Contains("--na: no column is named 'z'", Load.Error(Hours, $"{Load.XY} --na z=9"));

    private static void AssertAdvice(string table, string column, string? codes, int dropped)
    {
        Warning? warning = Load.Pair(table, $"{Load.XY} --keep all")
            .CodedWarnings.SingleOrDefault(own => own.Code == "possible_missing_code");
        Assert.Equal(codes is null ? null : $"{column}={codes}", warning?.Worded().Split("add: --na ")[1].Trim('"'));
        Assert.Equal(dropped, Load.Pair(table, codes is null ? Load.XY : $"{Load.XY} --na {column}={codes}").Dropped);
    }
}
