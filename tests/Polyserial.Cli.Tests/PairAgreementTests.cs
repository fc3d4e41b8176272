using System.Text.Json;

namespace Polyserial.Cli.Tests;

public sealed class PairAgreementTests
{
    [Theory]
    [InlineData("")]
    [InlineData("--freq w --transform normal-scores")]
    [InlineData("--sampling-weights w --cluster c")]
    public void A_matrix_of_two_columns_with_gaps_has_the_figures_of_their_bootstrap(string options)
    {
        IEnumerable<string> lines = Fixture
            .Table("Synthetic/clean.csv")
            .Select((row, i) => $"{(i % 11 == 0 ? "" : row["x"])},{(i % 17 == 0 ? "" : row["y"])},{i % 4},{i % 41}");
        string table = string.Join('\n', lines.Prepend("x,y,w,c"));
        JsonElement Run(string command) =>
            Tool.Pipe(table, $"{command} - --resamples 300 --seed 3 --format json {options}".Trim().Split(' ')).Json;

        JsonElement fit = Run("bootstrap --x x --y y").List("fits")[1];
        JsonElement entry = Run("matrix --columns y,x --minus-ml").List("pairs")[0];
        AssertClose(Figures(fit), Figures(entry), 1e-6);
    }

    [Fact]
    public void The_default_error_of_ml_is_the_bootstraps_where_the_model_fails()
    {
        string survey = Path.Combine(Repository.Root, "examples", "survey.csv");
        string options = "--x stress --y satisfaction --alpha 0 --seed 1 --format json --se";
        JsonElement Fit(string method) => Tool.Run(["bootstrap", survey, .. options.Split(' '), method]).Fits[0];

        JsonElement byDefault = Fit("auto");
        AssertClose(byDefault.GetProperty("bootstrap").Number("se"), byDefault.GetProperty("se").Number("rho"), 0.006);
        AssertClose(0.06058, Fit("opg").GetProperty("se").Number("rho"), 1e-5);
    }

    private static double[] Figures(JsonElement pair) =>
        [
            pair.Number("rho"),
            .. pair.Numbers("ci"),
            pair.GetProperty("minus_ml").Number("p_value"),
            pair.GetProperty("bootstrap").Number("se"),
            .. pair.GetProperty("bootstrap").GetProperty("intervals").Numbers("bca"),
        ];
}
