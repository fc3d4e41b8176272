namespace Polyserial.Engine.Numerics;

/// <summary>L·Lᵀ of a small dense matrix, in memory that is reused.</summary>
internal sealed class Cholesky
{
    // A pivot that has lost this much of its diagonal entry is rounding noise.
    private const double LeastPivotShare = 1e-13;

    private double[] _factor = [];
    private int _size;

    /// <summary>
    /// Factors the leading block of a lower triangle, plus <paramref name="added"/> on its diagonal where that is
    /// given. False where it is not positive definite.
    /// </summary>
    public bool Factor(ReadOnlySpan<double> matrix, int stride, int size, ReadOnlySpan<double> added = default)
    {
        _size = size;
        Span<double> factor = Kernels.Buffers.Reserve(ref _factor, size * size);
        for (int i = 0; i < size; i++)
        {
            Span<double> row = factor.Slice(i * size, i + 1);
            double diagonal = matrix[(i * stride) + i] + (added.IsEmpty ? 0 : added[i]),
                pivot = diagonal;
            for (int j = 0; j < i; j++)
            {
                // The diagonal holds reciprocals.
                ReadOnlySpan<double> above = factor.Slice(j * size, j + 1);
                row[j] = (matrix[(i * stride) + j] - Spans.Dot(row[..j], above)) * above[j];
                pivot -= row[j] * row[j];
            }

            if (!(pivot > LeastPivotShare * Math.Abs(diagonal)))
            {
                return false;
            }

            row[i] = 1 / Math.Sqrt(pivot);
        }

        return true;
    }

    public void Solve(Span<double> vector)
    {
        for (int i = 0; i < _size; i++)
        {
            vector[i] = (vector[i] - Spans.Dot(_factor.AsSpan(i * _size, i), vector)) * _factor[(i * _size) + i];
        }

        SolveTransposed(vector[.._size]);
    }

    /// <summary>A variable's slopes on those before it, and then its residual variance.</summary>
    public double[] Regression(int variable)
    {
        // Its row of L holds the slopes on the earlier variables' independent parts.
        double[] slopes = _factor.AsSpan(variable * _size, variable + 1).ToArray();
        SolveTransposed(slopes.AsSpan(0, variable));
        slopes[variable] = 1 / (slopes[variable] * slopes[variable]);
        return slopes;
    }

    /// <summary>Multiplies by L, which gives independent normals the factored covariance.</summary>
    public void Colour(Span<double> vector)
    {
        for (int i = _size - 1; i >= 0; i--)
        {
            vector[i] = (vector[i] / _factor[(i * _size) + i]) + LongSpans.Dot(_factor.AsSpan(i * _size, i), vector);
        }
    }

    private void SolveTransposed(Span<double> vector)
    {
        for (int i = vector.Length - 1; i >= 0; i--)
        {
            vector[i] *= _factor[(i * _size) + i];
            Spans.AddScaled(vector[..i], -vector[i], _factor.AsSpan(i * _size, i));
        }
    }
}
