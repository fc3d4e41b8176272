using MathNet.Numerics.Statistics;
using Polyserial.Engine.Model;
using Polyserial.Engine.Resampling;
using static Polyserial.Engine.Tests.Data;

namespace Polyserial.Engine.Tests;

/// <summary>The bootstrap's figures, each computed again from its definition.</summary>
public sealed class BootstrapFigureTests
{
    private const int Count = 200;

    private static readonly DataSet Spoilt = Draw("n = 200; rho = 0.7; epsilon = 0.1; contamination = 'careless'");

    [Fact]
    public void Bias_and_standard_error_are_those_of_the_draws()
    {
        BootstrapResult result = Run(Spoilt, 60)[1];
        AssertEach([result.Rho, result.Sigma2, result.PointPolyserial, result.RhoMinusMl], statistic =>
        {
            double[] draws = statistic.Draws.ToArray();
            AssertClose(draws.Mean() - statistic.Estimate, statistic.Bias.Value, 1e-12);
            AssertClose(draws.StandardDeviation(), statistic.StandardError.Value, 1e-12);
        });
    }

    [Theory]
    [InlineData(10, true)]
    [InlineData(11, false)]
    public void Figures_are_given_up_to_five_percent_of_failures(int failures, bool areGiven)
    {
        double[] draws = [.. Enumerable.Range(0, 200).Select(i => i < failures ? double.NaN : Math.Sin(i))];
        BootstrapStatistic statistic = BootstrapIntervals.Complete(new() { Draws = draws }, null, 0.9);
        Assert.Equal((areGiven, areGiven), (statistic.StandardError is not null, statistic.Percentile is not null));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Levels_keep_their_scores_in_a_resample_that_loses_one(bool hasOwnScores)
    {
        double[] scores = hasOwnScores ? [0, 1, 5, 6, 20, 21] : [1, 2, 3, 4, 5, 6];
        var data = new DataSet(Spoilt.X, Spoilt.MapY((y, row) => row == 50 ? 2 : y - (y < 3 ? 1 : 0)).Y)
        {
            Scores = hasOwnScores ? scores.Index().ToDictionary() : null,
        };
        BootstrapResult result = Run(data, 20)[0];
        BootstrapStatistic[] theta = [result.Rho, result.Mu, result.Sigma2, .. result.Thresholds];
        double[][] draws = [.. Enumerable.Range(0, 20).Select(i => theta.Select(own => own.Draws.Span[i]).ToArray())];

        // A level that was not drawn lies between two equal thresholds.
        Assert.InRange(draws.Count(draw => draw.Distinct().Count() < draw.Length), 1, 19);
        AssertClose(
            draws.Select(draw => PointPolyserialFormula.Value(draw, scores, [])),
            result.PointPolyserial.Draws.ToArray(),
            1e-12
        );
    }

    [Theory]
    [InlineData(ResamplingMethod.Cases, false)]
    [InlineData(ResamplingMethod.Cases, true)]
    [InlineData(ResamplingMethod.Stratified, false)]
    [InlineData(ResamplingMethod.Stratified, true)]
    [InlineData(ResamplingMethod.Cluster, false)]
    [InlineData(ResamplingMethod.Cluster, true)]
    public void The_acceleration_is_the_skewness_of_the_influence_of_what_is_drawn(
        ResamplingMethod method,
        bool areFrequencies
    )
    {
        int[] rows = [.. Enumerable.Range(0, Count)];
        double[] weights = [.. rows.Select(row => 1.0 + (row % 7))];
        var data = new DataSet(Spoilt.X, Spoilt.Y)
        {
            Frequencies = areFrequencies ? weights : default,
            SamplingWeights = areFrequencies ? default : weights,
            Clusters = method == ResamplingMethod.Cluster ? Array.ConvertAll(rows, row => row / 5) : default,
        };
        IReadOnlyList<BootstrapResult> results = Run(data, 2, method);
        (double[] ofMl, double[] ofRobust) = (new double[Count], new double[Count]);
        results[0].Fit.WriteInfluence(data, ofMl);
        results[1].Fit.WriteInfluence(data, ofRobust);

        IEnumerable<double> Units(IEnumerable<int> stratum, Func<int, double> influence) =>
            method == ResamplingMethod.Cluster
                ? stratum.Chunk(5).Select(cluster => cluster.Sum(row => weights[row] * influence(row)))
            : areFrequencies ? stratum.SelectMany(row => Enumerable.Repeat(influence(row), (int)weights[row]))
            : stratum.Select(row => weights[row] * influence(row));
        double Acceleration(Func<int, double> influence)
        {
            double[] centred =
            [
                .. from stratum in rows.GroupBy(row => method == ResamplingMethod.Stratified ? data.Y.Span[row] : 0)
                let mean = Units(stratum, influence).Average()
                from unit in Units(stratum, influence)
                select unit - mean,
            ];
            return centred.Sum(unit => Math.Pow(unit, 3)) / (6 * Math.Pow(centred.Sum(unit => unit * unit), 1.5));
        }

        AssertClose(Acceleration(row => ofRobust[row]), results[1].Rho.Acceleration.Value, 1e-5);
        AssertClose(Acceleration(row => ofRobust[row] - ofMl[row]), results[1].RhoMinusMl.Acceleration.Value, 1e-5);
    }

    private static IReadOnlyList<BootstrapResult> Run(
        DataSet data,
        int resamples,
        ResamplingMethod method = ResamplingMethod.Cases
    ) =>
        Bootstrap.Run(
            data,
            [Estimator.MaximumLikelihood, Robust],
            new()
            {
                Resamples = resamples,
                Seed = 1,
                Method = method,
            }
        );
}
