using System.Globalization;
using System.Text.Json;

namespace Polyserial.Cli.Tests.Input;

/// <summary>Tables whose columns could give a wrong number in silence.</summary>
public sealed class MisleadingColumnTests
{
    private const string TwoStep = "--estimator two-step";

    /// <summary>The entries are the last ones of the matrix.</summary>
    [Theory]
    [InlineData("text-labels.csv", TwoStep, "0.614 0.642 0.637", "")]
    [InlineData("r_accented_labels.csv", "", "0.793", "")]
    [InlineData("mean-imputed.csv", "", "0.604 0.583 0.600", "doubtful_kind")]
    [InlineData("unseen_level_flips.csv", "--c 0.6", "0.749", "")]
    [InlineData("mixed_direction.csv", "--c 0.6", "-0.695", "codes_against_meaning")]
    [InlineData("code-past-anchor.csv", TwoStep, "0.426 0.447 0.356", "possible_missing_code level_out_of_order")]
    [InlineData("code-past-anchor.csv", TwoStep + " --na 8 --columns item1,item2", "0.692", "")]
    [InlineData("zero-is-unanswered.csv", TwoStep, "0.717", "level_out_of_order")]
    [InlineData("zero-is-unanswered.csv", TwoStep + " --na 0 --columns item1,item2", "-0.645", "")]
    [InlineData("unused-date-bc.parquet", TwoStep, "0.685", "column_left_out")]
    [InlineData("unused-decimal-90.parquet", TwoStep, "0.685", "")]
    public void Each_gives_the_right_entries_and_warnings(string file, string options, string entries, string codes)
    {
        JsonElement matrix = Matrix(file, options.Split(' ', StringSplitOptions.RemoveEmptyEntries));
        string[] expected = entries.Split(' ');
        Assert.Equal(expected, matrix.List("pairs")[^expected.Length..].Select(Rho));
        Assert.Equal(codes, string.Join(' ', Codes(matrix).Distinct()));
    }

    [Theory]
    [InlineData("number_in_label.csv")]
    [InlineData("foreign_no_word.csv")]
    public void Both_guessed_orders_are_stated(string file) =>
        Assert.Equal(2, Codes(Matrix(file)).Count(code => code == "guessed_order"));

    [Theory]
    [InlineData("unused-date-bc.parquet", "d")]
    [InlineData("unused-decimal-90.parquet", "big")]
    public void An_unusable_Parquet_column_is_named_and_cannot_be_chosen(string file, string column)
    {
        Assert.Equal(column, Assert.Single(Matrix(file).List("columns_left_out")).GetString());
        Assert.StartsWith($"error: Column '{column}'", Tool.Run("fit", PathOf(file), "--x", "x", "--y", column).Error);
    }

    [Fact]
    public void One_slip_of_typing_does_not_remove_a_column_in_silence()
    {
        string file = PathOf("binary_with_one_typo.csv");
        Assert.Matches("Column 'site' is left out.*--na site=north.\n", Tool.Run("fit", file, "--format", "csv").Error);
        Assert.Contains("north < south", Tool.Run("fit", file, "--format", "csv", "--na", "site=north.").Out);
    }

    [Fact]
    public void A_level_out_of_order_offers_both_ways_out()
    {
        string warning = Tool.Run("matrix", PathOf("zero-is-unanswered.csv")).Error.Split('\n')[0];
        Assert.Contains("--levels item2=1,2,0", warning);
        Assert.EndsWith(": --na item2=0", warning);
        JsonElement[] variables = Matrix("zero-is-unanswered.csv", "--levels", "item2=1,2,0").List("variables");
        Assert.Equal(["012", "120", "012", "012"], variables.Select(own => string.Concat(own.List("levels"))));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1000)]
    public void A_fit_sees_swapped_levels_wherever_x_lies(double shift)
    {
        int[] swapped = [1, 4, 3, 2, 5];
        string Row(int i) => FormattableString.Invariant($"{shift + (i % 5) + (2 * Math.Sin(i * i))},{swapped[i % 5]}");
        Assert.Contains("are out of order", RunOn("fit", ["x,y", .. Enumerable.Range(0, 400).Select(Row)]).Error);
    }

    [Theory]
    [InlineData("Not at all bad|Somewhat bad|Very bad", "Somewhat bad|Very bad|Extremely bad", "")]
    [InlineData("Not at all worried|Slightly worried|Very worried",
        "Slightly worried|Very worried|Extremely worried", "")]
    [InlineData("nie|selten|oft", "selten|oft", "a=nie,selten,oft")]
    [InlineData("1st|2nd|3rd", "1st|2nd", "")]
    public void Columns_that_share_part_of_a_scale_share_its_direction(string first, string second, string levels)
    {
        string[] a = first.Split('|');
        string[] b = second.Split('|');
        string[] rows = ["a,b", .. Enumerable.Range(0, 180).Select(i => $"{a[i % 3]},{b[i / 3 % b.Length]}")];
        string[] options = levels.Length == 0 ? ["--format", "json"] : ["--format", "json", "--levels", levels];
        JsonElement matrix = RunOn("matrix", rows, options).Json;
        Assert.Equal([first, second], matrix.List("variables").Select(own => string.Join('|', own.List("levels"))));
        Assert.DoesNotContain(Codes(matrix), code => code.EndsWith("_order", StringComparison.Ordinal));
    }

    [Fact]
    public void A_correlation_matrix_is_not_taken_for_respondents() =>
        Assert.Contains("correlation matrix of 14", Tool.Run("matrix", PathOf("correlations-as-data.csv")).Error);

    [Fact]
    public void A_design_whose_name_is_not_UTF8_says_so()
    {
        using var folder = new ScratchFolder();
        Assert.Contains("is not UTF-8", Tool.Run("simulate", PathOf("cp932-name.toml"), "--out", folder["a"]).Error);
    }

    private static Tool RunOn(string command, string[] rows, params string[] options)
    {
        using var folder = new ScratchFolder();
        File.WriteAllLines(folder["table.csv"], rows);
        return Tool.Run([command, folder["table.csv"], .. options]);
    }

    private static string PathOf(string file) => Fixture.PathOf(Path.Combine("Input", "Columns", file));

    private static JsonElement Matrix(string file, params string[] options) =>
        Tool.Run(["matrix", PathOf(file), "--format", "json", .. options]).Json;

    private static IEnumerable<string> Codes(JsonElement matrix) =>
        matrix.List("warning_codes").Select(code => code.ToString());

    private static string Rho(JsonElement pair) =>
        pair.GetProperty("rho").GetDouble().ToString("F3", CultureInfo.InvariantCulture);
}
