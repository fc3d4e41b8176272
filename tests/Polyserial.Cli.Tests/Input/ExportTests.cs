namespace Polyserial.Cli.Tests.Input;

/// <summary>Files in the shapes that survey platforms and other programs write, with ML's rho for each fit.</summary>
public sealed class ExportTests
{
    [Theory]
    [InlineData("checkbox.csv", "", "0.8315 0.8315", "")]
    [InlineData("binary_words.csv", "", "0.8315 0.8315 0.8315 0.8315 0.8315 0.8315 0.8315", "")]
    [InlineData("r_cut.csv", "", "0.722", "")]
    [InlineData("dont_know.csv", "--y rating", "0.624", "")]
    [InlineData("dont_know.csv", "--y rating --keep 4", "0.201", "")]
    [InlineData("codes_x.csv", "", "0.674 0.674 0.674 0.674", "")]
    [InlineData("dont_know.csv", "--na 4", "0.624 0.624", "")]
    [InlineData(
        "codes_x.csv",
        "--na a=888888,988888,999999,b=999.9,c=-99.99,d=999999999",
        "0.674 0.674 0.674 0.674",
        ""
    )]
    [InlineData("na_per_column.csv", "--x hours --y answer --na answer=9", "0.622", "")]
    [InlineData("pandas_header.csv", "", "0.664", "doubtful_header")]
    [InlineData("units_x.csv", "", "0.664 0.664 0.667", "")]
    [InlineData("stata_missing.csv", "", "0.669", "")]
    [InlineData("code_and_question.csv", "--x Age --y Q1", "0.8315", "")]
    [InlineData("response_row.csv", "--x score --y Do~you~cycle?", "0.8315", "two_row_header")]
    [InlineData("two_row_header.csv", "--x Your~score --y Price,Do~you~cycle?", "0.664 0.8315", "two_row_header")]
    [InlineData("few_valued_x.csv", "--y y --x deriv", "0.535", "")]
    [InlineData("bool-v1-reference.parquet", "--x x --y y --by flag", "0.5664 0.4395", "")]
    [InlineData("bool-v2-silent.parquet", "--x x --y y --by flag", "0.5664 0.4395", "")]
    [InlineData("bool-v2-refused.parquet", "--x x --y y --by flag", "0.4427 0.4101", "")]
    [InlineData("unused-float16.parquet", "--x x --y y", "0.51782", "")]
    [InlineData("decimal-38-30.parquet", "--x x --y y", "0.51782", "")]
    public void Each_gives_the_right_estimates(string file, string options, string estimates, string code)
    {
        Tool run = Fit(file, options);
        string[] expected = estimates.Split(' ');
        Assert.Equal(
            expected,
            run.Fits.Select(
                (fit, i) =>
                    fit.GetProperty("rho")
                        .GetDouble()
                        .ToString("F" + (expected[i].Length - 2), System.Globalization.CultureInfo.InvariantCulture)
            )
        );
        AssertEach(["possible_missing_code", "doubtful_header", "two_row_header", "alphabetical_order"], known =>
            Assert.Equal(known == code, run.Out.Contains($"\"{known}\""))
        );
    }

    [Theory]
    [InlineData("binary-by.parquet", "--x x --y y --by extra", "67 133")]
    [InlineData("workbook-at-root.xlsx", "--x x --y y", "80")]
    [InlineData("formatted-empty-cell.xlsx", "--x x --y y", "80")]
    [InlineData("mplus_star.csv", "", "49")]
    [InlineData("plain_scales.csv", "", "50 50 50 50 50 50 50")]
    public void Each_gives_the_right_rows(string file, string options, string counts) =>
        Assert.Equal(counts, string.Join(' ', Fit(file, options).Fits.Select(fit => fit.GetProperty("n").GetInt32())));

    [Theory]
    [InlineData("codes_x.csv")]
    [InlineData("codes_y.csv")]
    public void Four_columns_with_codes_share_one_warning(string file)
    {
        Tool run = Fit(file, "");
        Assert.Contains("In 4 columns", Assert.Single(run.Error.Split('\n'), line => line.Contains("--keep ")));
        AssertEach(run.Fits, fit => Assert.Equal("missing_set_aside", fit.List("warning_codes")[0].GetString()));
        AssertEach(run.Fits, fit => Assert.Equal(fit.List("warnings").Length, fit.List("warning_codes").Length));
    }

    [Fact]
    public void A_design_in_a_legacy_encoding_runs()
    {
        using var folder = new ScratchFolder();
        Assert.Equal(0, Tool.Run("simulate", PathOf("cp1252-comment.toml"), "--out", folder["sweep"]).ExitCode);
    }

    internal static string PathOf(string file) => Fixture.PathOf(Path.Combine("Input", "Exports", file));

    private static Tool Fit(string file, string options) =>
        Tool.Run([
            "fit",
            PathOf(file),
            "--alpha",
            "0",
            "--format",
            "json",
            .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(option => option.Replace('~', ' ')),
        ]);
}
