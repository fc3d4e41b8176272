using Polyserial.Kernels.Reference;
using Polyserial.Kernels.Simd;

namespace Polyserial.Kernels.Tests;

/// <summary>The one suite that every back end passes.</summary>
public abstract class BackendTests : IDisposable
{
    private IEvaluator _evaluator;

    private protected IEvaluator Evaluator => _evaluator ??= Create();

    public void Dispose()
    {
        _evaluator?.Dispose();
        GC.SuppressFinalize(this);
    }

    [Theory]
    [InlineData(2, -0.6, 0)]
    [InlineData(5, 0.5, 0.5)]
    [InlineData(3, 0.85, 1e-4)]
    [InlineData(4, -0.99, 1)]
    [InlineData(6, 0.2, 2)]
    public void Gradient_and_Hessian_match_differences(int levels, double rho, double alpha)
    {
        const double Step = 1e-5;
        Evaluation request = CheckCases.Generate(60, levels, rho, alpha, seed: 1);
        double[] center = request.At.ToArray();
        Sums exact = Objective(request, center, 0, 0);
        for (int i = 0; i < center.Length; i++)
        {
            (Sums above, Sums below) = (Objective(request, center, i, Step), Objective(request, center, i, -Step));
            Assert.Equal(
                (above.Value - below.Value) / (2 * Step),
                exact.Vector(i),
                2e-7 * (1 + Math.Abs(exact.Vector(i)))
            );
            for (int j = 0; j < center.Length; j++)
            {
                Assert.Equal(
                    (above.Vector(j) - below.Vector(j)) / (2 * Step),
                    exact.Matrix(i, j),
                    2e-7 * (1 + Math.Abs(exact.Matrix(i, j)))
                );
            }
        }
    }

    [Fact]
    public void Outer_products_match_the_scores_of_single_points()
    {
        Evaluation request = CheckCases.Generate(40, 4, 0.6, 0.5, seed: 2);
        request.Need = Need.OuterProducts;
        Evaluator.Evaluate([request]);
        int size = request.At.Length;
        double[,] expected = new double[size, size];
        for (int k = 0; k < 4; k++)
        {
            for (int p = 0; p < request.Points.Count(k); p++)
            {
                double z = (request.Points.XOf(k)[p] - request.At[Psi.Mu]) / Math.Exp(request.At[Psi.Lambda]);
                var point = PointDensity.At(z, Formula.Category.Of(request.At, k));
                double[] score = new double[size];
                point.AddTo(score, 1, k);
                for (int entry = 0; entry < size * size; entry++)
                {
                    expected[entry / size, entry % size] +=
                        request.Points.WeightsOf(k)[p]
                        * Math.Exp(point.Log)
                        * score[entry / size]
                        * score[entry % size];
                }
            }
        }

        Assert.All(Enumerable.Range(0, size * size), entry =>
            Assert.Equal(
                expected[entry / size, entry % size],
                request.OuterProducts.Matrix(entry / size, entry % size),
                1e-13
            )
        );
    }

    [Theory]
    [InlineData(0.1, 5)]
    [InlineData(1, 2)]
    [InlineData(2, 11)]
    public void Integrals_match_adaptive_quadrature(double alpha, int levels)
    {
        // The steepest slope of each Hermite rung, then the panels.
        double[] rhos = [0, 0.447, -0.643, 0.757, -0.825, 0.867, -0.915, 0.939, -0.955, 0.96, -0.99, 0.999, -0.999];
        Evaluation[] requests = [.. rhos.Select(rho => CheckCases.Generate(20, levels, rho, alpha, seed: 3))];
        Evaluator.Evaluate(requests);
        Assert.All(requests, request =>
            Assert.InRange(
                SumsDistance.Between(request.Integral, AdaptiveIntegral.Of(request), Need.Derivatives),
                0,
                1e-9
            )
        );
    }

    [Fact]
    public void An_answer_has_the_same_bits_among_any_neighbours()
    {
        Evaluation alone = CheckCases.Case(16),
            among = CheckCases.Case(16);
        Evaluator.Evaluate([alone]);
        Evaluator.Evaluate([CheckCases.Case(23), among, CheckCases.Case(4)]);
        Assert.NotEqual(0, alone.Objective);
        Assert.Equal(0, SumsDistance.Between(among, alone));
    }

    [Fact]
    public void Points_that_are_laid_out_anew_are_read_anew()
    {
        Evaluation request = CheckCases.Generate(30, 3, 0.4, 0, seed: 4);
        Evaluator.Evaluate([request]);
        double before = request.Objective;
        request.Points.Layout([10, 10, 10]);
        request.Points.Weights[0] += 1;
        Evaluator.Evaluate([request]);
        Assert.True(request.Objective > before + 0.9);
    }

    private protected abstract IEvaluator Create();

    /// <summary>
    /// The objective and its derivatives after a step in one parameter, all in the units of the centre.
    /// </summary>
    private Sums Objective(Evaluation request, double[] center, int parameter, double step)
    {
        center.CopyTo(request.At);
        request.At[parameter] += parameter == Psi.Mu ? step * Math.Exp(center[Psi.Lambda]) : step;
        Evaluator.Evaluate([request]);
        var sums = new Sums();
        request.WriteObjective(sums);
        double logSigma = parameter == Psi.Lambda ? step : 0,
            half = -request.Alpha * logSigma / 2;
        foreach (ref double slot in sums.Slots)
        {
            slot *= Math.Exp(2 * half);
        }

        sums.Value += request.Alpha == 0 ? logSigma : -2 * Math.Exp(half) * Math.Sinh(half) / request.Alpha;
        sums.Vector(Psi.Mu) *= Math.Exp(-logSigma);
        return sums;
    }

    public sealed class OnReference : BackendTests
    {
        private protected override IEvaluator Create() => new ReferenceEvaluator();
    }

    /// <summary>What only the back ends under test can be asked.</summary>
    public abstract class AgainstReference : BackendTests
    {
        [Fact]
        public void Sums_match_the_reference() => Assert.InRange(CheckCases.WorstError(Evaluator, 143), 0, 1e-11);

        [Fact]
        public void Rough_sums_keep_five_digits_and_are_rough() =>
            Assert.InRange(CheckCases.WorstRoughError(Evaluator, 143), 1e-9, 5e-5);

        [Theory]
        [InlineData(1e6, 0.5)]
        [InlineData(-1e150, 0.1)]
        [InlineData(double.MaxValue, 2)]
        [InlineData(-60, 0)]
        [InlineData(1e6, 0)]
        public void Far_tails_match_the_reference(double x, double alpha) =>
            Matches(() =>
            {
                Evaluation request = CheckCases.Generate(30, 3, 0.7, alpha, seed: 5);
                request.Points.XOf(0)[1] = request.Points.XOf(1)[1] = request.Points.XOf(2)[1] = x;

                // With every point weighed alike, the curvature at |z| = 1e6 cancels to noise in any double arithmetic.
                request.Need = alpha == 0 && x > 1e3 ? Need.Value : Need.OuterProducts;
                return request;
            });

        [Fact]
        public void One_large_data_set_matches_the_reference() =>
            Matches(() =>
            {
                Evaluation request = CheckCases.Generate(150_000, 2, 0.5, 0.5, seed: 6);
                request.Need = Need.OuterProducts;
                return request;
            });

        private void Matches(Func<Evaluation> create)
        {
            (Evaluation actual, Evaluation expected) = (create(), create());
            Evaluator.Evaluate([actual]);
            using var reference = new ReferenceEvaluator();
            reference.Evaluate([expected]);
            Assert.InRange(SumsDistance.Between(actual, expected), 0, 1e-11);
        }
    }

    public sealed class OnSimd : AgainstReference
    {
        private protected override IEvaluator Create() => SimdEvaluator.Create();
    }
}
