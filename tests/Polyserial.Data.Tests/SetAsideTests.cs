using System.Globalization;
using Polyserial.Data.Levels;
using Polyserial.Data.Variables;

namespace Polyserial.Data.Tests;

/// <summary>Cells are parted by bars. Each has ten rows, or as many as follow its star.</summary>
public class SetAsideTests
{
    [Theory]
    [InlineData("1|2|3|4|5|9", "9")]
    [InlineData("1|2|3|4|5|7*1|8*2|9*1", "7,8,9")]
    [InlineData("0*400|1*90|2*25|3*17|7*1|9*3", "7,9")]
    [InlineData("1|2|7*3|9*1", "7,9")]
    [InlineData("0|1|2|3|4|5|6|7|8|9|10|77*1|88*2|99*1", "77,88,99")]
    [InlineData("1|2|3|99*1", "99")]
    [InlineData("-9|-8|-1|1|2", "-9,-8,-1")]
    [InlineData("-2|-1|1|2|3|4|5", "-2,-1")]
    [InlineData("-9|-2|-1|0|1|2|3|4|5|6|7|8|9|10", "-9,-2,-1")]
    [InlineData("-99*1|-3|-2|-1|0|1|2|3", "-99")]
    [InlineData("-9|-1|0|1", "-9")]
    [InlineData("1|-9", "-9")]
    [InlineData("1|2|3|4|6*40|7*1|8*3", "6,7,8")]
    [InlineData("0|1|2|3|4|5|6|7|55*2|77*1", "55,77")]
    [InlineData("-5*1|-4|-2*2|-1*5|1|2|3|4", "-5,-4,-2,-1")]
    [InlineData("-9*4|-6|0|15|30|50|85|100|998*3", "-9,-6,998")]
    [InlineData("1 = trifft nicht zu|2 = trifft zu|3 = weiß nicht", "3")]
    [InlineData("-100|-98*2|-97*1|1|2|3|4", "-100,-98,-97")]
    [InlineData("-8|-5|-2|-1|0|1|2|3|4|5|6|7|8|9|10", "-8,-5,-2,-1")]
    [InlineData("-5|-1|0|1|2|3|4|5|6|7|8|9|10", "-5,-1")]
    [InlineData("Poor|Fair|Good|Seen but unanswered|Inap.", "Seen but unanswered,Inap.")]
    [InlineData("-3*2|-1|0|1|2|3|4|5|6", "")]
    [InlineData("-100|-20|0|10|50", "")]
    [InlineData("Ineligible|Eligible", "")]
    [InlineData("Unknown|Known", "")]
    [InlineData("1|2|3|4|6|8", "")]
    [InlineData("1 = Low|2|3 = High|9 = Refused|-5. Interview breakoff", "-5,9")]
    [InlineData("1 = Low|2 = High|99 = Ei osaa sanoa", "99")]
    [InlineData(
        "Poor|Good|Don’t know|N/A - not used|I prefer not to say",
        "Don’t know,N/A - not used,I prefer not to say"
    )]
    [InlineData("Yes|No|Don't know/Not sure|Refused", "Don't know/Not sure,Refused")]
    [InlineData(
        "Yes|No|Not eligible to take part|.y: Not available in this year",
        "Not eligible to take part,.y: Not available in this year"
    )]
    [InlineData("Never|Sometimes|Always|Not sure", "Not sure")]
    [InlineData("0|1|2|3|4|5|7", "")]
    [InlineData("0*30|1*15|2*6|3*2|8*1", "")]
    [InlineData("1|2|4|8", "")]
    [InlineData("1|2|3|4|5|6|7|8|9", "")]
    [InlineData("-3*1|0|1|2|3", "")]
    [InlineData("-2|-1|1|2", "")]
    [InlineData("-1|1|2|3", "")]
    [InlineData("-9|0|9", "")]
    [InlineData("0|33|66|99", "")]
    [InlineData("199|299|499|999", "")]
    [InlineData("1 = One day|2 = Two days|88 = None", "")]
    [InlineData("1 = Disagree|2 = Don't know|3 = Agree", "")]
    [InlineData("1 = No response|2 = Partial response|3 = Complete response", "")]
    [InlineData("1 = Does not apply|2 = Applies a little|3 = Applies", "")]
    [InlineData("1 = Yes|2 = No|3 = Yes, but don't know when|4 = Neutral/Don't know", "")]
    [InlineData("Not eligible|Eligible", "")]
    [InlineData("Accepted|Refused", "")]
    [InlineData("Don't know|Not selected", "")]
    public void What_is_certainly_no_answer_is_set_aside_and_can_be_kept(string cells, string codes)
    {
        string table = Load.WithY(Cells(cells));
        Pair pair = Load.Pair(table);
        Warning? listing = pair.CodedWarnings.SingleOrDefault(own => own.Code == "missing_set_aside");
        Assert.Equal(
            codes.Split(',', StringSplitOptions.RemoveEmptyEntries).Order(),
            (listing?.Text.Remedies.Single().Values ?? []).Order()
        );
        Assert.Equal(Load.Pair(table, $"{Load.XY} --keep all --na y={Spaced(codes)}").Rows, pair.Rows);
        if (listing is not null)
        {
            Pair kept = Load.Pair(table, $"{Load.XY} --keep y={Spaced(codes)}");
            Assert.Equal(0, kept.Dropped);
            Assert.DoesNotContain(kept.CodedWarnings, warning => warning.Code.Contains("missing"));
        }
    }

    [Theory]
    [InlineData(18, 90, "999*1", 1)]
    [InlineData(18, 90, "-9*2|-8*1|-1*4", 7)]
    [InlineData(18, 80, "98*2|99*6", 8)]
    [InlineData(1, 30, "77*2|88*90|99*1", 93)]
    [InlineData(100, 250, "7777*1|9999*2", 3)]
    [InlineData(18, 90, "Refused*2|.i: Inapplicable*3|?*1", 6)]
    [InlineData(18, 90, "99*1", 0)]
    [InlineData(18, 98, "99*30", 0)]
    [InlineData(-3, 140, "150*1", 0)]
    [InlineData(-9, 40, "45*1", 0)]
    public void Codes_beside_measurements_are_set_aside(int least, int most, string others, int rows)
    {
        IEnumerable<string> cells = Enumerable.Range(least, most - least + 1).SelectMany(own => Cells($"{own}*4"));
        string table =
            "x,y\n" + string.Concat(cells.Concat(Cells(others)).Select((cell, row) => $"{cell},{row % 2}\n"));
        Assert.Equal(rows, Load.Pair(table).Dropped);
    }

    [Fact]
    public void An_open_end_of_many_numbers_is_read_as_its_number()
    {
        IEnumerable<string> ages = Enumerable.Range(18, 71).Select(age => $"{age}").Append("89 or older");
        Pair pair = Load.Pair("x,y\n" + string.Concat(ages.Select((age, row) => $"{age},{row % 2}\n")));
        Assert.Equal((89, "open_end"), (pair.X[^1], pair.CodedWarnings.Single().Code));
    }

    [Fact]
    public void A_label_that_may_be_no_answer_is_never_suggested_as_the_top_level() =>
        Assert.EndsWith(
            "--levels Poor,Fair,Good --na \"y=Did not use\"",
            Load.Error(Load.WithY("Poor", "Fair", "Good", "Did not use"))
        );

    [Fact]
    public void Nor_is_a_label_beside_the_whole_scale_of_another_column()
    {
        string[] cells = [.. Cells("Poor|Fair|Good|Excellent|Breakoff")];
        IEnumerable<string> rows = cells.Select((cell, row) => $"{row % 7}.25,{cells[row % 40]},{cell}\n");
        Assert.EndsWith(
            "--levels Poor,Fair,Good,Excellent --na b=Breakoff",
            Load.Columns("x,a,b\n" + string.Concat(rows)).CodedWarnings.Single().Worded()
        );
    }

    [Fact]
    public void Not_sure_stays_in_the_middle_of_two_sides()
    {
        Pair pair = Load.Pair(Load.WithY(Cells("Yes|Not sure|No")));
        Assert.Equal(["No", "Not sure", "Yes"], pair.Levels);
        Assert.Contains(pair.CodedWarnings, warning => warning.Code == "possible_missing_code");
    }

    [Theory]
    [InlineData("1|2|3|9", "--levels 1,2,3,9", "1|2|3|9")]
    [InlineData("1|2|3|9", "--merge-levels 3,9", "1|2|3+9")]
    [InlineData("1|2|3|9", "--na 9,3 --keep y=9", "1|2|9")]
    [InlineData("1|2|3|9", "--keep x=9", "1|2|3")]
    [InlineData("EU|NA", "--keep NA", "EU|NA")]
    public void Options_say_which_values_stay(string cells, string options, string levels) =>
        Assert.Equal(levels.Split('|'), Load.Pair(Load.WithY(Cells(cells)), $"{Load.XY} {options}").Levels);

    [Fact]
    public void A_kept_value_that_does_nothing_gets_a_warning() =>
        Assert.Equal(
            "missing_code_not_found",
            Load.Text(Load.WithY("1", "2"), $"{Load.XY} --keep 9").CodedWarnings.Single().Code
        );

    [Fact]
    public void A_code_forms_no_group_but_may_name_a_cluster()
    {
        string table = "x,y,g\n" + string.Concat(Cells("1|2|99").Select((cell, row) => $"{row}.5,{row % 2},{cell}\n"));
        LoadedInput grouped = Load.Text(table, $"{Load.XY} --by g");
        Assert.Equal(["1", "2"], grouped.Pairs.Select(pair => pair.Group));
        Assert.Contains(grouped.CodedWarnings, warning => warning.Code == "missing_set_aside");
        Assert.Equal(0, Load.Pair(table, $"{Load.XY} --cluster g").Dropped);
    }

    [Fact]
    public void No_value_of_a_fixture_is_set_aside_unless_it_was_planted()
    {
        string[] planted =
        [
            "code-beside-one-value",
            "codes_x",
            "codes_y",
            "dont_know",
            "dotted-missing-labels",
            "false_separation",
            "na_hint",
            "na_per_column",
            "scale-with-not-applicable",
        ];
        string[] folders =
        [
            Path.Combine(Repository.Root, "tests", "Fixtures"),
            Path.Combine(Repository.Root, "examples"),
        ];
        string[] files = [.. folders.SelectMany(own => Directory.GetFiles(own, "*.csv", SearchOption.AllDirectories))];
        static bool LosesValues(string file)
        {
            LoadedColumns input = null;
            return Record.Exception(() => input = Load.Columns(File.ReadAllText(file))) is null
                && input
                    .CodedWarnings.Concat(input.Variables.SelectMany(own => own.Warnings))
                    .Any(own => own.Code == "missing_set_aside");
        }

        Assert.True(files.Length > 60);
        IEnumerable<string> names = files.Where(LosesValues).Select(Path.GetFileNameWithoutExtension);
        Assert.Equal(string.Join(' ', planted), string.Join(' ', names.Order(StringComparer.Ordinal)));
    }

    [Fact]
    public void No_value_of_a_clean_count_scale_or_age_is_set_aside()
    {
        var random = new Random(1);
        double Normal() => Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(Math.Tau * random.NextDouble());
        Func<double, double>[] kinds =
        [
            shape => Math.Floor(-Math.Log(1 - random.NextDouble()) * (0.5 + (4 * shape))),
            shape => Math.Floor(Math.Exp((0.5 + shape) * Normal())),
            shape => Math.Clamp(Math.Round((4 * shape) - 2 + (1.5 * Normal())), -3, 3),
            shape => Math.Clamp(Math.Round(45 + (30 * shape) + (17 * Normal())), 18, 99),
            shape => Math.Round((10 * shape) + ((1 + (5 * shape)) * Normal())),
        ];
        string[] lost =
        [
            .. from kind in kinds.Index()
            from rows in (int[])[30, 100, 1000]
            from shape in Enumerable.Range(0, 200).Select(i => i / 200.0)
            let cells = Enumerable.Range(0, rows).Select(_ => kind.Item(shape)).ToArray()
            where CertainCodes.Among(cells).Length > 0
            select $"{kind.Index}: {string.Join(' ', cells.Order().CountBy(cell => cell))}",
        ];
        Assert.True(lost.Length == 0, string.Join('\n', lost));
    }

    internal static IEnumerable<string> Cells(string cells) =>
        cells
            .Split('|')
            .Select(cell => cell.Split('*'))
            .SelectMany(own =>
                Enumerable.Repeat(own[0], own is [_, var rows] ? int.Parse(rows, CultureInfo.InvariantCulture) : 10)
            );

    private static string Spaced(string codes) => codes.Replace(' ', '~');
}
