using Polyserial.Data.Variables;

namespace Polyserial.Data.Tests;

public class OrderTests
{
    [Theory]
    [InlineData("Not selected|Bus")]
    [InlineData("Not selected|Train")]
    [InlineData("Not selected|None of these")]
    [InlineData("Not selected|I don't drive")]
    [InlineData("Unchecked|Checked")]
    [InlineData("not quoted|quoted")]
    [InlineData("0|Bus")]
    [InlineData("nicht gewählt|ausgewählt")]
    [InlineData("Non sélectionné|Bus")]
    [InlineData("未选中|公交")]
    [InlineData("Нет|Да")]
    [InlineData("Hayır|Evet")]
    [InlineData("Ne|Ano")]
    [InlineData("Nem|Igen")]
    [InlineData("Nee|Ja")]
    [InlineData("Όχι|Ναι")]
    [InlineData("Tidak|Ya")]
    [InlineData("N|J")]
    [InlineData("Non-smoker|Current smoker")]
    [InlineData("Nichtraucher|Aktiver Raucher")]
    [InlineData("Unemployed|Employed")]
    [InlineData("I don't drive|I drive")]
    [InlineData("No, never|Yes, often")]
    [InlineData("Control group|Treatment group")]
    [InlineData("Absent|Present")]
    [InlineData("1st year|2nd year|3rd year")]
    [InlineData("1 Strongly disagree|2|3|4|5 Strongly agree")]
    [InlineData("1 = Excellent|2 = Good|3 = Poor")]
    [InlineData("Not at all uncomfortable|Slightly uncomfortable|Very uncomfortable")]
    [InlineData("Very low|Low")]
    [InlineData("Good|Excellent")]
    [InlineData("Strongly disagree|Disagree")]
    [InlineData("(0,500]|(500,1e+03]|(1e+03,5e+03]|(5e+03,Inf]")]
    [InlineData("[-Inf,-1.5)|[-1.5,-0.25)|[-0.25,10]")]
    [InlineData("(-0.001, 2.0]|(2.0, 10.0]|(10.0, inf]")]
    [InlineData("[ 1, 5)|5|[ 6,20]")]
    [InlineData("Under 18|18-34|35 to 64|65 or older")]
    [InlineData("Under 18 years old|18-24 years old|25+")]
    [InlineData("Less than $500|$500-$999|$1,000 - $9,999|$10,000 and up")]
    [InlineData("<$9k|$9k-$25k|$25-100k|>$100k")]
    [InlineData("unter 500 €|500 bis unter 1.000 €|1.000 € und mehr")]
    [InlineData("500 to 999|1 000 to 4 999|5 000 to 9 999")]
    [InlineData("Less than 6 months|6-12 months|1-2 years|More than 2 years")]
    [InlineData("Less than a year|1 year to less than 3 years|At least 3 years")]
    [InlineData("15 min|30 min|1 hour|2 hours")]
    [InlineData("3 Tage|2 Wochen|1 Monat")]
    [InlineData("0.5 mg|1.125 mg|2 mg")]
    [InlineData("0%|1-25%|26-100%")]
    [InlineData("Never|Once|Twice|3-5 times|More than 5 times")]
    [InlineData("None|One|Two|Three or more")]
    [InlineData("below -10|-10 to -1|0 to 9")]
    [InlineData("A1|A2|A10")]
    [InlineData("Wave -2|Wave -1|Wave 0|Wave 1")]
    [InlineData("500 g|1 kg|2 kg")]
    [InlineData("$500k-$999k|$1M-$5M|$5M+")]
    [InlineData("Never|1-2 days each week|3-4 days each week")]
    [InlineData("No risk|Low risk|Medium risk|High risk")]
    [InlineData("Very difficult|Difficult|Neutral|Easy|Very easy")]
    [InlineData("Level-2|Level-9|Level-10")]
    [InlineData("Year 1|Year 2|Year 11")]
    [InlineData("1 never|2 sometimes|3 often")]
    [InlineData("Strongly disagree|Disagree|Neutral|Agree|Strongly agree")]
    [InlineData("Disagree (2)|Neither agree nor disagree (4)|Somewhat agree (8)|Agree (5)")]
    [InlineData("Disagree strongly|Disagree a little|Agree a little|Agree strongly")]
    [InlineData("Extremely dissatisfied|Somewhat dissatisfied|Somewhat satisfied|Very satisfied")]
    [InlineData("Not at all satisfied|Not very satisfied|Fairly satisfied|Very satisfied")]
    [InlineData("Not difficult at all|Somewhat difficult|Very difficult|Extremely difficult")]
    [InlineData("Never|Rarely|Sometimes|Often|Very often|Always")]
    [InlineData("Never|Sometimes|About half the time|Most of the time|Always")]
    [InlineData("Never|Monthly|Weekly|Daily")]
    [InlineData("very low|low|medium|high|very high")]
    [InlineData("Poor|Fair|Good|Very good|Excellent")]
    [InlineData("Not at all|A little|Moderately|Quite a bit|Extremely")]
    [InlineData("Not selected|0")]
    [InlineData("Not selected|Don't know")]
    [InlineData("No|Maybe|Yes")]
    [InlineData("None|Some|Most|All")]
    [InlineData("Disagree|Neither/nor|Agree")]
    [InlineData("Never|Monthly or less|2-4 times a month|2-3 times a week|4 or more times a week")]
    [InlineData("Less than monthly|Monthly|Weekly|Daily or almost daily")]
    [InlineData("Once or twice a year|Twice a month|Once a week|More than once a week|Every day")]
    [InlineData("2 per year|1 per month")]
    [InlineData("Once a month or less|Once a week|Several times a week")]
    [InlineData("2 wks|1 mo|6 mos")]
    public void What_is_unambiguous_is_ordered_without_a_warning(string levels)
    {
        Pair pair = Read(levels);
        Assert.Equal(levels.Replace("0%|1-", "0|1-").Split('|'), pair.Levels);
        Assert.Empty(pair.CodedWarnings);
    }

    [Theory]
    [InlineData("Never|Occasionally|Sometimes")]
    [InlineData("Disagree|Mostly agree|Agree")]
    [InlineData("Agree|Disagree|Very satisfied")]
    [InlineData("Low|High|Other")]
    [InlineData("Never|3-8 times a month|Once a week")]
    [InlineData("A1|B2|C3")]
    [InlineData("Unimportant|Slightly important|Neutral|Important")]
    [InlineData("Somewhat difficult|Very difficult|Extremely difficult")]
    [InlineData("$5-$9|€10-€19|€20-€29")]
    public void What_could_be_ordered_two_ways_is_refused(string levels) =>
        Assert.Contains("no known order", Load.Error(Load.WithY(levels.Split('|'))));

    [Theory]
    [InlineData("Female|Male", "alphabetical_order", "Male,Female")]
    [InlineData("F|M", "alphabetical_order", "M,F")]
    [InlineData("Never married|Not living together", "alphabetical_order", "\"Not living together,Never married\"")]
    [InlineData("Never|Every 6 months|Every 2 weeks", "guessed_order", "\"Never,Every 6 months,Every 2 weeks\"")]
    [InlineData("1 week ago|2 years ago|Never", "guessed_order", "\"1 week ago,2 years ago,Never\"")]
    [InlineData("1. Yes|2. No", "codes_against_meaning", "\"2. No,1. Yes\"")]
    [InlineData("Small|Minute", "guessed_order", "Minute,Small")]
    public void An_uncertain_order_states_its_direction_and_the_option_to_change_it(
        string levels,
        string code,
        string list
    )
    {
        Warning warning = Assert.Single(Read(levels).CodedWarnings);
        Assert.Equal(code, warning.Code);
        Assert.Contains($"'{levels.Replace("|", "' < '")}'", warning.Worded());
        Assert.EndsWith(": --levels " + list, warning.Worded());
    }

    [Theory]
    [InlineData("1 stone|9 pounds|30 ounces")]
    [InlineData("2 days|3 days|1 fortnight")]
    [InlineData("1 size smaller|2 sizes smaller|3 sizes larger")]
    [InlineData("1 every day|2 every week|3 every month")]
    [InlineData("1pm|2pm|3am")]
    [InlineData("50k|100k|1m")]
    [InlineData("(0,5]|(3,8]|(8,9]")]
    [InlineData("Mai|April")]
    [InlineData("Not bad|Terrible")]
    [InlineData("Online|Line")]
    [InlineData("Open|Pen")]
    [InlineData("Inside|Side")]
    [InlineData("Ja|Juli")]
    [InlineData("Small|Old")]
    [InlineData("I do not smoke|I am a smoker")]
    [InlineData("Slightly uncomfortable|Moderately uncomfortable|Very uncomfortable")]
    public void An_order_that_the_rest_of_the_labels_does_not_bear_out_gets_a_warning(string levels) =>
        Assert.Equal("guessed_order", Assert.Single(Read(levels).CodedWarnings).Code);

    [Fact]
    public void Many_columns_share_one_warning()
    {
        string table =
            "x,a,b,c,d\n"
            + string.Concat(Enumerable.Range(0, 10).Select(i => i % 2 == 0 ? $"{i}.5,p,p,r,t\n" : $"{i}.5,q,q,s,u\n"));
        Warning[] warnings = [.. Load.Text(table, "").Pairs.SelectMany(pair => pair.CodedWarnings)];
        string shared = Assert.Single(InputWarnings.Summarise(warnings)).Worded();
        Assert.StartsWith("In 4 columns", shared);
        Assert.Contains("'d' ('t' < 'u')", shared);
        Assert.EndsWith(": --levels q,p --levels s,r --levels u,t", shared);
        Assert.Equal(2, InputWarnings.Summarise(warnings[..2]).Count());
    }

    [Fact]
    public void A_scale_with_a_stray_label_is_not_left_out_silently()
    {
        string[] labels = ["Agree", "Disagree", "Neutral", "Other"];
        string table =
            "x,y,q,site\n"
            + string.Concat(Enumerable.Range(0, 12).Select(i => $"{i}.5,{i % 2},{labels[i % 4]},{"abc"[i % 3]}\n"));
        Assert.EndsWith(
            ": --levels Disagree,Neutral,Agree --na q=Other",
            Assert.Single(Load.Text(table, "").CodedWarnings).Worded()
        );
    }

    [Fact]
    public void No_opinion_is_never_suggested_as_the_top_level() =>
        Assert.EndsWith(
            ": --levels Never,Daily,Lots --na \"y=No opinion\"",
            Load.Error(Load.WithY("Never", "Daily", "Lots", "No opinion"))
        );

    [Fact]
    public void A_box_that_is_blank_when_unticked_gets_a_warning()
    {
        string table =
            "x,y,bus\n" + string.Concat(Enumerable.Range(0, 10).Select(i => $"{i}.5,{i % 2},{(i < 5 ? "Bus" : "")}\n"));
        Assert.Equal("ticks_and_blanks", Assert.Single(Load.Text(table, "").CodedWarnings).Code);
        Assert.Equal("ticks_and_blanks", Assert.Single(Load.Pair(table, "--x x --y bus").CodedWarnings).Code);
    }

    private static Pair Read(string levels) =>
        Load.Pair(Load.WithY(Enumerable.Reverse(levels.Split('|')).SelectMany(level => Enumerable.Repeat(level, 5))));
}
