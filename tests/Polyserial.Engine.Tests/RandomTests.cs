using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using Polyserial.Engine.Randomness;
using Polyserial.Engine.Simulation;
using Polyserial.Engine.Simulation.Generation;
using static Polyserial.Engine.Tests.Data;

namespace Polyserial.Engine.Tests;

public sealed class RandomTests
{
    private const int Count = 200_000;

    [Theory]
    [InlineData(0UL, 0UL, 0U, 0U, 0x6627e8d5e169c58dUL, 0xbc57ac4c9b00dbd8UL)]
    [InlineData(
        0x299f31d0a4093822UL,
        0x0370734413198a2eUL,
        0x85a308d3U,
        0x243f6a88U,
        0xd16cfe0994fdccebUL,
        0x5001e42024126ea1UL
    )]
    public void Philox_gives_the_published_test_vectors(
        ulong seed,
        ulong family,
        uint index,
        uint counter,
        ulong first,
        ulong second
    )
    {
        ulong[] words = new ulong[Philox.Words];
        for (uint lane = 0; lane <= Math.Min(counter, Philox.Counters - 1); lane++)
        {
            Philox.Fill(words, seed, family, index, counter - lane);
            Assert.Equal((first, second), (words[lane], words[Philox.Counters + lane]));
        }
    }

    [Fact]
    public void Normal_draws_are_normal_out_to_the_tails()
    {
        var random = new RandomSource(1, 2, 3);
        AssertFollows(Draws(random.NextNormal), Numerics.Normal.Cdf);
        Assert.InRange(
            Enumerable.Range(0, 10_000_000).Count(_ => Math.Abs(random.NextNormal()) > 4),
            633 - 80,
            633 + 80
        );
    }

    [Fact]
    public void Indexes_are_uniform_even_where_the_count_is_most_of_32_bits()
    {
        // Without rejection, two residues in three would come up half as often again.
        int[] indexes = new int[Count];
        new RandomSource(1, 2, 3).FillIndexes(indexes, 3 << 29);
        AssertFollows([.. indexes.Select(index => (double)index)], x => x / (3 << 29));
        AssertEach(indexes.CountBy(index => index % 3), residue =>
            AssertClose(1.0 / 3, (double)residue.Value / Count, 0.004)
        );
    }

    [Theory]
    [InlineData(0.3)]
    [InlineData(5)]
    public void Gamma_draws_follow_their_distribution(double shape)
    {
        var random = new RandomSource(1, 2, 3);
        AssertFollows(Draws(() => random.NextGamma(shape)), x => Gamma.CDF(shape, 1, x));
    }

    [Theory]
    [InlineData(40, 0.3)]
    [InlineData(1_000_000_000_000, 1e-9)]
    public void Binomial_draws_have_their_moments(long trials, double p)
    {
        var random = new RandomSource(4, 5, 6);
        (double mean, double variance) = Enumerable
            .Range(0, 40_000)
            .Select(_ => (double)random.NextBinomial(trials, p))
            .MeanVariance();
        AssertClose(1, mean / (trials * p), 0.004);
        AssertClose(1, variance / (trials * p * (1 - p)), 0.025);
    }

    [Theory]
    [InlineData(nameof(DistributionFamily.Clayton), 2.14)]
    [InlineData(nameof(DistributionFamily.Gumbel), 2.00)]
    public void The_papers_copulas_have_their_parameters(string family, double parameter) =>
        AssertClose(parameter, Copula.WithCorrelation(Enum.Parse<DistributionFamily>(family), 0.7).Parameter, 0.01);

    [Theory]
    [InlineData("clayton", 0.7)]
    [InlineData("gumbel", 0.7)]
    [InlineData("clayton", 0.95)]
    [InlineData("gumbel", 0.01)]
    public void Copulas_have_normal_margins_and_the_asked_correlations(string family, double rho)
    {
        SimulationCondition condition = Design(
            FormattableString.Invariant($"distribution = '{family}'; rho = {rho}")
        ).Conditions[0];
        var random = new RandomSource(7, 8, 9);
        (double X, double Latent)[] draws = [.. Enumerable.Range(0, Count).Select(_ => condition.Copula.Draw(random))];
        double[] x = [.. draws.Select(draw => draw.X)],
            latent = [.. draws.Select(draw => draw.Latent)];
        AssertClose(rho, Correlation.Pearson(x, latent), 0.007);
        AssertClose(
            condition.Copula.PointPolyserial(condition.Truth.Thresholds),
            Correlation.Pearson(x, latent.Select(value => 1.0 + condition.Truth.Thresholds.Count(tau => value > tau))),
            0.007
        );
        AssertFollows(x, Numerics.Normal.Cdf);
        AssertFollows(latent, Numerics.Normal.Cdf);
    }

    [Theory]
    [InlineData("0.15", 8)]
    [InlineData("0.05", 3)]
    [InlineData("0.048", 2)]
    public void Exactly_the_rounded_share_is_contaminated(string epsilon, int rows)
    {
        const string Far = "contamination = {kind = 'shifted-normal', shift = [50, 0]}";
        DataSet data = Draw($"n = 50; mu = 100; sigma2 = 4; epsilon = {epsilon}; {Far}");
        Assert.Equal(rows, data.X.ToArray().Count(x => x > 190));
    }

    [Fact]
    public void Careless_responses_and_a_shifted_correlation_replace_y()
    {
        int[] careless = Draw("n = 50000; epsilon = 1; contamination = 'careless'").Y.ToArray();
        AssertEach([1, 2, 3, 4, 5], level => Assert.InRange(careless.Count(y => y == level), 9700, 10_300));
        AssertEach(Draw("epsilon = 1; contamination = {kind = 'careless', level = 4}").Y.ToArray(), y =>
            Assert.Equal(4, y)
        );
        AssertClose(
            -0.5,
            Draw("n = 50000; epsilon = 1; contamination = 'correlation-shift'").Fit(Robust).Estimate.Rho,
            0.015
        );
    }

    private static double[] Draws(Func<double> next) => [.. Enumerable.Range(0, Count).Select(_ => next())];

    /// <summary>The Kolmogorov–Smirnov test at the 0.1% level.</summary>
    private static void AssertFollows(double[] draws, Func<double, double> cdf)
    {
        Assert.DoesNotContain(draws, draw => !double.IsFinite(draw));
        Array.Sort(draws);
        double distance = draws.Select((x, i) => Math.Abs(cdf(x) - ((i + 0.5) / Count))).Aggregate(Math.Max);
        AssertClose(0, distance, 1.95 / Math.Sqrt(Count));
    }
}
