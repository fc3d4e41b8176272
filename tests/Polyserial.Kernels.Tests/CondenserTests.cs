using Polyserial.Kernels.Simd;

namespace Polyserial.Kernels.Tests;

public sealed class CondenserTests
{
    [Theory]
    [InlineData(16)]
    [InlineData(24)]
    public void The_nodes_sum_polynomials_as_the_points_do(int count)
    {
        PointSet points = Request(9000, 0.5, 0.5).Points;
        var condenser = new Condenser(count);
        condenser.Prepare(points);
        for (int k = 0; k < points.Categories; k++)
        {
            Assert.Equal(count, condenser.Nodes.Count(k));
            (double min, double max) = (points.XOf(k).ToArray().Min(), points.XOf(k).ToArray().Max());
            double Moment(PointSet set, int degree) =>
                set.XOf(k)
                    .ToArray()
                    .Zip(set.WeightsOf(k).ToArray(), (x, w) =>
                        w * Math.Pow(((2 * x) - min - max) / (max - min), degree)
                    )
                    .Sum();
            for (int degree = 0; degree < count; degree++)
            {
                Assert.InRange(Moment(condenser.Nodes, degree) - Moment(points, degree), -2e-7, 2e-7);
            }
        }
    }

    [Theory]
    [InlineData(0.5, 0, 0, 0)]
    [InlineData(0.5, 0.5, 3, 1e6)]
    [InlineData(-0.3, 0.1, 70, 9)]
    [InlineData(0.8, 1, 70, -1e40)]
    [InlineData(0.99, 2, 0, 0)]
    [InlineData(0, 0, 40, 12)]
    public void Rough_sums_on_nodes_keep_five_digits(double rho, double alpha, int outliers, double distance)
    {
        using IEvaluator simd = SimdEvaluator.Create();

        // At the second σ the points are too far apart for the nodes.
        foreach (double lambda in (double[])[0, -1.5])
        {
            Evaluation rough = Request(1000, rho, alpha),
                precise = Request(1000, rho, alpha);
            for (int i = 1; i <= outliers; i++)
            {
                rough.Points.XOf(1)[i] = precise.Points.XOf(1)[i] = distance + (0.03 * i);
            }

            (rough.MayBeRough, rough.At[Psi.Lambda], precise.At[Psi.Lambda]) = (true, lambda, lambda);
            simd.Evaluate([rough, precise]);
            Assert.InRange(SumsDistance.Between(rough, precise), 1e-12, 5e-5);
        }
    }

    [Fact]
    public void Points_that_are_scattered_over_many_magnitudes_get_no_nodes()
    {
        PointSet points = Request(1000, 0.5, 0.5).Points;
        for (int i = 1; i < 100; i++)
        {
            points.XOf(2)[i] = Math.Pow(3, i);
        }

        var condenser = new Condenser(16);
        condenser.Prepare(points);
        Assert.Equal([16, 16, 0, 16, 16], Enumerable.Range(0, 5).Select(condenser.Nodes.Count));
        Assert.Equal(double.PositiveInfinity, condenser.Widths[2]);
    }

    private static Evaluation Request(int size, double rho, double alpha)
    {
        Evaluation request = CheckCases.Generate(size, 5, rho, alpha, seed: 1);
        request.Points.Scale = 1;
        return request;
    }
}
