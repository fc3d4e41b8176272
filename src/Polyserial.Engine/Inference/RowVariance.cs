using System.Runtime.InteropServices;

namespace Polyserial.Engine.Inference;

/// <summary>
/// The sandwich covariance of some statistics, from each row's influence on them: Σ SSᵀ/W², where S sums the weighted
/// influences of one independent unit and W is the total weight. A unit is a cluster, or else one observation.
/// </summary>
internal sealed class RowVariance(DataSet data, int size)
{
    private readonly bool _hasClusters = !data.Clusters.IsEmpty,
        _weightsAreCopies = data.SamplingWeights.IsEmpty;
    private readonly Dictionary<int, int> _numbers = [];
    private readonly List<double> _clusterSums = [],
        _clusterWeights = [];
    private readonly double[] _products = new double[size * size];
    private double _total,
        _perScale;

    /// <summary>0 where the data has none.</summary>
    public int Clusters => _numbers.Count;

    public double EffectiveClusters => EffectiveCount.Of(CollectionsMarshal.AsSpan(_clusterWeights));

    public void Add(int row, double weight, ReadOnlySpan<double> influence)
    {
        // Sampling weights may be on any scale, and their squares must not overflow.
        _perScale =
            _perScale > 0 ? _perScale
            : _weightsAreCopies ? 1
            : 1 / weight;
        weight *= _perScale;
        _total += weight;
        if (_hasClusters)
        {
            int cluster = NumberOf(data.Clusters.Span[row]);
            _clusterWeights[cluster] += weight;
            Spans.AddScaled(CollectionsMarshal.AsSpan(_clusterSums).Slice(cluster * size, size), weight, influence);
        }
        else
        {
            AddProduct(_products, _weightsAreCopies ? weight : weight * weight, influence);
        }
    }

    /// <summary>The matrix, row by row.</summary>
    public double[] Covariance()
    {
        double[] covariance = [.. _products];
        for (int offset = 0; offset < _clusterSums.Count; offset += size)
        {
            AddProduct(covariance, 1, CollectionsMarshal.AsSpan(_clusterSums).Slice(offset, size));
        }

        return Array.ConvertAll(covariance, entry => entry / (_total * _total));
    }

    private static void AddProduct(Span<double> matrix, double factor, ReadOnlySpan<double> vector)
    {
        for (int i = 0, at = 0; i < vector.Length; i++)
        {
            foreach (double other in vector)
            {
                matrix[at++] += factor * (vector[i] * other);
            }
        }
    }

    private int NumberOf(int cluster)
    {
        ref int number = ref CollectionsMarshal.GetValueRefOrAddDefault(_numbers, cluster, out bool isKnown);
        if (!isKnown)
        {
            number = _clusterWeights.Count;
            _clusterWeights.Add(0);
            _clusterSums.AddRange(stackalloc double[size]);
        }

        return number;
    }
}
