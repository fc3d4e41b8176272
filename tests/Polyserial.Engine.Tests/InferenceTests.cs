using MathNet.Numerics.Statistics;
using Polyserial.Engine.Model;
using Polyserial.Engine.Numerics;
using Polyserial.Engine.Simulation;
using static Polyserial.Engine.Tests.Data;

namespace Polyserial.Engine.Tests;

public sealed class InferenceTests
{
    private static readonly ModelParameters Paper = new(0.5, 0, 1, -1.5, -0.5, 0.5, 1.5);

    [Theory]
    [InlineData(0, 1)]
    [InlineData(0.1, 0.983)]
    [InlineData(0.25, 0.916)]
    [InlineData(0.5, 0.762)]
    [InlineData(0.75, 0.612)]
    [InlineData(1, 0.488)]
    public void Efficiencies_match_the_paper(double alpha, double efficiency)
    {
        AssertClose(efficiency, Efficiency.At(Paper, alpha), 5e-4);
        AssertClose(alpha, Efficiency.AlphaFor(Paper, Efficiency.At(Paper, alpha)), 1e-7);
    }

    [Fact]
    public void The_sandwich_on_vectors_is_the_row_by_row_one_for_every_number_of_levels()
    {
        DataSet fine = Draw(
            $"n = 2000; thresholds = [{string.Join(", ", Enumerable.Range(-12, 25).Select(k => k / 8.0))}]"
        );
        for (int levels = 2; levels <= 26; levels++)
        {
            // Equal sampling weights change no estimate, and take the covariance row by row.
            DataSet data = fine.MapY((y, _) => (y - 1) * levels / 26);
            var weighted = new DataSet(data.X, data.Y) { SamplingWeights = Enumerable.Repeat(1.0, 2000).ToArray() };
            double[,] expected = weighted.Fit(Robust).StandardErrors.GetCovariance(),
                actual = data.Fit(Robust).StandardErrors.GetCovariance();
            Assert.Equal(levels + 2, actual.GetLength(0));
            Assert.All(expected.Cast<double>().Zip(actual.Cast<double>()), pair =>
                AssertClose(pair.First, pair.Second, 1e-8)
            );
        }
    }

    [Fact]
    public void An_efficiency_that_no_alpha_has_is_refused() =>
        Assert.Contains("from 0.", Assert.Throws<ArgumentException>(() => Efficiency.AlphaFor(Paper, 0.05)).Message);

    [Fact]
    public void An_efficiency_that_cannot_be_computed_is_refused() =>
        Assert.Throws<ArgumentException>(() => Efficiency.At(new(0.5, 0, 1, -6, 6), 0.5));

    [Fact]
    public void The_point_polyserial_matches_the_paper() => AssertClose(0.477, Paper.PointPolyserial(), 5e-4);

    [Fact]
    public void The_point_polyserial_is_the_correlation_with_the_scores()
    {
        double[] scores = [0, 1, 5, 6, 20];
        DataSet data = Draw("n = 400000");
        AssertClose(
            Correlation.Pearson(data.X.ToArray(), data.Y.ToArray().Select(y => scores[y - 1])),
            Paper.PointPolyserial(scores),
            4e-3
        );
        Assert.Throws<ArgumentException>(() => Paper.PointPolyserial(1, 2));
    }

    [Fact]
    public void The_point_polyserial_gradient_matches_differences()
    {
        double[] scores = [0, 1, 5, 6, 20],
            gradient = new double[7];
        PointPolyserialFormula.Value(Paper.Values, scores, gradient);
        double At(int i, double step) =>
            PointPolyserialFormula.Value(
                [.. Paper.Values.ToArray().Select((value, j) => value + (i == j ? step : 0))],
                scores,
                []
            );
        AssertClose(Enumerable.Range(0, 7).Select(i => (At(i, 1e-5) - At(i, -1e-5)) / 2e-5), gradient, 1e-9);
    }

    [Theory]
    [InlineData(0, false)]
    [InlineData(1, false)]
    [InlineData(2, false)]
    [InlineData(0, true)]
    [InlineData(1, true)]
    [InlineData(2, true)]
    public void The_sandwich_equals_the_infinitesimal_jackknife(int estimator, bool unequalWeights)
    {
        // Refits with one weight nudged give each row's influence with none of the covariance code.
        DataSet data = Draw(
            "n = 150; mu = 3; sigma2 = 4; thresholds = [-0.6, 0.7]; epsilon = 0.1; contamination = 'careless'"
        );
        double[] weights = [.. Enumerable.Range(0, 150).Select(row => unequalWeights ? 1.0 + (row % 5) : 1)];
        double[] Nudged(int row, double by) =>
            new DataSet(data.X, data.Y)
            {
                SamplingWeights = weights.Select((weight, i) => weight * (i == row ? 1 + by : 1)).ToArray(),
            }
                .Fit(Estimators[estimator])
                .Theta();
        double[][] influence =
        [
            .. Enumerable
                .Range(0, 150)
                .Select(row => Nudged(row, 1e-3).Zip(Nudged(row, -1e-3), (up, down) => (up - down) / 2e-3).ToArray()),
        ];

        double[,] covariance = (unequalWeights ? new DataSet(data.X, data.Y) { SamplingWeights = weights } : data)
            .Fit(Estimators[estimator], new() { StandardErrors = StandardErrorMethod.Sandwich })
            .StandardErrors.GetCovariance();

        // Two-step's variance carries a factor n/(n−1) that its asymptotic influence leaves out.
        double tolerance = Estimators[estimator] == Estimator.TwoStep ? 0.015 : 1e-4;
        AssertEach(Enumerable.Range(0, 25).Select(entry => (I: entry / 5, J: entry % 5)), at =>
            AssertClose(
                influence.Sum(row => row[at.I] * row[at.J]),
                covariance[at.I, at.J],
                tolerance * Math.Sqrt(covariance[at.I, at.I] * covariance[at.J, at.J])
            )
        );
    }

    [Fact]
    public void Intervals_are_symmetric_on_their_own_scale()
    {
        FitResult wald = Draw().Fit(Robust, new() { Interval = IntervalMethod.Wald, Confidence = 0.9 }),
            fisher = Draw().Fit(Robust);
        (double rho, double error) = (wald.Estimate.Rho, wald.StandardErrors.Rho);
        AssertClose(
            [rho - (1.6448536269514722 * error), rho + (1.6448536269514722 * error)],
            [wald.Interval.Value.Lower, wald.Interval.Value.Upper],
            1e-12
        );
        double margin = 1.959963984540054 * error / (1 - (rho * rho));
        AssertClose(
            [Math.Atanh(rho) - margin, Math.Atanh(rho) + margin],
            [Math.Atanh(fisher.Interval.Value.Lower), Math.Atanh(fisher.Interval.Value.Upper)],
            1e-12
        );
    }

    [Theory]
    [InlineData("[0.4, 0.9]", 1)]
    [InlineData("[-0.9, 1.2]", 2)]
    [InlineData("[-0.9, -0.4]", 3)]
    public void The_weight_bound_is_the_highest_raw_weight(string thresholds, int commonest)
    {
        FitResult fit = Draw($"mu = 50; sigma2 = 100; rho = 0.8; thresholds = {thresholds}").Fit(Robust);
        (double rho, double mu, double sigma) = (fit.Estimate.Rho, fit.Estimate.Mu, Math.Sqrt(fit.Estimate.Sigma2));
        double[] tau = [-99, .. fit.Estimate.Thresholds, 99];
        double Below(int k, double z) => Normal.Cdf((tau[k] - (rho * z)) / Math.Sqrt(1 - (rho * rho)));
        double Raw(double z) => Math.Sqrt(Normal.Density(z) / sigma * (Below(commonest, z) - Below(commonest - 1, z)));
        AssertClose(Raw((61 - mu) / sigma), fit.RawWeight(61, commonest), 1e-13);
        double highest = Enumerable.Range(-5000, 10_000).Select(i => Raw(i / 1000.0)).Aggregate(Math.Max);
        AssertClose(highest, fit.WeightBound.Value, 1e-7);
    }

    [Fact]
    public void Sampling_weights_refuse_what_assumes_a_simple_sample()
    {
        var data = new DataSet(Draw().X, Draw().Y) { SamplingWeights = Draw().MapX((_, row) => 1 + (row % 2)).X };
        FitResult byScores = data.Fit(Estimator.MaximumLikelihood, new() { StandardErrors = StandardErrorMethod.Opg });
        Assert.Equal(FitStatus.InvalidData, byScores.Status);
        Assert.Contains("sandwich", Assert.Single(byScores.Warnings));
        Assert.Null(NormalityTest.Run(data, data.Fit(Robust)));
    }

    [Theory]
    [InlineData(200, 0.0)]
    [InlineData(500, 0.0)]
    [InlineData(500, 0.5)]
    public void The_normality_test_rejects_about_five_percent_of_clean_samples(int n, double grain) =>
        AssertEach(RejectionRates($"n = {n}", 2000, grain), rate => Assert.InRange(rate, 0.035, 0.065));

    [Fact]
    public void The_normality_test_finds_a_Clayton_copula() =>
        AssertEach(RejectionRates("distribution = 'clayton'; rho = 0.7; thresholds = [0, 1, 1.5, 2]", 100, 0), rate =>
            Assert.InRange(rate, 0.6, 1)
        );

    private static double[] RejectionRates(string keys, int count, double grain)
    {
        SimulationDesign design = Design(keys);
        DataSet[] sets =
        [
            .. Enumerable
                .Range(0, count)
                .Select(i => design.Draw(0, i).MapX((x, _) => grain > 0 ? grain * Math.Round(x / grain) : x)),
        ];
        IReadOnlyList<FitResult>[] fits =
        [
            .. PolyserialCorrelation.FitMany(sets, [Estimator.MaximumLikelihood, Robust]),
        ];
        return
        [
            .. Enumerable
                .Range(0, 2)
                .Select(e =>
                    Paired(sets, fits).Average(pair => Rejects(NormalityTest.Run(pair.First, pair.Second[e])))
                ),
        ];

        static double Rejects(NormalityTest test)
        {
            Assert.InRange(test.PValue, 0, 1);
            return test.PValue < 0.05 ? 1 : 0;
        }
    }
}
