using System.Globalization;
using System.Text.Json;

namespace Polyserial.Cli.Tests.Input;

/// <summary>Survey files that are to be read rightly with no options.</summary>
public sealed class SurveyFileTests
{
    /// <summary>The entries are those among the named columns, as R's lower.tri has them.</summary>
    [Theory]
    [InlineData("scale-with-not-applicable", "0 1 2", "0.616 0.613 0.497", "missing_set_aside")]
    [InlineData("dotted-missing-labels", "0 1 2 3", "0.634 0.541 0.444 0.507 0.508 0.434", "missing_set_aside")]
    [InlineData("code-beside-one-value", "0 1", "0.559", "missing_set_aside")]
    [InlineData("non-english-scale", "0 1", "0.567", "column_left_out order_from_data")]
    [InlineData("never-or-scale", "0 1", "0.625", "order_from_data")]
    [InlineData("never-or-scale", "2 4", "0.423", "order_from_data")]
    [InlineData("count-with-floor", "0 1 2", "0.61 0.57 0.57", "cut_at_quantiles")]
    [InlineData("near-zero", "0 1", "0.599", "")]
    [InlineData("weight-column", "0 1", "0.464", "possible_weights")]
    public void Each_gives_the_right_entries_and_warnings(string file, string columns, string entries, string codes)
    {
        JsonElement matrix = Matrix(PathOf(file));
        Assert.Equal(entries, Entries(matrix, columns, entries.Split(' ')[0].Length - 2));
        Assert.Equal(codes, string.Join(' ', matrix.List("warning_codes").Select(code => $"{code}").Distinct()));
    }

    [Theory]
    [InlineData("code-beside-one-value", "CK01", "--keep CK01=-9", 3)]
    [InlineData("weight-column", "survey_weight", "--sampling-weights survey_weight", 3)]
    [InlineData("non-english-scale", "Voy a estudiar allí", "--levels \"Nunca,Casi nunca,Casi siempre,Siempre\"", 5)]
    public void A_column_that_is_left_out_comes_with_an_option_that_uses_it(
        string file,
        string column,
        string option,
        int columns
    )
    {
        JsonElement matrix = Matrix(PathOf(file));
        Assert.Equal(column, Assert.Single(matrix.List("columns_left_out")).GetString());
        Assert.EndsWith(": " + option, matrix.List("warnings")[0].GetString());
        JsonElement again = Matrix(PathOf(file), option.Replace("\"", "").Split(' ', 2));
        Assert.DoesNotContain(again.List("warning_codes"), code => $"{code}" == $"{matrix.List("warning_codes")[0]}");
        Assert.Equal(columns, again.List("variables").Length);
    }

    [Fact]
    public void The_order_that_the_data_suggest_gives_the_right_entries()
    {
        JsonElement matrix = Matrix(PathOf("non-english-scale"), "--levels", "Nunca,Casi nunca,Casi siempre,Siempre");
        Assert.Equal("0.567 0.579 0.521", Entries(matrix, "0 1 2", 3));
    }

    [Fact]
    public void A_column_with_a_floor_stays_continuous_on_request() =>
        Assert.Equal("0.376", Entries(Matrix(PathOf("count-with-floor"), "--continuous", "grants"), "0 1", 3));

    [Fact]
    public void The_warnings_of_a_wide_file_fit_one_screen_with_the_gravest_first()
    {
        string Cell(int row, int column) =>
            (column % 5) switch
            {
                0 => $"{"12349"[row % 5]}",
                1 => $"{"12346"[row % 5]}".Replace("6", "42"),
                2 => $"label {column} {"abc"[row % 3]}{column}",
                3 => $"{"pq"[row % 2]}{column}",
                _ => row == 3 ? $"oops{column}" : $"{row * column % 47}.5",
            };
        IEnumerable<int> columns = Enumerable.Range(0, 60);
        string[] lines =
        [
            string.Join(',', columns.Select(column => $"Question number {column} of many")),
            .. Enumerable.Range(0, 60).Select(row => string.Join(',', columns.Select(column => Cell(row, column)))),
        ];
        using var folder = new ScratchFolder();
        string path = folder.Write("wide.csv", string.Join('\n', lines));
        string[] warnings = Tool.Run("matrix", path, "--estimator", "two-step").Error.Split('\n');
        Assert.Contains("set aside", warnings[^2]);
        Assert.Contains("may stand for a missing one", warnings[0]);
        Assert.Contains(warnings, warning => warning.Contains("left out"));
        Assert.InRange(warnings.Sum(warning => 1 + (warning.Length / 100)), 4, 36);
    }

    private static string PathOf(string file) => Fixture.PathOf(Path.Combine("Input", "Surveys", file + ".csv"));

    private static JsonElement Matrix(string path, params string[] options) =>
        Tool.Run(["matrix", path, "--format", "json", .. options]).Json;

    private static string Entries(JsonElement matrix, string columns, int digits)
    {
        int[] used = Array.ConvertAll(columns.Split(' '), int.Parse);
        JsonElement[] rows = matrix.List("correlation");
        return string.Join(
            ' ',
            from i in used
            from j in used
            where j > i
            select rows[j][i].GetDouble().ToString($"F{digits}", CultureInfo.InvariantCulture)
        );
    }
}
