using MathNet.Numerics.LinearAlgebra;
using Polyserial.Engine.Matrix;
using Polyserial.Engine.Numerics;

namespace Polyserial.Engine.Tests;

public sealed class DefinitenessTests
{
    [Fact]
    public void The_repair_of_Higham_s_example_is_his()
    {
        var found = new Definiteness([1, 1, 0, 1, 1, 1, 0, 1, 1], 3, default);
        AssertClose(1 - Math.Sqrt(2), found.SmallestEigenvalue, 1e-14);
        AssertClose([1, 0.7607, 0.1573, 0.7607, 1, 0.7607, 0.1573, 0.7607, 1], found.Repaired, 5e-5);
        AssertClose(0.2393, found.LargestChange, 5e-5);
    }

    [Theory]
    [InlineData(2, 0)]
    [InlineData(9, 0)]
    [InlineData(9, 0.1)]
    [InlineData(37, 1)]
    public void Eigenvalues_are_right_and_a_repair_is_the_nearest(int size, double spread)
    {
        var random = new Random(size);
        Matrix<double> matrix = Matrix<double>.Build.Dense(size, size, (_, _) => spread * (random.NextDouble() - 0.5));
        matrix += matrix.Transpose();
        matrix.SetDiagonal([.. Enumerable.Repeat(1.0, size)]);
        AssertClose(
            Eigenvalues(matrix),
            new SymmetricEigen(matrix.ToRowMajorArray(), size, false, default).Values.Order(),
            1e-12
        );

        double[]? repaired = new Definiteness(matrix.ToRowMajorArray(), size, default).Repaired;
        Assert.Equal(spread == 1, repaired is not null);
        if (repaired is not null)
        {
            // At the optimum the change is, but for its diagonal, positive semidefinite and in the repair's null space.
            Matrix<double> nearest = Matrix<double>.Build.DenseOfRowMajor(size, size, repaired),
                change = nearest - matrix;
            change.SetDiagonal(-(nearest * change).Diagonal());
            AssertOrdered(1e-7, Eigenvalues(nearest)[0], 2e-7);
            AssertOrdered(0, (nearest * change).FrobeniusNorm(), 1e-5);
            Assert.True(Eigenvalues(change)[0] > -1e-5);
        }
    }

    private static double[] Eigenvalues(Matrix<double> matrix) =>
        [.. matrix.Evd(Symmetricity.Symmetric).EigenValues.Select(value => value.Real).Order()];
}
