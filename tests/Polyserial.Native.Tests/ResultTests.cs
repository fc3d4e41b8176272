using System.Text.Json.Nodes;
using Polyserial.Cli.Tests;

namespace Polyserial.Native.Tests;

/// <summary>Both front ends say the same of a matrix, and a result that is handed back is enough.</summary>
public sealed class ResultTests
{
    [Fact]
    public void Both_front_ends_warn_of_clusters_that_span_the_groups_of_a_model()
    {
        using var folder = new ScratchFolder();
        string file = folder.Write("survey.csv", Survey.Csv);
        const string Flags = "--columns x,y --by wave --cluster school --statistics --format json";
        var run = Tool.Run(["matrix", file, .. Flags.Split(' ')]);
        Assert.Contains("of the clusters have rows in several groups", run.Error);
        Assert.Contains("clusters_span_groups", JsonNode.Parse(run.Out)["warning_codes"].ToJsonString());

        string[] names = ["x", "y", "wave", "school"];
        object[] columns = [.. names.Select(name => Survey.Columns[name])];
        Values call = new() { ["data"] = columns, ["names"] = names };
        JsonNode reply = Call.Run("statistics", call.With("by", "wave").With("cluster", "school"));
        Assert.Null(reply["error"]?.ToString());
        Assert.Contains("clusters_span_groups", reply["warning_codes"].ToJsonString());
    }

    [Fact]
    public void An_interval_needs_only_what_the_fit_kept()
    {
        Values pair = Survey.Pair.With("cluster", Survey.Columns["school"]);
        JsonNode fit = Call.Run("fit", pair);
        Values kept = new()
        {
            ["interval"] = (string)fit["kept"]["interval"],
            ["interval_se"] = (double)fit["kept"]["interval_se"][0],
            ["interval_clusters"] = (double)fit["kept"]["interval_clusters"][0],
        };
        Values result = new() { ["rho"] = (double)fit["rho"], ["kept"] = kept };
        JsonNode ends = Call.Run("confint", new Values { ["result"] = result, ["confidence"] = 0.8 });
        Assert.Equal((double)Call.Run("fit", pair.With("confidence", 0.8))["ci"][1], (double)ends["ci_upper"][0]);
    }

    [Fact]
    public void An_entry_that_the_rows_do_not_give_has_no_covariance()
    {
        object[] columns = [Survey.Columns["x"], Survey.Columns["points"]];
        double[][] square = [[1, -0.9], [-0.9, 1]];
        Values result = new()
        {
            ["estimator"] = "ml",
            ["names"] = (string[])["x", "points"],
            ["kinds"] = (string[])["continuous", "continuous"],
            ["levels"] = new object[2],
            ["correlation"] = square,
            ["se"] = square,
            ["kept"] = new Values { ["columns"] = columns },
        };
        JsonNode reply = Call.Run("covariance", new Values { ["result"] = result });
        Assert.Equal("entry_not_reproduced", (string)reply["warning_codes"][0]);
        Assert.Null(reply["covariance"][0]);
    }

    [Theory]
    [InlineData("weights")]
    [InlineData("covariance")]
    [InlineData("statistics")]
    [InlineData("confint")]
    public void A_result_that_lacks_its_fields_is_refused(string operation)
    {
        JsonNode reply = Call.Run(operation, new Values { ["result"] = new Values { ["rho"] = 0.5 } });
        Assert.Equal("input", (string)reply["kind"]);
        Assert.Contains("missing or was changed", (string)reply["error"]);
    }
}
