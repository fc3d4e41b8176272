namespace Polyserial.Engine.Inference;

/// <summary>
/// The sandwich variance of a statistic, from each row's influence on it: ΣS²/W², where S sums the weighted influences
/// of one independent unit and W is the total weight.
/// </summary>
internal sealed class RowVariance(RowUnits units)
{
    private const int FewClusters = 20;

    private readonly double[] _sums = new double[units.Clusters];
    private readonly double[] _sizes = new double[units.Clusters];
    private double _squares;
    private double _total;
    private int? _clusters;
    private double? _effectiveClusters;

    /// <summary>The clusters that have a row with an influence; 0 where the data has none.</summary>
    public int Clusters => _clusters ??= _sizes.Length - _sizes.AsSpan().Count(0);

    /// <summary>How many equal clusters they are worth; 0 where the data has none.</summary>
    public double EffectiveClusters => _effectiveClusters ??= Clusters == 0 ? 0 : EffectiveCount.Of(_sizes);

    /// <summary>The same for Student's t, which needs at least two.</summary>
    public double ClustersForTests => Clusters == 0 ? 0 : Math.Max(EffectiveClusters, 2);

    public double Variance => (_squares / (_total * _total)) + CovarianceWith(this);

    public static RowVariance Of(PairInfluence influence, RowUnits units)
    {
        var variance = new RowVariance(units);
        Span<double> values = stackalloc double[PairInfluence.Tile];
        for (ReadOnlySpan<int> rows = units.RowsOf(0, units.Count); !rows.IsEmpty;)
        {
            ReadOnlySpan<int> tile = rows[..Math.Min(rows.Length, values.Length)];
            influence.Write(tile, values[..tile.Length]);
            variance.Add(tile, values);
            rows = rows[tile.Length..];
        }

        variance._squares += influence.OwnVariance * variance._total * variance._total;
        return variance;
    }

    /// <summary>Takes rows whose weight is above 0. One whose influence is NaN takes no part.</summary>
    public void Add(ReadOnlySpan<int> rows, ReadOnlySpan<double> influences)
    {
        ReadOnlySpan<double> weights = units.Weights.Values;
        ReadOnlySpan<int> clusters = units.ClusterOf;
        bool areSampling = units.Weights.AreSampling;
        (_clusters, _effectiveClusters) = (null, null);
        for (int i = 0; i < rows.Length;)
        {
            // A run of rows of one cluster is summed in registers.
            int cluster = clusters.IsEmpty ? 0 : clusters[rows[i]];
            (double sum, double squares, double size) = (0, 0, 0);
            for (; i < rows.Length && (clusters.IsEmpty || clusters[rows[i]] == cluster); i++)
            {
                double influence = influences[i];
                if (!double.IsNaN(influence))
                {
                    double weight = weights.IsEmpty ? 1 : weights[rows[i]];
                    sum += weight * influence;
                    size += weight;

                    // A frequency counts copies, each of which is a unit.
                    squares += (areSampling ? weight * weight : weight) * influence * influence;
                }
            }

            _total += size;
            if (clusters.IsEmpty)
            {
                _squares += squares;
            }
            else
            {
                _sums[cluster] += sum;
                _sizes[cluster] += size;
            }
        }
    }

    /// <summary>For clustered rows, which both statistics must share.</summary>
    public double CovarianceWith(RowVariance other) => LongSpans.Dot(_sums, other._sums) / (_total * _total);

    /// <summary>Null where the clusters suffice, or there are none.</summary>
    public Warning? IfFewClusters()
    {
        if (Clusters == 0 || Math.Round(ClustersForTests) >= FewClusters)
        {
            return null;
        }

        string found =
            Clusters < FewClusters
                ? $"There are only {Clusters} clusters"
                : $"The {Clusters} clusters differ so in size that they are worth only {ClustersForTests:F0}";
        return new(
            "few_clusters",
            Clusters == 1
                ? "There are no standard errors, because all rows are in one cluster. Check the cluster column."
                : $"{found}, so the standard errors are likely too small. Treat the interval as a rough guide, or use "
                    + "smaller units if those are independent."
        );
    }
}
