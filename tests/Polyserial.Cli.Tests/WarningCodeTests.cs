using System.Text.RegularExpressions;
using Polyserial.Engine;
using Polyserial.Engine.Simulation;

namespace Polyserial.Cli.Tests;

/// <summary>Programs act on the codes, so each in the manual is raised here, or by a test named here.</summary>
public sealed partial class WarningCodeTests
{
    private const string Fit = "fit --x x --y y";
    private const string Resample = "bootstrap --x x --y y --seed 1 --resamples 50";

    private static readonly DataSet Clean = SimulationDesign.Parse("version = 1\nn = 200").Draw(0, 0);

    /// <summary>The input is a fixture's name, or the table itself.</summary>
    private static readonly Dictionary<string, (string Input, string Command)> Occasions = new()
    {
        // A table.
        ["possible_imputations"] = (Table(".imp,x,y", (x, y, row) => $"{row % 2},{x},{y}"), "matrix"),

        // A fit.
        ["skewed_x"] = ("Estimates/skewed_x.csv", Fit),
        ["floored_x"] = (Table("x,y", (x, y, _) => $"{Math.Max(x, -0.5)},{y}"), Fit),
        ["tied_x"] = (Table("x,y", (x, y, _) => $"{(Math.Abs(x) < 0.5 ? 0 : x)},{y}"), Fit),
        ["two_humped_x"] = ("Estimates/bimodal.csv", Fit),
        ["extreme_row"] = ("Synthetic/gross-error.csv", Fit),
        ["rows_without_weight"] = ("Estimates/lognormal_rare.csv", Fit),
        ["level_without_weight"] = ("Estimates/top_level_discarded.csv", Fit),
        ["level_out_of_order"] = ("Input/Columns/zero-is-unanswered.csv", "matrix --estimator two-step"),
        ["opposite_signs"] = ("Estimates/sign_flip_counts.csv", Fit),
        ["second_minimum"] = ("Estimates/bimodal.csv", Fit),
        ["other_start_converges"] = (
            Table("x,y", (x, y, row) => $"{(row % 10 < 4 ? 2 : x)},{y}"),
            Fit + " --alpha 0.5 --start 0,2,1e-6,-1,0,1,2"
        ),
        ["few_rows"] = ("Estimates/one_case_level.csv", Fit),
        ["rare_level"] = ("Estimates/skewed_x.csv", Fit + " --transform log"),
        ["near_separation"] = (Table("x,y", (x, _, row) => $"{x},{(x + (0.05 * Math.Sin(row)) > 0 ? 1 : 0)}"), Fit),
        ["useless_standard_error"] = ("Estimates/se_over_one.csv", Fit),
        ["no_standard_errors"] = ("Synthetic/gross-error.csv", Fit + " --alpha 0 --se opg"),
        ["few_clusters"] = (Table("x,y,c", (x, y, row) => $"{x},{y},{row % 5}"), Fit + " --cluster c"),

        // A bootstrap.
        ["nothing_resampled"] = (Table("x,y,c", (x, y, _) => $"{x},{y},1"), Resample + " --cluster c"),
        ["failed_resamples"] = ("Estimates/one_case_level.csv", Resample),
        ["lost_level"] = (Table("x,y", (x, y, row) => $"{x},{(row == 0 ? 6 : y)}"), Resample),
        ["difference_withheld"] = (File.ReadAllText(Fixture.PathOf("Synthetic/small.csv")) + "1e6,1\n", Resample),
        ["interval_withheld"] = ("Synthetic/gross-error.csv", Resample + " --alpha 0 --se opg"),
        ["too_few_resamples"] = ("Synthetic/small.csv", Resample + " --confidence 0.99"),
        ["resampling_method"] = ("Synthetic/clean.csv", Resample + " --method stratified"),

        // A matrix.
        ["incomplete_matrix"] = (Table("x,y,w", (x, y, _) => $"{x},{y},{2 * x}"), "matrix"),
        ["not_positive_definite"] = (Table("a,b,c", Contradiction), "matrix --estimator ml"),
        ["far_from_ml"] = ("Matrix/floor-items.csv", "matrix --c 0.6"),
        ["sparse_table"] = ("Matrix/small-sample.csv", "matrix --c 0.6"),
        ["continuity_corrected"] = ("Matrix/empty-cell.csv", "matrix"),
        ["unstable_standard_error"] = ("Matrix/se-spike.csv", "matrix"),
        ["one_answer_rows"] = (Table("a,b,c,d,e,f", ManyInTheMiddle), "matrix --screen 1e-200"),
        ["option_without_effect"] = ("Synthetic/clean.csv", "matrix --c 0.6"),
        ["screened_without_robust_fit"] = ("Matrix/small-sample.csv", "matrix --estimator ml --screen 0.001"),

        // A model's statistics.
        ["clusters_span_groups"] = (
            Table("x,y,c,g", (x, y, row) => $"{x},{y},{row / 4},{row % 2}"),
            "matrix --columns x,y --cluster c --by g --statistics"
        ),

        // The input.
        ["alphabetical_order"] = (Table("x,y", (x, y, _) => $"{x},{(y > 3 ? "Female" : "Male")}"), Fit),
        ["guessed_order"] = ("Input/Columns/number_in_label.csv", "matrix"),
        ["codes_against_meaning"] = ("Input/Columns/mixed_direction.csv", "matrix"),
        ["doubtful_kind"] = ("Input/Columns/mean-imputed.csv", "matrix"),
        ["columns_swapped"] = (Table("x,y", (x, y, _) => $"{y},{Math.Round(10 * x)}"), Fit),
        ["levels_not_applied"] = (
            Table("x,y,w", (x, y, row) => $"{x},{y},{1 + (row % 3)}"),
            "matrix --levels 3,2,1"
        ),
        ["absent_level"] = ("Synthetic/clean.csv", Fit + " --levels 1,2,3,4,5,6"),
        ["sparse_level"] = ("Estimates/one_case_level.csv", Fit),
        ["missing_set_aside"] = ("Input/Exports/dont_know.csv", "fit --y rating"),
        ["possible_missing_code"] = ("Input/Columns/code-past-anchor.csv", "matrix --estimator two-step"),
        ["missing_code_not_found"] = ("Synthetic/clean.csv", Fit + " --na 77"),
        ["missing_group"] = (Table("x,y,g", (x, y, row) => $"{x},{y},{(row == 9 ? "" : "a")}"), Fit + " --by g"),
        ["zero_weights"] = (Table("x,y,f", (x, y, row) => $"{x},{y},{row % 3}"), Fit + " --sampling-weights f"),
        ["column_left_out"] = ("Input/Columns/unused-date-bc.parquet", "matrix"),
        ["ticks_and_blanks"] = (Table("x,y,t", (x, y, row) => $"{x},{y},{(row % 2 == 0 ? "1" : "")}"), "matrix"),
        ["possible_multi_select"] = (Table("x;y", (x, y, row) => $"{1 + (row % 3)},{4 + (row % 2)};{y}"), Fit),
        ["thousands_assumed"] = (Table("x;y;w", (x, y, row) => $"{x};{y};{1 + (row % 9)},{100 + row}"), "matrix"),
        ["no_header"] = (Table("0.5,1", (x, y, _) => $"{x},{y}"), "fit --x V1 --y V2"),
        ["doubtful_header"] = ("Input/Exports/pandas_header.csv", "fit"),
        ["two_row_header"] = ("Input/Exports/two_row_header.csv", "matrix"),
        ["header_row_left_out"] = (Table("x,y\nHow old are you?,How fit are you?", (x, y, _) => $"{x},{y}"), Fit),
        ["lines_above_header"] = (Table("A survey\n\nx,y,w", (x, y, row) => $"{x},{y},{row % 3}"), Fit),
        ["row_names"] = (Table("x,y", (x, y, row) => $"r{row},{x},{y}"), Fit),
        ["summary_row_left_out"] = (Named() + Line($"Total,{Clean.X.ToArray().Sum()},{Clean.Y.ToArray().Sum()}"), Fit),
        ["summary_row_kept"] = (Named() + "Total,0.5,2\n", Fit),
        ["other_sheets"] = ("Input/waves.xlsx", "matrix"),
    };

    /// <summary>The codes that another test raises, with its path from the folder of tests.</summary>
    private static readonly Dictionary<string, string> Elsewhere = new()
    {
        ["clusters_ignored"] = "Polyserial.Engine.Tests/WarningCodeTests.cs",
        ["cut_at_quantiles"] = "Polyserial.Cli.Tests/Input/SurveyFileTests.cs",
        ["entry_not_reproduced"] = "Polyserial.Native.Tests/ResultTests.cs",
        ["factor_order_not_used"] = "Polyserial.Native.Tests/ColumnTests.cs",
        ["few_imputations"] = "Polyserial.Engine.Tests/MissingValueTests.cs",
        ["gpu_not_used"] = "Polyserial.Native.Tests/BackendChoiceTests.cs",
        ["hidden_rows"] = "Polyserial.Data.Tests/WorkbookTests.cs",
        ["incomplete_sweep"] = "../bindings/r/tests/testthat/test-sweep.R",
        ["matrix_repaired"] = "Polyserial.Engine.Tests/ModelStatisticsTests.cs",
        ["merged_cells"] = "Polyserial.Data.Tests/WorkbookTests.cs",
        ["open_end"] = "Polyserial.Data.Tests/SetAsideTests.cs",
        ["order_against_meaning"] = "Polyserial.Native.Tests/ColumnTests.cs",
        ["order_from_data"] = "Polyserial.Cli.Tests/Input/SurveyFileTests.cs",
        ["ml_for_thin_table"] = "Polyserial.Engine.Tests/HardTableTests.cs",
        ["ordinal_predictor"] = "../bindings/r/tests/testthat/test-lavaan.R",
        ["original_data_left_out"] = "Polyserial.Cli.Tests/ModelStatisticsCommandTests.cs",
        ["possible_weights"] = "Polyserial.Data.Tests/ColumnKindTests.cs",
        ["predictor_far_out"] = "Polyserial.Engine.Tests/ModelStatisticsTests.cs",
        ["rows_lack_covariate"] = "Polyserial.Engine.Tests/ModelStatisticsTests.cs",
        ["sweep_notice"] = "../bindings/r/tests/testthat/test-sweep.R",
    };

    public static TheoryData<string> Codes => [.. Occasions.Keys];

    [Theory]
    [MemberData(nameof(Codes))]
    public void A_command_raises(string code)
    {
        (string input, string command) = Occasions[code];
        string[] words = command.Split(' ');
        string file = input.Contains('\n') ? "-" : Fixture.PathOf(input);
        Tool run = Tool.Pipe(input, [words[0], file, .. words[1..], "--format", "json"]);
        Assert.True(run.Out.Contains($"\"{code}\"", StringComparison.Ordinal), run.Error);
    }

    [Fact]
    public void The_manual_lists_exactly_the_codes_that_are_raised()
    {
        string[] documented =
        [
            .. from page in Directory.GetFiles(Path.Combine(Repository.Root, "docs"), "*.md")
            from table in CodeTable().Matches(File.ReadAllText(page))
            from line in table.Value.Split('\n', StringSplitOptions.RemoveEmptyEntries)
            from code in QuotedCode().Matches(line.Split('|')[1])
            select code.Groups[1].Value,
        ];
        string[] raised = [.. Occasions.Keys, .. Elsewhere.Keys];
        Assert.Contains("skewed_x", documented);
        string[] strays = [.. documented.Union(raised).Except(documented.Intersect(raised))];
        Assert.True(strays.Length == 0, "Documented or raised, but not both: " + string.Join(' ', strays));
        AssertEach(Elsewhere, own =>
            Assert.Contains($"\"{own.Key}\"", File.ReadAllText(Path.Combine(Repository.Root, "tests", own.Value)))
        );
    }

    /// <summary>A clean pair, with each row written from its x, its y and its index.</summary>
    private static string Table(string header, Func<double, int, int, FormattableString> row) =>
        header + "\n" + string.Concat(Clean.X.ToArray().Select((x, i) => Line(row(x, Clean.Y.Span[i], i))));

    private static string Line(FormattableString cells) => FormattableString.Invariant(cells) + "\n";

    private static string Named() => Table("name,x,y", (x, y, row) => $"p{row},{x},{y}");

    private static FormattableString ManyInTheMiddle(double x, int y, int row)
    {
        var random = new RandomSource(1, 0, row);
        double Answer(int item) => row % 3 == 0 ? 3 : Math.Clamp(Math.Round(3 + (0.7 * x) + random.NextNormal()), 1, 5);
        return $"{string.Join(',', Enumerable.Range(0, 6).Select(Answer))}";
    }

    /// <summary>Each pair has its own rows, and no three variables can be correlated like this.</summary>
    private static FormattableString Contradiction(double x, int y, int row)
    {
        double near = x + (0.1 * y);
        return (row % 3) switch
        {
            0 => (FormattableString)$"{x},{near},",
            1 => $",{x},{near}",
            _ => $"{x},,{-near}",
        };
    }

    [GeneratedRegex(@"^\| (?:warning )?code \|.*\n(?:\|.*\n)+", RegexOptions.Multiline | RegexOptions.IgnoreCase)]
    private static partial Regex CodeTable();

    [GeneratedRegex("`([a-z_]+)`")]
    private static partial Regex QuotedCode();
}
