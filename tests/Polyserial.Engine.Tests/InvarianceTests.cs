using CsCheck;
using static Polyserial.Engine.Tests.Data;

namespace Polyserial.Engine.Tests;

public sealed class InvarianceTests
{
    private static readonly Gen<(DataSet Data, Estimator Estimator)> Cases = Gen.Select(
        Gen.Int[80, 400],
        Gen.Int[-90, 90],
        Gen.OneOfConst("[0.3]", "[-0.7, 0.5]", "[-1.2, -0.4, 0.3, 1.1]"),
        Gen.OneOfConst("0", "0.08"),
        Gen.OneOfConst(Estimator.MaximumLikelihood, Estimator.TwoStep, Estimator.Robust(0.2), Robust),
        (n, rho, thresholds, epsilon, estimator) =>
            (
                Draw(
                    $"n = {n}; rho = {rho}e-2; thresholds = {thresholds}; epsilon = {epsilon};"
                        + "contamination = 'shifted-t'"
                ),
                estimator
            )
    );

    [Theory]
    [InlineData(1e-9, 0)]
    [InlineData(-3, 7)]
    [InlineData(5e3, 1.7e9)]
    [InlineData(1e40, -1e41)]
    public void An_affine_change_of_x_moves_only_mu_and_sigma(double scale, double shift) =>
        Holds(
            (data, estimator, fit) =>
            {
                FitResult moved = data.MapX((x, _) => shift + (scale * x)).Fit(estimator);
                double[] theta = moved.Theta(),
                    errors = moved.Errors();
                AssertClose(
                    fit.Theta(),
                    [
                        Math.Sign(scale) * theta[0],
                        (theta[1] - shift) / scale,
                        theta[2] / (scale * scale),
                        .. theta[3..],
                    ],
                    1e-8
                );
                AssertClose(
                    fit.Errors(),
                    [errors[0], errors[1] / Math.Abs(scale), errors[2] / (scale * scale), .. errors[3..]],
                    1e-5
                );
            }
        );

    [Theory]
    [InlineData(0)]
    [InlineData(1e-5)]
    [InlineData(0.5)]
    public void The_objective_follows_the_units_of_x(double alpha)
    {
        // Stretching x by c divides the density by c, which multiplies the objective less 1/α by c^−α.
        const double LogStretch = 5;
        double Objective(DataSet data) => data.Fit(Estimator.Robust(alpha)).Objective.Value;
        double factor = Math.Exp(-alpha * LogStretch);
        AssertClose(
            (factor * Objective(Draw())) + (alpha == 0 ? LogStretch : (1 - factor) / alpha),
            Objective(Draw().MapX((x, _) => x * Math.Exp(LogStretch))),
            1e-9
        );
    }

    [Fact]
    public void Reversing_y_mirrors_rho_and_the_thresholds() =>
        Holds(
            (data, estimator, fit) =>
            {
                double[] theta = data.MapY((y, _) => -y).Fit(estimator).Theta();
                AssertClose(
                    fit.Theta(),
                    [-theta[0], theta[1], theta[2], .. theta[3..].Reverse().Select(tau => -tau)],
                    1e-9
                );
            }
        );

    [Fact]
    public void The_order_of_rows_does_not_matter() =>
        Holds(
            (data, estimator, fit) =>
                AssertClose(
                    fit.Theta(),
                    data.Rows(Enumerable.Range(0, data.X.Length).OrderBy(row => Math.Sin(row))).Fit(estimator).Theta(),
                    1e-9
                )
        );

    [Fact]
    public void Frequencies_equal_repeated_rows() =>
        Holds(
            (data, estimator, _) =>
            {
                double[] counts = [.. Enumerable.Range(0, data.X.Length).Select(row => (double)(row % 4))];
                DataSet counted = new(data.X, data.Y) { Frequencies = counts },
                    copied = data.Rows(counts.SelectMany((count, row) => Enumerable.Repeat(row, (int)count)));
                (FitResult weighted, FitResult repeated) = (counted.Fit(estimator), copied.Fit(estimator));
                Assert.Equal(repeated.N, weighted.N);
                AssertClose(
                    [.. repeated.Theta(), repeated.Objective.Value],
                    [.. weighted.Theta(), weighted.Objective.Value],
                    1e-9
                );
                AssertClose(repeated.Errors(), weighted.Errors(), 1e-5);
                AssertClose(
                    NormalityTest.Run(copied, repeated).Statistic,
                    NormalityTest.Run(counted, weighted).Statistic,
                    1e-5
                );
            }
        );

    [Fact]
    public void Equal_sampling_weights_give_the_plain_sandwich() =>
        Holds(
            (data, estimator, _) =>
            {
                FitResult plain = data.Fit(estimator, new() { StandardErrors = StandardErrorMethod.Sandwich });
                FitResult weighted = new DataSet(data.X, data.Y)
                {
                    SamplingWeights = Enumerable.Repeat(812.5, data.X.Length).ToArray(),
                }.Fit(estimator);
                AssertClose([.. plain.Theta(), .. plain.Errors()], [.. weighted.Theta(), .. weighted.Errors()], 1e-5);
            }
        );

    private static void Holds(Action<DataSet, Estimator, FitResult> property)
    {
        var random = new PCG(1, 2026);
        for (int i = 0; i < 40; i++)
        {
            (DataSet data, Estimator estimator) = Cases.Generate(random, null, out _);
            FitResult fit = data.Fit(estimator);
            Assert.Equal(FitStatus.Converged, fit.Status);
            property(data, estimator, fit);
        }
    }
}
