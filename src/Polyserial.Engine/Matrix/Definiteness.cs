namespace Polyserial.Engine.Matrix;

/// <summary>Whether a correlation matrix is positive definite, and the nearest one that is.</summary>
internal sealed class Definiteness
{
    // The nearest matrix is singular, which software for structural equations refuses. This floor is too low to show.
    private const double LeastEigenvalue = 1.01e-7;

    // Below this an eigenvalue is rounding noise, as that of a sum score beside its items.
    private const double Zero = 1e-10;
    private const double Tolerance = 1e-10;
    private const int MostSteps = 2000;

    public Definiteness(double[] matrix, int size, CancellationToken cancellation)
    {
        SmallestEigenvalue = new SymmetricEigen(matrix, size, wantsVectors: false, cancellation).Values.Min();
        if (SmallestEigenvalue > Zero)
        {
            return;
        }

        Repaired = Nearest(matrix, size, cancellation);
        for (int i = 0; i < matrix.Length; i++)
        {
            if (Math.Abs(Repaired[i] - matrix[i]) > LargestChange)
            {
                LargestChange = Math.Abs(Repaired[i] - matrix[i]);
                MostChanged = Math.DivRem(i, size);
            }
        }
    }

    public double SmallestEigenvalue { get; }

    /// <summary>Row by row; null where the matrix is positive definite.</summary>
    public double[]? Repaired { get; }

    public double LargestChange { get; }

    public (int First, int Second) MostChanged { get; }

    /// <summary>The matrix itself where it is positive definite, which its factor shows soonest.</summary>
    public static double[] NearestTo(double[] matrix, int size, CancellationToken cancellation) =>
        new Cholesky().Factor(matrix, size, size, added: [.. Enumerable.Repeat(-Zero, size)])
            ? matrix
            : Nearest(matrix, size, cancellation);

    /// <summary>
    /// Higham's alternating projections. Dykstra's correction leaves the entries off the diagonal as they were, so each
    /// round only moves the diagonal by what the last projection's lacked of 1.
    /// </summary>
    private static double[] Nearest(double[] matrix, int size, CancellationToken cancellation)
    {
        double[] shifted = [.. matrix],
            projected = new double[matrix.Length];
        double gap = 1;
        for (int step = 0; step < MostSteps && gap > Tolerance; step++)
        {
            Project(shifted, projected, size, cancellation);
            gap = 0;
            for (int i = 0; i < shifted.Length; i += size + 1)
            {
                shifted[i] += 1 - projected[i];
                gap = Math.Max(gap, Math.Abs(1 - projected[i]));
            }
        }

        // Scaling to a diagonal of 1 keeps the matrix positive definite, however far the projections have come.
        double[] nearest = new double[matrix.Length];
        for (int i = 0; i < size; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                nearest[(i * size) + j] = nearest[(j * size) + i] =
                    i == j
                        ? 1
                        : projected[(i * size) + j] / Math.Sqrt(projected[i * (size + 1)] * projected[j * (size + 1)]);
            }
        }

        return nearest;
    }

    /// <summary>Raises every eigenvalue to the floor.</summary>
    private static void Project(double[] matrix, double[] projected, int size, CancellationToken cancellation)
    {
        var eigen = new SymmetricEigen(matrix, size, wantsVectors: true, cancellation);
        matrix.CopyTo(projected, 0);
        for (int k = 0; k < size; k++)
        {
            cancellation.ThrowIfCancellationRequested();
            double lack = LeastEigenvalue - eigen.Values[k];
            Span<double> vector = eigen.VectorOf(k);
            for (int i = 0; lack > 0 && i < size; i++)
            {
                LongSpans.AddScaled(projected.AsSpan(i * size, size), lack * vector[i], vector);
            }
        }
    }
}
