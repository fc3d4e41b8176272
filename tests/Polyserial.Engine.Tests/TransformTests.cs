using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using Polyserial.Engine.Fitting;
using Polyserial.Engine.Resampling;
using static Polyserial.Engine.Tests.Data;

namespace Polyserial.Engine.Tests;

public sealed class TransformTests
{
    private static readonly double[] X = [5, 1, double.NaN, 5, 9, 0];
    private static readonly int[] Y = [1, 2, 1, 2, 1, -1];

    [Fact]
    public void Ties_share_their_mean_rank_among_the_complete_rows() =>
        AssertScores(new(X, Y) { MissingLevel = -1 }, 4, 2.5, 1, 2.5, 4);

    [Fact]
    public void Frequencies_rank_as_repeated_rows() =>
        AssertScores(new(X, Y) { Frequencies = new double[] { 2, 3, 1, 1, 4, 0 } }, 10, 5, 2, 5, 8.5);

    [Fact]
    public void Sampling_weights_rank_on_any_scale() =>
        AssertScores(new(X, Y) { SamplingWeights = new double[] { 10, 20, 7, 30, 20, 0 } }, 4, 2.5, 1, 2.5, 4);

    [Fact]
    public void Normal_scores_see_only_the_order_and_the_logarithm_undoes_the_exponential()
    {
        (DataSet data, DataSet skewed) = (Draw(), Draw().MapX((x, _) => Math.Exp(x)));
        Assert.Equal(
            data.Transformed(Transform.NormalScores).Fit(Robust).Theta(),
            skewed.Transformed(Transform.NormalScores).Fit(Robust).Theta()
        );
        AssertClose(data.Fit(Robust).Theta(), skewed.Transformed(Transform.Log).Fit(Robust).Theta(), 1e-8);
    }

    [Fact]
    public void A_number_without_a_logarithm_is_named_and_stops_no_batch()
    {
        DataSet good = Draw().MapX((x, _) => x + 10);
        DataSet[] sets = [good.MapX((x, row) => row == 6 ? 0 : x), good];
        FitResult[] fits =
        [
            .. Bootstrap
                .RunMany(sets.Select(set => set.Transformed(Transform.Log)), [Robust], new() { Resamples = 5 })
                .Select(own => own[0].Fit),
        ];
        Assert.Equal([FitStatus.InvalidData, FitStatus.Converged], fits.Select(fit => fit.Status));
        Assert.Contains("x is 0 in row 7", fits[0].Warnings[0]);
    }

    /// <summary>Scores that were only redrawn would let their mean vary by 1/√N, which is 0.045.</summary>
    [Theory]
    [InlineData(ResamplingMethod.Cases)]
    [InlineData(ResamplingMethod.Stratified)]
    [InlineData(ResamplingMethod.Parametric)]
    public void The_bootstrap_ranks_each_resample_again(ResamplingMethod method)
    {
        var options = new BootstrapOptions
        {
            Method = method,
            Resamples = 200,
            Seed = 1,
        };
        BootstrapResult ranked = Bootstrap.Run(
            Draw().Transformed(Transform.NormalScores),
            [Estimator.MaximumLikelihood],
            options
        )[0];
        Assert.Equal((null, null), (ranked.Mu, ranked.Sigma2));

        // The results leave μ out, so this reads it from the draws.
        using var driver = new Driver(new());
        var request = new FitRequest(Draw().Transformed(Transform.NormalScores), [Estimator.MaximumLikelihood]);
        BootstrapPlan plan = driver.Run(new PlanJob(options, seed: 1), [request], 1).Single();
        Assert.Equal(200, ResampleOffloader.Run(driver, plan.Resamples(), 200).Sum(block => block.Count));
        Assert.InRange(plan.Usable[0].Values[Model.Theta.Mu].StandardDeviation(), 0, 0.002);
        Assert.Equal(1, ranked.Rho.StandardError.Value / ranked.Fit.StandardErrors.Rho, 0.15);
    }

    private static void AssertScores(DataSet data, int n, params double[] ranks)
    {
        ReadOnlySpan<double> scores = data.Transformed(Transform.NormalScores).X.Span;
        Assert.True(double.IsNaN(scores[2]));
        AssertClose(
            ranks.Select(rank => Normal.InvCDF(0, 1, rank / (n + 1))),
            [scores[0], scores[1], scores[3], scores[4]],
            1e-12
        );
    }
}
