using Polyserial.Kernels.Bivariate;
using Polyserial.Kernels.BivariateReference;
using Polyserial.Kernels.Lanes;
using Polyserial.Kernels.Simd;

namespace Polyserial.Kernels.Tests;

public sealed class PairKernelsOnSimd
{
    private const double CdfBound = 2e-14;

    // Also just below each ρ at which the quadrature takes a longer rule or another panel.
    public static TheoryData<double> Correlations =>
        [0, 0.1, -0.2556, 0.4538, 0.5, 0.7484, -0.8, 0.923, -0.97, 0.993, 0.9992, 0.9999, -0.9999];

    // ρ, c and the allowance, of which 0.15 puts cells on both sides of the knee.
    public static TheoryData<double, double, double> Tables =>
        new()
        {
            { 0.3, 0.6, 0 },
            { -0.8, 0.6, 0 },
            { 0.3, 0.6, 0.15 },
            { -0.8, 0.6, 0.15 },
            { 0.97, 0.6, 0.15 },
            { -0.999, 0.6, 0.05 },
            { 0.6, double.PositiveInfinity, 0 },
            { 0.97, double.PositiveInfinity, 0 },
            { -0.999, double.PositiveInfinity, 0 },
        };

    [Theory]
    [MemberData(nameof(Correlations))]
    public void The_bivariate_normal_holds_its_error_bound(double rho)
    {
        // Near |ρ| = 1 the integrand is hardest just beside the line b = ±a.
        var random = new Random(1);
        (double A, double B)[] points =
        [
            (0, 0),
            (40, 40),
            (-40, 3),
            (40, -1),
            (8, -8),
            .. from i in Enumerable.Range(0, 40)
            let a = (8 * random.NextDouble()) - 4
            select (a, (a * Math.CopySign(1, rho)) + ((i % 2 == 0 ? 1 : -1) * Math.Pow(10, 0.7 - (i / 10.0)))),
        ];
        double[] exact = Array.ConvertAll(points, at =>
            Math.Exp(new NormalRectangle(rho, (-41, at.A), (-41, at.B)).LogP)
        );
        AssertClose(0.25 + (Math.Asin(rho) / (2 * Math.PI)), exact[0], CdfBound);
        AssertClose(exact, Cdf<VectorLane<double>>(rho, points), CdfBound);
        if (SimdEvaluator.UsesAvx512)
        {
            AssertClose(exact, Cdf<Avx512Lane<double>>(rho, points), CdfBound);
        }
    }

    [Theory]
    [MemberData(nameof(Tables))]
    public void A_table_agrees_with_the_reference_also_in_cells_whose_probability_underflows(
        double rho,
        double c,
        double allowance
    )
    {
        TableEvaluation ours = Table(rho, new(c, allowance));
        TableEvaluation plain = Table(rho, new(c, allowance));
        SimdPairKernels.Create().Evaluate(ours);
        new ReferencePairKernels().Evaluate(plain);
        AssertClose(1, ours.Loss / plain.Loss, 1e-9);
        AssertClose(plain.Probabilities.ToArray(), ours.Probabilities.ToArray(), 1e-13);
        AssertSame(plain.Gradient[..plain.Size].ToArray(), ours.Gradient[..ours.Size].ToArray(), 1e-8);
        AssertSame(plain.Scores.ToArray(), ours.Scores.ToArray(), 1e-7);
        AssertSame(Triangle(plain), Triangle(ours), 1e-6);
    }

    [Theory]
    [InlineData(0.3, 0.6, 0)]
    [InlineData(0.5, 0.6, 0.15)]
    [InlineData(-0.8, 0.6, 0.15)]
    [InlineData(0.97, 0.6, 0.15)]
    [InlineData(0.97, double.PositiveInfinity, 0)]
    public void A_table_s_derivatives_match_differences(double rho, double c, double allowance)
    {
        const double Step = 1e-6;
        TableEvaluation Moved(int parameter, double by)
        {
            TableEvaluation table = Table(rho, new(c, allowance));
            table.At[parameter] += by;
            SimdPairKernels.Create().Evaluate(table);
            return table;
        }

        TableEvaluation at = Moved(0, 0);
        (List<double> slopes, List<double> bends) = ([], []);
        for (int i = 0; i < at.Size; i++)
        {
            (TableEvaluation up, TableEvaluation down) = (Moved(i, Step), Moved(i, -Step));
            slopes.Add((up.Loss - down.Loss) / (2 * Step));
            bends.AddRange(Enumerable.Range(0, i + 1).Select(j => (up.Gradient[j] - down.Gradient[j]) / (2 * Step)));
        }

        AssertSame([.. slopes], at.Gradient[..at.Size].ToArray(), 1e-6);
        AssertSame([.. bends], Triangle(at), 1e-5);
    }

    [Fact]
    public void Quantiles_hold_their_error_bound()
    {
        double[] tails = [0.5, 0.49, 0.4, 0.3, 0.2, 0.1, 0.02, 1e-3, 1e-6, 1e-16];
        double[] exact = Array.ConvertAll(tails, p => MathNet.Numerics.Distributions.Normal.InvCDF(0, 1, p));
        static double[] Quantiles<T>(double[] p)
            where T : unmanaged, IScalarLane<T>
        {
            var x = new T[p.Length];
            NormalMargin<T>.WriteQuantiles(Array.ConvertAll(p, T.Of), x);
            return Array.ConvertAll(x, own => own.AsDouble);
        }

        AssertClose(exact, Quantiles<ScalarLane>(tails), 1e-13);
        AssertClose(exact, Quantiles<SingleLane>(tails), 1e-5);
        AssertClose([-exact[3], -exact[6]], Quantiles<ScalarLane>([0.7, 0.98]), 1e-13);
    }

    [Fact]
    public void Each_lane_ends_where_the_reference_has_no_slope()
    {
        // More tables than any vector has lanes, on every rule of the quadrature.
        TableMinimum[] tables =
        [
            .. Enumerable.Range(0, 19).Select(i =>
            {
                TableEvaluation model = Table(-0.9 + (0.1 * i), CellLimit.None);
                new ReferencePairKernels().Evaluate(model);
                double[] counts = Array.ConvertAll(model.Probabilities.ToArray(), p => Math.Round(500 * p));
                counts[4] += 40;
                CellLimit limit = i % 3 == 0 ? CellLimit.None : new(0.6, 0.07);
                return new TableMinimum(new(4, 3, counts, counts, counts.Sum()), limit, isResample: false);
            }),
        ];
        TableBatch.Create().Minimise(tables, isJoint: true, default);
        AssertEach(tables, found =>
        {
            Assert.True(found.IsFound);
            TableEvaluation plain = Table(0, found.Limit);
            found.At.Span.CopyTo(plain.At);
            Array.ConvertAll(found.Counts.Weights.ToArray(), count => count / found.Counts.Total).CopyTo(plain.Shares);
            new ReferencePairKernels().Evaluate(plain);
            AssertClose(new double[plain.Size], plain.Gradient[..plain.Size].ToArray(), 1e-8);
            AssertClose(plain.Loss, found.Loss, 1e-9);
        });
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(0.5, 7)]
    [InlineData(2, 1203)]
    public void Pearson_s_sums_agree_with_the_reference(double alpha, int count)
    {
        double[] SumsBy(IPairKernels kernels)
        {
            var random = new Random(2);
            var points = new PearsonEvaluation { Alpha = alpha, At = new(0.8, 0.1, -0.5, 1.3, -0.2) };
            points.Layout(count);
            for (int i = 0; i < count; i++)
            {
                points.X[i] = i == 5 ? Whitening.Furthest : (5 * random.NextDouble()) - 2;
                (points.Y[i], points.Weights[i]) = ((4 * random.NextDouble()) - 2, random.NextDouble() / count);
            }

            points.Keep(count);
            kernels.Evaluate(points);
            return [points.Total, .. points.Scores, .. points.Curvature];
        }

        AssertSame(SumsBy(new ReferencePairKernels()), SumsBy(SimdPairKernels.Create()), 1e-13);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(50)]
    public void The_cross_product_fills_the_lower_triangle_and_nothing_else(int size)
    {
        const int Depth = CrossProduct.Depth;
        var random = new Random(3);
        double[] panel = [.. Enumerable.Range(0, 2 * CrossProduct.Strip * Depth).Select(_ => random.NextDouble())],
            product = new double[size * size];
        for (int first = 0; first < size; first += CrossProduct.Strip)
        {
            CrossProduct.AddStrip(panel, first, product, size);
        }

        AssertClose(
            from i in Enumerable.Range(0, size)
            from j in Enumerable.Range(0, size)
            select j > i ? 0 : Enumerable.Range(0, Depth).Sum(k => panel[(i * Depth) + k] * panel[(j * Depth) + k]),
            product,
            1e-11
        );
    }

    private static void AssertSame(double[] expected, double[] actual, double tolerance) =>
        AssertEach(Paired(expected, actual), pair =>
            AssertClose(pair.First, pair.Second, tolerance * (1 + Math.Abs(pair.First)))
        );

    private static double[] Triangle(TableEvaluation table) =>
        [
            .. from i in Enumerable.Range(0, table.Size)
            from j in Enumerable.Range(0, i + 1)
            select table.Hessian[(i * table.Stride) + j],
        ];

    private static double[] Cdf<T>(double rho, (double A, double B)[] points)
        where T : unmanaged, IVectorLane<T>
    {
        var normal = new BivariateNormal<T>();
        normal.Layout(points.Length);
        for (int i = 0; i < points.Length; i++)
        {
            (normal.A[i], normal.B[i]) = points[i];
        }

        normal.Evaluate(rho);
        return normal.Cdf[..points.Length].ToArray();
    }

    private static TableEvaluation Table(double rho, CellLimit limit)
    {
        var table = new TableEvaluation { Limit = limit };
        table.Layout(4, 3);
        ((double[])[rho, -1.4, -0.2, 1.1, -0.6, 1.3]).CopyTo(table.At);
        Array.ConvertAll([9.0, 4, 2, 14, 20, 0, 5, 25, 8, 3, 4, 6], count => count / 100).CopyTo(table.Shares);
        return table;
    }
}
