using Polyserial.Kernels.Grids;
using Polyserial.Kernels.Reference;
using Polyserial.Kernels.Simd;

namespace Polyserial.Kernels.Tests;

/// <summary>The edges of what the kernels promise, and the yardsticks that the other tests rely on.</summary>
public sealed class AccuracyTests
{
    [Theory]
    [InlineData(0.1, 2)]
    [InlineData(2, 3)]
    public void Each_Hermite_rung_keeps_its_bound_at_the_steepest_slope_that_it_is_chosen_for(double alpha, int levels)
    {
        using IEvaluator evaluator = SimdEvaluator.Create();
        AssertEach(Enumerable.Range(0, Ladder.PanelRung), rung =>
        {
            double beta = Enumerable.Range(0, 10_000).Select(i => i / 1000.0).Last(b => Ladder.RungFor(b) == rung);
            Evaluation request = CheckCases.Generate(20, levels, (beta - 1e-9) / double.Hypot(1, beta), alpha, seed: 3);
            request.At[Psi.Beta] = beta;
            evaluator.Evaluate([request]);
            AssertClose(
                0,
                SumsDistance.Between(request.Integral, AdaptiveIntegral.Of(request), Need.Derivatives),
                3e-12
            );
        });
    }

    [Theory]
    [InlineData(0.99)]
    [InlineData(0.9999)]
    [InlineData(-0.9999)]
    public void A_rough_gradient_survives_a_steep_slope_beside_an_outlier(double rho)
    {
        // Maximum likelihood gives the outlier its full weight, so an overflow in its tail would show.
        Evaluation[] requests = [.. Enumerable.Range(0, 2).Select(_ => CheckCases.Generate(60, 4, rho, 0, seed: 7))];
        Array.ForEach(requests, request => request.Points.XOf(1)[1] = 150);
        requests[0].MayBeRough = true;
        using IEvaluator evaluator = SimdEvaluator.Create();
        evaluator.Evaluate(requests);
        AssertClose(1, requests[0].Data.Vector(Psi.Beta) / requests[1].Data.Vector(Psi.Beta), 5e-5);
    }

    [Theory]
    [InlineData(1e200)]
    [InlineData(double.NegativeInfinity)]
    public void A_single_point_at_any_distance_has_no_density_and_finite_scores(double z) =>
        AssertEach(Enumerable.Range(0, 3), category =>
        {
            var point = PointDensity.At(z, Formula.Category.Of([0, 0, 0.7, -0.5, 0.5], category));
            Assert.Equal(0, Math.Exp(point.Log));
            Assert.True(double.IsFinite(point.Mu + point.Lambda + point.Beta + point.Lo + point.Hi));
        });

    [Fact]
    public void The_references_Mills_ratio_matches_a_long_continued_fraction() =>
        AssertEach(Enumerable.Range(8, 200).Select(i => i / 4.0), x =>
            AssertClose(
                1,
                NormalTail.Mills(x) * Enumerable.Range(0, 400).Aggregate(x, (rest, i) => x + ((400 - i) / rest)),
                1e-13
            )
        );

    [Theory]
    [InlineData(1e-6)]
    [InlineData(double.NaN)]
    public void The_distance_between_answers_sees_a_change_in_any_sum(double change)
    {
        Evaluation[] requests = [.. Enumerable.Range(0, 2).Select(_ => CheckCases.Generate(30, 3, 0.5, 0.5, seed: 8))];
        Array.ForEach(requests, request => request.Need = Need.OuterProducts);
        using IEvaluator evaluator = SimdEvaluator.Create();
        evaluator.Evaluate(requests);
        AssertEach([requests[0].Data, requests[0].Integral, requests[0].OuterProducts], sums =>
            AssertEach(Enumerable.Range(0, sums.Slots.Length).Where(slot => sums.Slots[slot] != 0), slot =>
            {
                double right = sums.Slots[slot];
                sums.Slots[slot] += change;

                // InRange refuses NaN, which a Max over many distances would skip.
                Assert.InRange(SumsDistance.Between(requests[0], requests[1]), 1e-8, double.PositiveInfinity);
                sums.Slots[slot] = right;
            })
        );
    }
}
