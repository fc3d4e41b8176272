using System.Numerics;
using System.Runtime.InteropServices;
using Polyserial.Engine.Inference;
using Polyserial.Engine.Polychoric;
using Polyserial.Kernels;

namespace Polyserial.Engine.Matrix;

/// <summary>
/// The independent parts of a sample: its clusters, or else its rows. A covariance is the cross-product of each unit's
/// summed influence.
/// </summary>
internal sealed class RowUnits
{
    private readonly int[] _rows;
    private readonly int[] _starts;

    // A row with frequency f is f units with the same influence, which add up to one with √f times that.
    private readonly double[] _factors;

    public RowUnits(MatrixSample sample)
    {
        RowWeights weights = sample.Weights;
        ReadOnlySpan<int> clusters = sample.Data.Clusters.Span;
        AreClusters = !clusters.IsEmpty;
        var keys = new List<long>(sample.Rows);
        for (int row = 0; row < sample.Rows; row++)
        {
            if (weights[row] > 0)
            {
                keys.Add(((long)(AreClusters ? clusters[row] : row) << 32) + row);
            }
        }

        if (AreClusters)
        {
            keys.Sort();
        }

        _rows = new int[keys.Count];
        _factors = new double[keys.Count];
        var starts = new List<int>();
        for (int i = 0; i < _rows.Length; i++)
        {
            _rows[i] = (int)keys[i];
            _factors[i] = AreClusters || weights.AreSampling ? weights[_rows[i]] : Math.Sqrt(weights[_rows[i]]);
            if (i == 0 || keys[i] >> 32 != keys[i - 1] >> 32)
            {
                starts.Add(i);
            }
        }

        _starts = [.. starts, _rows.Length];
    }

    public bool AreClusters { get; }

    public int Count => _starts.Length - 1;

    public ReadOnlySpan<int> RowsOf(int first, int count) => _rows.AsSpan(_starts[first].._starts[first + count]);

    /// <summary>
    /// Writes the influence of each unit from the first on. Returns how many equal clusters their complete rows are
    /// worth: 1 only where one cluster has them all, and 0 where the units are rows.
    /// </summary>
    public double Write(PairInfluence influence, int first, Span<double> sums, ref double[] scratch)
    {
        ReadOnlySpan<int> rows = RowsOf(first, sums.Length),
            starts = _starts.AsSpan(first, sums.Length + 1);
        ReadOnlySpan<double> factors = _factors.AsSpan(starts[0], rows.Length);
        Span<double> values = Buffers.Reserve(ref scratch, rows.Length + sums.Length),
            sizes = values[rows.Length..];
        influence.Write(rows, values);
        if (!AreClusters)
        {
            Weigh(values, factors, influence.PerTotal, sums);
            return 0;
        }

        for (int unit = 0, i = 0; unit < sums.Length; unit++)
        {
            double sum = 0;
            double size = 0;
            for (; i < starts[unit + 1] - starts[0]; i++)
            {
                if (!double.IsNaN(values[i]))
                {
                    sum += factors[i] * values[i];
                    size = size + factors[i];
                }
            }

            sums[unit] = sum * influence.PerTotal;
            sizes[unit] = size;
        }

        return sizes.Length - sizes.Count(0) < 2 ? 1 : Math.Max(EffectiveCount.Of(sizes), 2);
    }

    /// <summary>sums = values·factors·scale, and 0 where a value is NaN.</summary>
    private static void Weigh(
        ReadOnlySpan<double> values,
        ReadOnlySpan<double> factors,
        double scale,
        Span<double> sums
    )
    {
        ReadOnlySpan<Vector<double>> a = MemoryMarshal.Cast<double, Vector<double>>(values),
            b = MemoryMarshal.Cast<double, Vector<double>>(factors);
        Span<Vector<double>> whole = MemoryMarshal.Cast<double, Vector<double>>(sums);
        for (int i = 0; i < whole.Length; i++)
        {
            whole[i] = Vector.AndNot(a[i] * b[i] * scale, Vector.IsNaN(a[i]));
        }

        for (int i = whole.Length * Vector<double>.Count; i < sums.Length; i++)
        {
            sums[i] = double.IsNaN(values[i]) ? 0 : values[i] * factors[i] * scale;
        }
    }
}
