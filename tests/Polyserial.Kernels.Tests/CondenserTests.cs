using Polyserial.Kernels.Lanes;
using Polyserial.Kernels.Simd;

namespace Polyserial.Kernels.Tests;

public sealed class CondenserTests
{
    [Theory]
    [InlineData(8)]
    [InlineData(24)]
    [InlineData(64)]
    public void The_nodes_sum_polynomials_as_the_points_do(int count)
    {
        PointSpan points = CheckCases.Generate(9000, 5, 0.5, 0.5, seed: 1).Points.Padded(1);
        var range = new Extent(points.X.ToArray().Min(), points.X.ToArray().Max());
        double[] moments = new double[count], x = new double[count], weights = new double[count];
        new ChebyshevNodes().AddMoments(points, range, moments);
        ChebyshevNodes.Write(moments, range, x, weights);
        double Moment(double[] at, double[] by, int degree) =>
            at.Zip(by, (own, weight) => weight * Math.Pow(2 * (own - range.Middle) / range.Width, degree)).Sum();
        for (int degree = 0; degree < count; degree++)
        {
            AssertClose(Moment([.. points.X], [.. points.Weights], degree), Moment(x, weights, degree), 1e-14);
        }
    }

    [Theory]
    [InlineData(false, 1e-11, 1e-8)]
    [InlineData(true, 5e-5, 1e-3)]
    public void Sums_on_nodes_are_those_on_the_points_for_ties_and_outliers(bool rough, double most, double ofOuter)
    {
        using IEvaluator simd = SimdEvaluator.Create();
        for (int seed = 0; seed < 1500; seed++)
        {
            Evaluation actual = Awkward(seed), expected = Awkward(seed);

            // Floats lose the curvature of a steep likelihood's outliers, on points as on nodes.
            actual.MayBeRough = rough && (actual.Alpha > 0 || Math.Abs(actual.At[Psi.Beta]) < 1);
            simd.Evaluate([actual]);
            new Summer<VectorLane<double>>(new(leastPoints: int.MaxValue)).Answer(expected);
            Assert.InRange(SumsDistance.Between(actual.Data, expected.Data, actual.Need), 0, most);
            Assert.InRange(SumsDistance.Between(actual.OuterProducts, expected.OuterProducts, actual.Need), 0, ofOuter);
        }
    }

    [Fact]
    public void An_answer_has_the_same_bits_whatever_was_asked_before()
    {
        using IEvaluator used = SimdEvaluator.Create();
        for (int seed = 0; seed < 60; seed++)
        {
            Evaluation late = Awkward(seed), alone = Awkward(seed);
            var early = new Evaluation { Need = Need.OuterProducts };
            early.Bind(late.Points, alpha: seed % 3);
            late.At.CopyTo(early.At);
            used.Evaluate([early, late]);
            Fresh().Answer(alone);
            Assert.Equal(alone.Data.Slots, late.Data.Slots);
        }
    }

    [Theory]
    [InlineData(1, 1, 5 * 64)]
    [InlineData(1e6, 1, 6 * 64)]
    [InlineData(3, 3, 2000 + (4 * 64))]
    public void Only_points_that_are_scattered_over_many_magnitudes_get_no_nodes(double first, double growth, int most)
    {
        Evaluation request = CheckCases.Generate(10_000, 5, 0.5, 0.5, seed: 1);
        for (int i = 1; i < 100; i++)
        {
            request.Points.XOf(2)[i] = first * Math.Pow(growth, i);
        }

        Run[] runs = [.. new Condenser().For(request, isRough: false).Runs];
        Assert.InRange(runs.Sum(run => run.Length), 5 * 16, most);
        Assert.Equal(growth > 1 ? [2] : [], runs.Where(run => !run.IsCondensed).Select(run => run.Category));
    }

    private static ISummer Fresh() =>
        SimdEvaluator.UsesAvx512 ? new Summer<Avx512Lane<double>>(new()) : new Summer<VectorLane<double>>(new());

    /// <summary>Ties give the highest moments their full size, where scattered points average them away.</summary>
    private static Evaluation Awkward(int seed)
    {
        var random = new Random(seed);
        T Pick<T>(params T[] values) => values[random.Next(values.Length)];
        double alpha = Pick(0, 0.1, 0.25, 0.5, 0.75, 1, 2);
        double rho = Pick(0, 0.1, 0.3, -0.5, 0.7, 0.8, -0.9, 0.95, 0.99);
        Evaluation request = CheckCases.Generate(Pick(500, 3000), Pick(2, 3, 5), rho, alpha, seed);
        request.Need = Pick(Need.Derivatives, Need.OuterProducts);
        request.At[Psi.Lambda] += Pick(0, 0, 0.5, -0.5, -1);
        double grain = Pick(1e-9, 0.3, 1);
        foreach (ref double x in request.Points.X)
        {
            x = grain * Math.Round(x / grain);
        }

        double distance = alpha == 0 ? Pick(4, 9) : Pick(4, 9, -15, 1e6, -1e40);
        foreach (ref double x in request.Points.XOf(1).Slice(1, Pick(0, 3, 70)))
        {
            x = distance + random.NextDouble();
        }

        return request;
    }
}
