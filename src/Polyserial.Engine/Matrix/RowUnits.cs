using System.Buffers;
using System.Numerics;
using System.Runtime.InteropServices;
using Polyserial.Engine.Inference;
using Polyserial.Engine.Polychoric;

namespace Polyserial.Engine.Matrix;

/// <summary>
/// The independent parts of a sample: its clusters, or else its rows. A covariance is the cross-product of each unit's
/// summed influence.
/// </summary>
internal sealed class RowUnits
{
    private readonly bool _areClusters;
    private readonly int[] _rows;
    private readonly int[] _starts;

    // A row with frequency f is f units with the same influence, which add up to one with √f times that.
    private readonly double[] _factors;

    public RowUnits(MatrixSample sample)
    {
        RowWeights weights = sample.Weights;
        ReadOnlySpan<int> clusters = sample.Data.Clusters.Span;
        _areClusters = sample.HasClusters;
        var keys = new List<long>(sample.Rows);
        for (int row = 0; row < sample.Rows; row++)
        {
            if (weights[row] > 0)
            {
                keys.Add(((long)(_areClusters ? clusters[row] : row) << 32) + row);
            }
        }

        if (_areClusters)
        {
            keys.Sort();
        }

        _rows = new int[keys.Count];
        _factors = new double[keys.Count];
        var starts = new List<int>();
        for (int i = 0; i < _rows.Length; i++)
        {
            _rows[i] = (int)keys[i];
            _factors[i] = _areClusters || weights.AreSampling ? weights[_rows[i]] : Math.Sqrt(weights[_rows[i]]);
            if (i == 0 || keys[i] >> 32 != keys[i - 1] >> 32)
            {
                starts.Add(i);
            }
        }

        _starts = [.. starts, _rows.Length];
    }

    public int Count => _starts.Length - 1;

    public ReadOnlySpan<int> RowsOf(int first, int count) => _rows.AsSpan(_starts[first].._starts[first + count]);

    /// <summary>
    /// The standard error, the number of clusters with complete rows, and how many equal ones they are worth. The last
    /// two are 0 where the units are rows.
    /// </summary>
    public (double Error, int Clusters, double Worth) ErrorOf(PairInfluence influence)
    {
        double[] room = ArrayPool<double>.Shared.Rent(_areClusters ? 2 * Count : Count);
        Span<double> sums = room.AsSpan(0, Count);
        Span<double> sizes = room.AsSpan(Count, _areClusters ? Count : 0);
        Write(influence, 0, sums, sizes);
        double error = Math.Sqrt(LongSpans.Dot(sums, sums) + influence.OwnVariance);
        int clusters = sizes.Length - sizes.Count(0);
        double worth = clusters == 0 ? 0 : Math.Max(EffectiveCount.Of(sizes), 2);
        ArrayPool<double>.Shared.Return(room);
        return (error, clusters, worth);
    }

    /// <summary>Writes the influence of each unit from the first on, and if asked, each cluster's weight.</summary>
    public void Write(PairInfluence influence, int first, Span<double> sums, Span<double> sizes = default)
    {
        ReadOnlySpan<int> rows = RowsOf(first, sums.Length);
        ReadOnlySpan<int> starts = _starts.AsSpan(first, sums.Length + 1);
        ReadOnlySpan<double> factors = _factors.AsSpan(starts[0], rows.Length);
        if (!_areClusters)
        {
            influence.Write(rows, sums);
            Weigh(sums, factors, influence.PerTotal);
            return;
        }

        double[] values = ArrayPool<double>.Shared.Rent(rows.Length);
        influence.Write(rows, values);
        for (int unit = 0, i = 0; unit < sums.Length; unit++)
        {
            double sum = 0;
            double size = 0;
            for (; i < starts[unit + 1] - starts[0]; i++)
            {
                if (!double.IsNaN(values[i]))
                {
                    sum += factors[i] * values[i];
                    size += factors[i];
                }
            }

            sums[unit] = sum * influence.PerTotal;
            if (!sizes.IsEmpty)
            {
                sizes[unit] = size;
            }
        }

        ArrayPool<double>.Shared.Return(values);
    }

    /// <summary>Multiplies by factors·scale, and puts 0 for NaN.</summary>
    private static void Weigh(Span<double> values, ReadOnlySpan<double> factors, double scale)
    {
        Span<Vector<double>> whole = MemoryMarshal.Cast<double, Vector<double>>(values);
        ReadOnlySpan<Vector<double>> by = MemoryMarshal.Cast<double, Vector<double>>(factors);
        for (int i = 0; i < whole.Length; i++)
        {
            whole[i] = Vector.AndNot(whole[i] * by[i] * scale, Vector.IsNaN(whole[i]));
        }

        for (int i = whole.Length * Vector<double>.Count; i < values.Length; i++)
        {
            values[i] = double.IsNaN(values[i]) ? 0 : values[i] * factors[i] * scale;
        }
    }
}
