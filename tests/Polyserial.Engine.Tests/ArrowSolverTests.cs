using MathNet.Numerics.LinearAlgebra;
using Polyserial.Engine.Optimizers;
using Polyserial.Kernels;

namespace Polyserial.Engine.Tests;

public sealed class ArrowSolverTests
{
    private const int Size = 7;

    // One solver for all sizes, as in a batch, so that nothing may be left over from a larger matrix.
    private readonly ArrowSolver _solver = new();

    [Fact]
    public void A_solution_is_that_of_a_dense_solver() =>
        AssertEach([40, 4, 12, 5, 6], size => AssertSolves(Arrow(size), new Hold[size], 0));

    [Fact]
    public void Fixed_parameters_stay_and_tied_cuts_move_together()
    {
        // Every way to hold the parameters. Only a cut that has a next one can be tied.
        IEnumerable<Hold[]> patterns = Enumerable
            .Range(0, Size)
            .Select(i => Enum.GetValues<Hold>().Where(hold => hold != Hold.TiedToNext || i is >= 3 and < Size - 1))
            .Aggregate(Enumerable.Repeat<Hold[]>([], 1), (starts, holds) =>
                starts.SelectMany(start => holds.Select(hold => (Hold[])[.. start, hold]))
            );
        AssertEach(patterns.Where(holds => holds.Contains(Hold.Free)), holds => AssertSolves(Arrow(Size), holds, 0));
    }

    [Fact]
    public void Damping_raises_the_diagonal_by_its_own_size_and_that_of_the_slope() =>
        AssertSolves(Arrow(Size), new Hold[Size], 0.3);

    [Fact]
    public void A_matrix_factors_exactly_where_its_eigenvalues_are_positive()
    {
        bool[] verdicts = new bool[300];
        for (int seed = 0; seed < verdicts.Length; seed++)
        {
            Sums matrix = Arrow(Size, seed, diagonal: 1.5);
            verdicts[seed] = _solver.Factor(matrix, new Hold[Size]);
            Assert.Equal(IsPositive(Dense(matrix, 0)), verdicts[seed]);
        }

        Assert.InRange(verdicts.Count(factors => factors), 30, 270);
    }

    [Theory]
    [InlineData(0, false)]
    [InlineData(1e-15, false)]
    [InlineData(1e-11, true)]
    public void A_pivot_that_cancels_to_rounding_error_is_singular_at_any_scale(double excess, bool factors) =>
        AssertEach([(1, 0), (2, 1), (3, 2), (6, 0), (5, 4)], pair => AssertEach([1e-60, 1, 1e60], scale =>
            {
                // Two rows that are equal but for the excess, in an identity matrix.
                var matrix = new Sums();
                matrix.Reset(Size);
                for (int i = 0; i < Size; i++)
                {
                    matrix.Lower(i, i) = scale * (i == pair.Item1 ? 1 + excess : 1);
                }

                matrix.Lower(pair.Item1, pair.Item2) = scale;
                Assert.Equal(factors, _solver.Factor(matrix, new Hold[Size]));
            }));

    [Fact]
    public void A_negative_curvature_is_damped_away_unless_its_parameter_is_fixed() =>
        AssertEach(Enumerable.Range(0, Size), i =>
        {
            Sums matrix = Arrow(Size);
            var holds = new Hold[Size];
            Assert.Equal(0, _solver.FactorDamped(matrix, holds));
            matrix.Lower(i, i) = -3;
            double damping = _solver.FactorDamped(matrix, holds);
            AssertFactorsAre(matrix, holds, damping);

            // From twice to eight times the least damping that works.
            Assert.True(IsPositive(Dense(matrix, damping / 2)));
            Assert.False(IsPositive(Dense(matrix, damping / 8)));
            holds[i] = Hold.Fixed;
            AssertSolves(matrix, holds, 0);
        });

    [Fact]
    public void No_damping_mends_NaN() => AssertEach(Enumerable.Range(0, Size), i =>
        {
            Sums matrix = Arrow(Size);
            matrix.Lower(i, 0) = double.NaN;
            Assert.Equal(double.PositiveInfinity, _solver.FactorDamped(matrix, new Hold[Size]));
        });

    private static Sums Arrow(int size, int seed = 1, double? diagonal = null)
    {
        var random = new Random(seed);
        var matrix = new Sums();
        matrix.Reset(size);
        for (int i = 0; i < size; i++)
        {
            matrix.Vector(i) = (2 * random.NextDouble()) - 1;
            foreach (int j in Enumerable.Range(0, i + 1).Where(j => Sums.IsStored(i, j)))
            {
                matrix.Lower(i, j) = i == j ? (diagonal ?? size) + random.NextDouble() : (2 * random.NextDouble()) - 1;
            }
        }

        return matrix;
    }

    private static Matrix<double> Dense(Sums matrix, double damping) =>
        Matrix<double>.Build.Dense(matrix.Size, matrix.Size, (i, j) =>
            matrix.Matrix(i, j) + (i == j ? damping * (Math.Abs(matrix.Matrix(i, i)) + Math.Abs(matrix.Vector(i))) : 0)
        );

    private static bool IsPositive(Matrix<double> matrix) => matrix.Evd().EigenValues.All(value => value.Real > 0);

    private void AssertSolves(Sums matrix, Hold[] holds, double damping)
    {
        Assert.True(_solver.Factor(matrix, holds, damping));
        AssertFactorsAre(matrix, holds, damping);
    }

    /// <summary>With the directions that may move as the columns of Z, the solution is Z·(ZᵀHZ)⁻¹·Zᵀb.</summary>
    private void AssertFactorsAre(Sums matrix, Hold[] holds, double damping)
    {
        int Leader(int i) => holds[i] == Hold.TiedToNext ? Leader(i + 1) : i;
        int[] free = [.. Enumerable.Range(0, holds.Length).Where(i => holds[i] == Hold.Free)];
        Matrix<double> z = Matrix<double>.Build.Dense(holds.Length, free.Length, (i, j) =>
            Leader(i) == free[j] ? 1 : 0
        );
        Vector<double> b = Vector<double>.Build.Dense(holds.Length, i => Math.Cos(3 * i));
        double[] solution = b.ToArray();
        _solver.Solve(solution);
        AssertClose(z * (z.Transpose() * Dense(matrix, damping) * z).Solve(z.Transpose() * b), solution, 1e-12);
    }
}
