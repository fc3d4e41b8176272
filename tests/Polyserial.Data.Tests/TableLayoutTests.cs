using Polyserial.Data.Variables;

namespace Polyserial.Data.Tests;

public class TableLayoutTests
{
    [Theory]
    [InlineData("x,y\n1.5,2\n-2.25,1\n3,2\n")]
    [InlineData("x;y\r1,5;2\r-2,25;1\r3;2")]
    [InlineData("x y\n1,5 2\n-2,25 1\n3 2\n")]
    [InlineData("   x\t\ty\n  1.5    2 \n-2.25\t1\n    3\t\t\t2\n")]
    [InlineData("X , Y \n 1.5, \"2\" \n\n  \n-2.25, 1.0\n3, 2\n,\n,\n\u001a")]
    [InlineData("sep=:\nx:y\n1.5:2\n-2.25:1\n3:2\n")]
    [InlineData("x,y\n1.5,2,\n-2.25,1,\n3,2,\n")]
    [InlineData("x,y\n\"1,5\",2\n\"-2,25\",1\n3,2\n")]
    [InlineData("\"\",\"x\",\"y\"\n\"a\",1.5,2\n\"b\",-2.25,1\n\"c\",3,2\n")]
    [InlineData("\"x\" \"y\"\n\"7\" 1.5 2\n\"3\" -2.25 1\n\"9\" 3 2\n")]
    [InlineData("x,y\n1,1.5,2\n2,-2.25,1\n3,3,2\n")]
    [InlineData("# x y\n1.5e0 2\n-2.25e+00 1\n3e0 2\n")]
    [InlineData("x,note,y\n1.5,5'11\",2\n-2.25,\"a \"\"b\"\",\nc\",1\n3,\"so\" he said,2\n")]
    public void Ordinary_forms_are_read_without_a_warning(string text)
    {
        LoadedInput input = Load.Text(text);
        AssertSample(input);
        Assert.Empty(input.CodedWarnings);
    }

    [Theory]
    [InlineData("Pilot survey, wave 2\n\nx,y\n1.5,2\n-2.25,1\n3,2\n", "start on line 3")]
    [InlineData("My pilot survey\nx y\n1.5 2\n-2.25 1\n3 2\n", "start on line 2")]
    [InlineData("N,3\nid,x,y\na,1.5,2\nb,-2.25,1\nc,3,2\n", "start on line 2")]
    [InlineData("Body,Mind\nx,y\n1.5,2\n-2.25,1\n3,2\n", "start on line 2")]
    [InlineData("x,y\ncm,points\n1.5,2\n-2.25,1\n3,2\n", "Left out line 2")]
    [InlineData("id,x,y\na,1.5,2\nb,-2.25,1\nc,3,2\nTotal,2.25,5\n", "ends above 'Total'")]
    [InlineData("x,y\na,1.5,2\nb,-2.25,1\nc,3,2\n", "row names")]
    public void What_surrounds_the_data_is_left_out_with_a_warning(string text, string warning)
    {
        LoadedInput input = Load.Text(text);
        AssertSample(input);
        Assert.Contains(warning, Assert.Single(input.CodedWarnings).Worded());
    }

    [Theory]
    [InlineData("1.5,2\n-2.25,1\n3,2\n", "--x V1 --y v2 --header no")]
    [InlineData("2019,2020\n1.5,2\n-2.25,1\n3,2\n", "--x 2019 --y 2020 --header yes")]
    [InlineData("\"unclosed\n1,2\nx,y\n1.5,2\n-2.25,1\n3,2\n", "--x x --y y --skip 2")]
    [InlineData("x/y\n1.5/2\n-2.25/1\n3/2\n", "--x x --y y --delimiter /")]
    public void Options_settle_the_layout(string text, string args)
    {
        LoadedInput input = Load.Text(text, args);
        AssertSample(input);
        Assert.Empty(input.CodedWarnings);
    }

    [Fact]
    public void A_file_without_a_header_keeps_its_first_row()
    {
        LoadedInput input = Load.Text("1.5,yes\n-2.25,no\n3,yes\n", "--x V1 --y V2");
        AssertSample(input);
        Assert.Contains("--header", Assert.Single(input.CodedWarnings).Worded());
    }

    [Theory]
    [InlineData(",0,1\n0,1.5,2\n1,-2.25,1\n2,3,2\n", "--x 0 --y 1", "doubtful_header")]
    [InlineData(",0,1\n0,1.5,2\n1,-2.25,1\n2,3,2\n", "--y #3 --x #2", "doubtful_header")]
    [InlineData("0,1,2\n1.5,2,a\n-2.25,1,b\n3,2,c\n", "--x #1 --y #2", "doubtful_header")]
    [InlineData("2019,2020\n1.5,2\n-2.25,1\n3,2\n", "--x 2019 --y 2020", "doubtful_header")]
    [InlineData("refused,2\n1.5,2\n-2.25,1\n3,2\n", "--x #1 --y #2", "doubtful_header")]
    [InlineData("id,x,y\n,,Response\n7,1.5,yes\n8,-2.25,no\n9,3,yes\n", Load.XY, "two_row_header")]
    [InlineData(
        "id,x,Use,\n,Open-Ended Response,Bus,y\n7,1.5,Bus,2\n8,-2.25,,1\n9,3,Bus,2\n",
        "--x x --y Use~-~y",
        "two_row_header"
    )]
    [InlineData("id,Rate,\n,x,y\n7,1.5,2\n8,-2.25,1\n9,3,2\n", "--x Rate~-~x --y y", "two_row_header")]
    [InlineData(",a,a,b\n,u,v,u\n7,1.5,0,2\n8,-2.25,0,1\n9,3,0,2\n", "--x a~-~u --y b", "two_row_header")]
    [InlineData(
        "x,y\nQ1. Age,Q2. Fit\n\"{\"\"ImportId\"\":1}\",b\n1.5,2\n-2.25,1\n3,2\n",
        Load.XY,
        "header_row_left_out"
    )]
    public void A_header_that_is_not_evident_gets_a_warning(string text, string args, string code)
    {
        LoadedInput input = Load.Text(text, args);
        AssertSample(input);
        Assert.Equal([code], input.CodedWarnings.Select(warning => warning.Code).Distinct());
    }

    [Fact]
    public void Questions_above_labels_are_left_out_and_a_first_row_of_labels_is_doubted()
    {
        string answers = string.Concat(Enumerable.Range(0, 12).Select(row => row % 3 == 0 ? "yes,low\n" : "no,high\n"));
        LoadedColumns asked = Load.Columns("a,b\nDo you cycle?,How fit are you?\n" + answers);
        Assert.Equal(12, asked.Groups.Single().Rows.Length);
        Assert.Equal("header_row_left_out", Assert.Single(asked.CodedWarnings).Code);
        Assert.Equal("doubtful_header", Assert.Single(Load.Columns(answers).CodedWarnings).Code);
    }

    [Theory]
    [InlineData("x,Rate,\n,1,2", "", "x|Rate - 1|Rate - 2", 12, "two_row_header")]
    [InlineData("x,Item,Item\n0,1,2", "", "x - 0|Item - 1|Item - 2", 12, "two_row_header")]
    [InlineData("x,Mood,Mood\n2019,2019,2020", "", "x - 2019|Mood - 2019|Mood - 2020", 12, "two_row_header")]
    [InlineData("a,b,b\nx,y1,y2", "", "a - x|b - y1|b - y2", 12, "two_row_header")]
    [InlineData("x,Item,Item\n0,1,2", "--header yes", "x|Item#2|Item#3", 13, "")]
    [InlineData("x,Item,Item\n0.5,1,2", "", "x|Item#2|Item#3", 13, "")]
    [InlineData("x,a,b\n1,2,3", "", "x|a|b", 13, "doubtful_header")]
    [InlineData("x,a,b\n2019,2020,2020", "--continuous x", "x|a|b", 13, "doubtful_header")]
    [InlineData("x,a,b\n1,2,3", "--header yes", "x|a|b", 13, "")]
    public void Items_below_a_question_may_be_numbers(string header, string args, string names, int rows, string code)
    {
        LoadedColumns input = Load.Columns(
            header + string.Concat(Enumerable.Range(0, 12).Select(i => $"\n{i}.5,{(i % 3) + 1},{(i % 2) + 1}")),
            args
        );
        Assert.Equal(names.Split('|'), input.Variables.Select(variable => variable.Name));
        Assert.Equal(rows, input.Groups.Single().Rows.Length);
        Assert.Equal(code, string.Concat(input.CodedWarnings.Select(warning => warning.Code)));
    }

    [Theory]
    [InlineData(",x,y,y\nwave,1,1,2\nid,,,", "x - 1|y - 1|y - 2")]
    [InlineData("0,1,2,3", "1|2|3")]
    public void Numbers_that_pandas_wrote_as_names_are_no_data(string header, string names)
    {
        LoadedColumns input = Load.Columns(
            header + string.Concat(Enumerable.Range(0, 12).Select(i => $"\n{i},{50 + (i * i)},{i % 3},{i % 2}"))
        );
        Assert.Equal(names.Split('|'), input.Variables.Select(variable => variable.Name));
        Assert.Equal(12, input.Groups.Single().Rows.Length);
    }

    [Fact]
    public void A_row_that_may_number_items_or_be_data_gets_a_warning()
    {
        LoadedColumns input = Load.Columns(
            "Rate,Rate\n1,2\n" + string.Concat(Enumerable.Range(0, 12).Select(i => $"{i % 3},{i % 4}\n"))
        );
        Assert.Equal(13, input.Groups.Single().Rows.Length);
        Assert.Contains(input.CodedWarnings, warning => warning.Code is "doubtful_header");
    }

    [Fact]
    public void A_star_in_the_first_row_is_a_missing_value()
    {
        LoadedInput input = Load.Text("   *  1.000\n 1.500  2.000\n 2.500  1.000\n", "--x V1 --y V2");
        Assert.Equal([2, 3], input.Pairs.Single().Rows);
        Assert.Equal("no_header", Assert.Single(input.CodedWarnings).Code);
    }

    [Fact]
    public void Bare_delimiters_among_the_data_are_a_dropped_row()
    {
        Pair pair = Load.Pair("x,y\n1.5,2\n,\n\n3,1\n,\n");
        Assert.Equal([1, 3], pair.Rows);
        Assert.Equal(1, pair.Dropped);
    }

    [Fact]
    public void A_total_that_does_not_add_up_stays_in()
    {
        LoadedInput input = Load.Text("y,x\nPartial,1.5\nPartial,2\nTotal,9\n");
        Assert.Equal([1.5, 2, 9], input.Pairs.Single().X);
        Assert.Contains("as data", Assert.Single(input.CodedWarnings).Worded());
    }

    [Theory]
    [InlineData("x,y,note|1.5,1,a|2.5,2,\"|3.5,1,b|4.5,2,\"|5.5,1,c", "line 3 is not closed until line 5")]
    [InlineData("x;note;y|1.5;\"big;1||2.5;a;2|3.5;12\";1|4.5;b;2", "line 2 is not closed until line 5")]
    [InlineData("x, y, note|1.5, 1, a|2.5, 2, \"|4.5, 2, \"|5.5, 1, c", "line 3 is not closed until line 4")]
    [InlineData("x y note|1.5 1 a|2.5 2 \"|4.5 2 \"|5.5 1 c", "line 3 is not closed until line 4")]
    public void Stray_quotes_that_swallow_rows_are_refused(string lines, string message) =>
        Assert.Contains(message, Load.Error(lines.Replace('|', '\n')));

    [Fact]
    public void A_written_answer_may_have_commas_on_each_of_its_lines() =>
        AssertSample(Load.Text("x,y,note\n1.5,2,\"Well, yes, fine\nbut, then, no\"\n-2.25,1,a\n3,2,b\n"));

    [Theory]
    [InlineData("", "empty")]
    [InlineData("x,y\n", "no data rows")]
    [InlineData("x,y\n1.5,2\n2.5,1\n3.5,1\n4.5\n", "Line 5")]
    [InlineData("x,y\n1,5,2\n1,7,1\n", "has 3 cells")]
    [InlineData("x,y\n1834,5,2\n977,25,1\n", "has 3 cells")]
    [InlineData("x,y\n1.5,2\n2.5,1\n2.5,\"1\n3.5,1\n", "quote in the row on line 4")]
    [InlineData("x,y\nabout 2,low\n1.5,high\n2.5,low\n3.5,low\n", "'about 2' in row 1 (line 2)")]
    public void A_broken_table_is_refused_with_the_place(string text, string message) =>
        Assert.Contains(message, Load.Error(text));

    [Fact]
    public void Too_long_a_row_or_too_many_columns_are_refused()
    {
        Assert.Contains("longer than 16,000,000", Load.Error(new string('a', 16_000_001)));
        Assert.Contains("100,000 columns", Load.Error("x,y" + new string(',', 100_000)));
    }

    private static void AssertSample(LoadedInput input)
    {
        Pair pair = Assert.Single(input.Pairs);
        Assert.Equal([1.5, -2.25, 3], pair.X);
        Assert.Equal([1, 0, 1], pair.Y);
        Assert.Equal([1, 2, 3], pair.Rows);
        Assert.Equal(0, pair.Dropped);
    }
}
