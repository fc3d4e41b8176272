using System.Numerics;
using System.Runtime.CompilerServices;

namespace Polyserial.Engine.Simulation.Generation;

/// <summary>Standardised variables with given correlations, normal or skewed by a cubic.</summary>
internal sealed class LatentVariables
{
    private readonly double[] _correlations;
    private readonly int _size;

    // The columns of the Cholesky factor of the normals' correlations.
    private readonly double[][] _factor;

    private LatentVariables(double[] correlations, int size, Cholesky factor, Fleishman? cubic)
    {
        (_correlations, _size, Cubic) = (correlations, size, cubic);
        _factor = new double[size][];
        for (int column = 0; column < size; column++)
        {
            _factor[column] = new double[size];
            _factor[column][column] = 1;
            factor.Colour(_factor[column]);
        }
    }

    public Fleishman? Cubic { get; }

    /// <summary>Null where no such variables exist.</summary>
    /// <param name="size">The number of variables.</param>
    /// <param name="correlation">Of two different variables.</param>
    /// <param name="cubic">What makes each one from a normal; null for the normal itself.</param>
    public static LatentVariables? With(int size, Func<int, int, double> correlation, Fleishman? cubic = null)
    {
        double[] wanted = new double[size * size],
            normal = new double[size * size];
        for (int i = 0; i < size; i++)
        {
            wanted[i * (size + 1)] = normal[i * (size + 1)] = 1;
            for (int j = 0; j < i; j++)
            {
                double rho = wanted[(i * size) + j] = wanted[(j * size) + i] = correlation(j, i);
                normal[(i * size) + j] = cubic is null ? rho : cubic.Intermediate(rho) ?? double.NaN;
            }
        }

        var factor = new Cholesky();
        return factor.Factor(normal, size, size) ? new(wanted, size, factor, cubic) : null;
    }

    public double Correlation(int first, int second) => _correlations[(first * _size) + second];

    public void Draw(RandomSource random, double[][] columns)
    {
        foreach (double[] column in columns)
        {
            random.FillNormals(column);
        }

        // From the last, since each is made of those before it.
        for (int index = _size - 1; index > 0; index--)
        {
            Mix(columns, index);
        }

        if (Cubic is { } cubic)
        {
            foreach (double[] column in columns)
            {
                foreach (ref double value in column.AsSpan())
                {
                    value = cubic.At(value);
                }
            }
        }
    }

    // Each row takes the same operations in the same order, so the vectors' width changes no draw.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Mix(double[][] columns, int index)
    {
        Span<double> target = columns[index];
        for (int source = index; source >= 0; source--)
        {
            ReadOnlySpan<double> values = columns[source];
            double weight = _factor[source][index],
                kept = source == index ? 0 : 1;
            int row = 0;
            for (; row + Vector<double>.Count <= target.Length; row += Vector<double>.Count)
            {
                Span<double> own = target.Slice(row, Vector<double>.Count);
                ((kept * new Vector<double>(own)) + (weight * new Vector<double>(values[row..]))).CopyTo(own);
            }

            for (; row < target.Length; row++)
            {
                target[row] = (kept * target[row]) + (weight * values[row]);
            }
        }
    }
}
