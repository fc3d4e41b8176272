using System.Text.Json.Nodes;
using Polyserial.Engine;

namespace Polyserial.Native.Tests;

/// <summary>What polyserial.h promises.</summary>
public sealed class InterfaceTests
{
    private static readonly double[] X = Survey.Columns["x"];
    private static readonly double[] Y = Survey.Columns["y"];
    private static readonly int[] Codes = Array.ConvertAll(Y, level => (int)level);
    private static readonly double Rho = PolyserialCorrelation
        .Fit(new DataSet(X, Codes), Estimator.Robust(0.5))
        .Estimate.Rho;

    [Fact]
    public void Every_type_of_column_gives_the_fit_of_the_library()
    {
        string[] labels = ["nie", "selten", "häufig", "常に"];
        var labelled = new Values { ["values"] = Codes, ["labels"] = labels };
        long[] large = Array.ConvertAll(Y, y => (long)y << 40);
        object[] columns = [Y, Codes, large, Array.ConvertAll(Y, y => y / 2), labelled];
        AssertEach(columns, y => AssertClose(Rho, (double)Call.Run("fit", Survey.Pair.With("y", y))["rho"], 1e-9));
        Assert.Equal(labels, Call.Run("fit", Survey.Pair.With("y", labelled))["levels"].AsArray().GetValues<string>());
    }

    [Fact]
    public void Missing_values_are_dropped_and_keep_their_rows()
    {
        double[] x = [double.NaN, .. X[1..]];
        int[] y = [.. Codes[..^1], int.MinValue];
        var gappy = new Values { ["x"] = x, ["y"] = y };
        Assert.Equal(2, (double)Call.Run("fit", gappy)["n_dropped"]);
        JsonArray weights = Call.Run("weights", gappy)["weights"].AsArray();
        Assert.Equal([0, X.Length - 1], Enumerable.Range(0, X.Length).Where(row => weights[row] is null));
    }

    [Fact]
    public void A_batch_takes_a_list_or_a_matrix_and_a_failed_fit_stops_no_other()
    {
        double[] flat = new double[X.Length];
        foreach (object xs in (object[])[new object[] { flat, X }, new double[][] { flat, X }])
        {
            JsonNode table = Call.Run("many", new Values { ["xs"] = xs, ["ys"] = Y })["table"];
            Assert.Equal(["no_variation", "converged"], table["status"].AsArray().GetValues<string>());
            AssertClose(Rho, (double)table["rho"][1], 1e-6);
        }
    }

    [Theory]
    [InlineData("fit", "strat", "median", "`strat`")]
    [InlineData("fit", "alpha", 3, "`alpha`")]
    [InlineData("fit", "estimator", "best", "`estimator`")]
    [InlineData("fit", "y", new[] { 1, 2 }, "`y`")]
    [InlineData("fit", "x", null, "`x`")]
    [InlineData("bootstrap", "resamples", 2.5, "`resamples`")]
    [InlineData("guess", "alpha", 1, "no operation called guess")]
    public void A_bad_call_is_an_error_that_names_its_cause(string operation, string name, object? value, string cause)
    {
        JsonNode result = Call.Run(operation, Survey.Pair.With(name, value));
        Assert.Equal("input", (string)result["kind"]);
        Assert.Contains(cause, (string)result["error"]);
    }

    [Fact]
    public void Arguments_that_are_no_record_are_an_error() =>
        AssertEach<object>([X, "x", new object[] { X }], bad =>
            Assert.Equal("input", (string)Call.Run("fit", bad)["kind"])
        );

    [Fact]
    public void Work_that_cannot_fit_in_memory_is_refused_by_its_size()
    {
        var wide = new Values
        {
            ["data"] = Enumerable.Repeat<object>(Y, 300).ToArray(),
            ["names"] = Enumerable.Range(0, 300).Select(j => $"q{j}").ToArray(),
            ["resamples"] = 10_000_000,
        };
        JsonNode result = Call.Run("matrix", wide);
        Assert.Equal("memory", (string)result["kind"]);
        Assert.Contains("10,000,000 resamples", (string)result["error"]);
    }

    [Fact]
    public void A_job_that_is_freed_while_it_runs_leaves_its_arguments_alone()
    {
        double[] alphas = [.. Enumerable.Range(1, 20).Select(step => step / 20.0)];
        object[] xs = [.. Enumerable.Repeat(X, 5000)];
        var batch = new Values { ["xs"] = xs, ["ys"] = Y, ["alpha"] = alphas };
        for (int round = 0; round < 3; round++)
        {
            using var call = new Call("many", batch);
            Assert.Null(call.Wait(round));
        }

        AssertClose(Rho, (double)Call.Run("fit", Survey.Pair)["rho"], 1e-9);
    }

    [Fact]
    public void Stored_draws_give_the_intervals_of_a_bootstrap_at_that_level()
    {
        static double[] Numbers(JsonNode list) => [.. list.AsArray().Select(item => (double?)item ?? double.NaN)];

        Values bootstrap = Survey.Pair.With("resamples", 200).With("seed", 1);
        JsonNode kept = Call.Run("bootstrap", bootstrap);
        JsonNode expected = Call.Run("bootstrap", bootstrap.With("confidence", 0.8))["table"];
        var stored = new Values
        {
            ["draws"] = Numbers(kept["draws"]).Chunk(200).ToArray(),
            ["draws_se"] = Numbers(kept["draws_se"]),
            ["estimate"] = Numbers(kept["table"]["estimate"]),
            ["fit_se"] = Numbers(kept["fit_se"]),
            ["acceleration"] = Numbers(kept["acceleration"]),
            ["confidence"] = 0.8,
        };
        JsonObject ends = Call.Run("intervals", stored).AsObject();
        Assert.Equal(8, ends.Count);
        AssertEach(ends, end => AssertClose(Numbers(expected[end.Key]), Numbers(end.Value), 0));
    }
}
