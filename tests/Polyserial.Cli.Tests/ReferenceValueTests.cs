using System.Text.Json;

namespace Polyserial.Cli.Tests;

/// <summary><c>fit</c> against an independent implementation's values.</summary>
public sealed class ReferenceValueTests
{
    [Theory]
    [InlineData("simd", "--backend", "simd")]
    [InlineData("reference", "--backend", "reference")]
    [InlineData("gpu-emulator", "--backend", "gpu", "--device", "emulator")]
    [InlineData("simd", "--optimizer", "bfgs")]
    [InlineData("simd", "--se", "opg")]
    public void Every_case_matches(string backend, params string[] options)
    {
        bool isOpg = options.Contains("opg");
        using var folder = new ScratchFolder();
        AssertEach(
            JsonDocument
                .Parse(File.ReadAllText(Fixture.PathOf("Synthetic/expected.json")))
                .RootElement.EnumerateArray(),
            sample =>
            {
                JsonElement[] expected = [.. sample.List("fits").Where(fit => !isOpg || fit.Number("alpha") == 0)];
                Tool run = Tool.Run([
                    "fit",
                    Fixture.PathOf("Synthetic/" + sample.GetProperty("file")),
                    "--x",
                    "x",
                    "--y",
                    "y",
                    "--format",
                    "json",
                    "--weights-out",
                    folder["w.csv"],
                    "--alpha",
                    string.Join(',', expected.Select(fit => fit.GetProperty("alpha"))),
                    .. options,
                ]);
                Assert.Equal((0, expected.Length), (run.ExitCode, run.Fits.Length));
                List<Dictionary<string, string>> weights = Fixture.ParseCsv(File.ReadAllText(folder["w.csv"]));
                foreach ((JsonElement want, JsonElement got) in Paired(expected, run.Fits))
                {
                    Assert.Equal(
                        (backend, "converged", sample.Number("n")),
                        (got.Text("backend"), got.Text("status"), got.Number("n"))
                    );
                    Compare(want, got, isOpg ? "se" : "se_sandwich");
                    if (want.Number("alpha") > 0)
                    {
                        IEnumerable<double> first = weights
                            .Where(row => row.Number("alpha") == want.Number("alpha"))
                            .Take(8)
                            .Select(row => row.Number("weight"));
                        AssertClose(want.Numbers("first_weights"), first, 1e-5);
                    }
                }
            }
        );
    }

    private static void Compare(JsonElement want, JsonElement got, string errors)
    {
        static double[] Flat(JsonElement theta) =>
            [theta.Number("rho"), theta.Number("mu"), theta.Number("sigma2"), .. theta.Numbers("thresholds")];
        double[] theta = want.Numbers("theta");
        IEnumerable<double> InUnits(double[] values) =>
            values.Select(
                (value, i) =>
                    value
                    / (
                        i == 1 ? Math.Sqrt(theta[2])
                        : i == 2 ? theta[2]
                        : 1
                    )
            );
        AssertClose(InUnits(theta), InUnits(Flat(got)), 1e-6);
        Assert.Equal(want.Number("point_polyserial"), got.Number("point_polyserial"), 1e-6);
        Assert.Equal(
            want.Number("objective"),
            got.Number("objective"),
            1e-8 * Math.Max(1, Math.Abs(want.Number("objective")))
        );

        // Where the information is nearly singular, the independent standard errors are not exact either.
        if (want.Numbers("se")[0] < 10)
        {
            Assert.Equal(want.Numbers(errors), Flat(got.GetProperty("se")), (one, other) =>
                Math.Abs((one / other) - 1) <= 1e-4
            );
        }
    }
}
