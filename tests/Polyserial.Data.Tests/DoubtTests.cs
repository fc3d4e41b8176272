using Polyserial.Data.Variables;

namespace Polyserial.Data.Tests;

/// <summary>What is settled by other columns, and what is warned of where it cannot be settled.</summary>
public class DoubtTests
{
    [Theory]
    [InlineData("Slightly unsafe|Very unsafe", "Not at all unsafe|Slightly unsafe|Very unsafe")]
    [InlineData("Very unsafe|Slightly unsafe", "Very unsafe|Slightly unsafe|Slightly safe|Very safe")]
    [InlineData("Slightly sad|Fairly sad|Very sad", "Not at all sad|Slightly sad|Fairly sad|Very sad")]
    public void Part_of_a_scale_runs_as_the_whole_does_in_any_other_column(string part, string whole)
    {
        AssertEach([Table(part, whole), Table(whole, part)], table =>
        {
            OrdinalVariable[] both = [.. Load.Columns(table).Variables.Cast<OrdinalVariable>()];
            Assert.Equal(part.Split('|'), both.MinBy(own => own.Levels.Length).Levels);
            Assert.Empty(both.SelectMany(own => own.Warnings));
        });
    }

    [Theory]
    [InlineData("1 = Agree|2 = Neutral|3 = Disagree", "1 = Agree|2 = Neutral|3 = Disagree", "")]
    [InlineData("1 = Agree|2 = Neutral|3 = Disagree", "Never|Often", "")]
    [InlineData("1 = Agree|2 = Neutral|3 = Disagree", "Disagree|Agree", "a=3 = Disagree,2 = Neutral,1 = Agree")]
    [InlineData("1 = High|2|3 = Low", "1 = Low|2|3 = High", "a=3 = Low,2,1 = High")]
    [InlineData("1 = Agree|2 = Disagree|3 = Neutral", "0|1", "a=2 = Disagree,3 = Neutral,1 = Agree")]
    public void Codes_against_the_words_get_a_warning_whose_advice_works(string first, string other, string better)
    {
        string table = Table(first, other);
        string warning = Load.Columns(table).Variables[0].Warnings.SingleOrDefault()?.Worded();
        Assert.Equal(better, warning?.Split("--levels ")[1].Trim('"') ?? "");
        string option = better is "" ? "" : "--levels " + better.Replace(' ', '~');
        Assert.Empty(Load.Columns(table, option).Variables.SelectMany(own => own.Warnings));
    }

    [Theory]
    [InlineData("High,Medium,Low", "")]
    [InlineData("High,Low,Medium", "order_against_meaning")]
    public void A_listed_order_stands_and_is_doubted_only_where_it_scrambles_a_scale(string levels, string code)
    {
        var y = (OrdinalVariable)Load.Columns(Table("Low|Medium|High", "0|1"), "--levels " + levels).Variables[0];
        Assert.Equal(levels.Split(','), y.Levels);
        Assert.Equal(code, string.Concat(y.Warnings.Select(warning => warning.Code)));
    }

    [Theory]
    [InlineData("1|1.5|2|2.5|3", true, "--continuous a")]
    [InlineData("1|2|3|1|2|3|2.13", true, "--continuous a")]
    [InlineData("0|0.25|0.5|0.75", false, "--ordinal a")]
    [InlineData("1|2|2|2|2|2|1.2|3.4", false, "--ordinal a")]
    public void A_doubtful_kind_names_the_option_that_changes_it(string cells, bool isOrdinal, string option)
    {
        string table = Table(cells, "0|1");
        Variable inferred = Load.Columns(table).Variables[0];
        Assert.Equal(isOrdinal, inferred is OrdinalVariable);
        Assert.EndsWith(": " + option, inferred.Warnings.Single(own => own.Code == "doubtful_kind").Worded());
        Variable named = Load.Columns(table, option).Variables[0];
        Assert.Equal(!isOrdinal, named is OrdinalVariable);
        Assert.DoesNotContain(named.Warnings, warning => warning.Code == "doubtful_kind");
    }

    [Theory]
    [InlineData("a,b,c\n1,0.5,0.2\n0.5,1,0.3\n0.2,0.3,1\n", "correlation")]
    [InlineData(",a,b,c\na,1,,\nb,0.5,1,\nc,0.2,0.3,1\n", "correlation")]
    [InlineData("mean,a,b,c\n7.5,4,1.5,2\n3.1,1.5,9,3\n2.2,2,3,16\n", "covariance")]
    public void A_matrix_of_moments_is_refused(string table, string what) =>
        Assert.Contains($"is a {what} matrix", Assert.Throws<InputException>(() => Load.Columns(table)).Worded());

    [Fact]
    public void An_error_for_want_of_columns_ends_with_the_options_for_all_of_them()
    {
        string table = "a,b,c\n" + string.Concat(Enumerable.Repeat("No,No,No\nYes,Yes,Yes\nOther,Other,Other\n", 5));
        Assert.EndsWith(
            ": --levels No,Yes --na a=Other --na b=Other --na c=Other",
            Assert.Throws<InputException>(() => Load.Columns(table)).Worded()
        );
    }

    [Fact]
    public void A_square_of_data_is_read() =>
        Assert.Equal(3, Load.Columns("a,b,c\n1,0.5,0.2\n0.6,1,0.3\n0.2,0.3,1\n").Variables.Count);

    private static string Table(string first, string second)
    {
        string[] a = first.Split('|');
        string[] b = second.Split('|');
        return "a,b\n" + string.Concat(Enumerable.Range(0, 60).Select(i => $"{a[i % a.Length]},{b[i % b.Length]}\n"));
    }
}
