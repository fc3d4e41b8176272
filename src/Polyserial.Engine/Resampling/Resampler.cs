using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Polyserial.Engine.Fitting;
using Polyserial.Engine.Samples;

namespace Polyserial.Engine.Resampling;

/// <summary>Draws resamples as new weights on a prepared sample.</summary>
internal sealed class Resampler
{
    private readonly Sample _parent;

    // For each point: how many observations it stands for, and what one of them weighs.
    private readonly double[] _multiplicities;
    private readonly double[] _unitWeights;

    // The points without padding, stratum by stratum.
    private readonly int[][] _strata;
    private readonly bool _hasFrequencies;
    private readonly int[]? _clusters;

    /// <summary>Prepares for a data set, whose rows went to the given places among the sample's points.</summary>
    public Resampler(Sample parent, DataSet data, ReadOnlySpan<int> places, ResamplingMethod method)
    {
        PointSet points = parent.Points;
        _parent = parent;
        _hasFrequencies = !data.Frequencies.IsEmpty;
        _multiplicities = new double[points.X.Length];
        _unitWeights = new double[points.X.Length];
        _clusters = method == ResamplingMethod.Cluster ? new int[points.X.Length] : null;
        var clusterNumbers = new Dictionary<int, int>();
        for (int row = 0; row < places.Length; row++)
        {
            if (places[row] is >= 0 and int point)
            {
                _multiplicities[point] = _hasFrequencies ? data.Frequencies.Span[row] : 1;
                _unitWeights[point] = parent.HasSamplingWeights ? points.Weights[point] : 1;
                if (_clusters is not null)
                {
                    clusterNumbers.TryAdd(data.Clusters.Span[row], clusterNumbers.Count);
                    _clusters[point] = clusterNumbers[data.Clusters.Span[row]];
                }
            }
        }

        ClusterCount = clusterNumbers.Count;
        IEnumerable<int[]> levels = Enumerable
            .Range(0, parent.Categories)
            .Select(k => Enumerable.Range(points.Start(k), points.Count(k)).ToArray());
        _strata = method == ResamplingMethod.Stratified ? [.. levels] : [[.. levels.SelectMany(level => level)]];
    }

    public int ClusterCount { get; }

    /// <summary>
    /// Fills the target with one resample, whose levels are the parent's categories counted from 1, and returns how
    /// often each point was drawn.
    /// </summary>
    public ReadOnlySpan<double> Draw(RandomSource random, Sample target, Scratch scratch)
    {
        ReadOnlySpan<double> counts = DrawCounts(random, scratch);
        Reweighting.Fill(target, _parent, counts, _unitWeights);
        return counts;
    }

    /// <summary>How often each point is drawn in one resample.</summary>
    public ReadOnlySpan<double> DrawCounts(RandomSource random, Scratch scratch)
    {
        Span<double> counts = scratch.Doubles(_multiplicities.Length);
        counts.Clear();
        if (_clusters is not null)
        {
            DrawClusters(random, counts, scratch.Integers(ClusterCount));
        }
        else
        {
            foreach (int[] stratum in _strata)
            {
                DrawWithin(stratum, random, counts, scratch.Integers(stratum.Length));
            }
        }

        return counts;
    }

    /// <summary>From each point's influence on each parameter; null for a large sample.</summary>
    public LinearStart? StartFrom(double[][] influence)
    {
        double perTotal = _parent.HasSamplingWeights ? 1 : 1.0 / _parent.N;
        return _unitWeights.Length > LinearStart.MostPoints
            ? null
            : new(
                Array.ConvertAll(influence, own =>
                    own.Zip(_unitWeights, (value, weight) => value * weight * perTotal).ToArray()
                )
            );
    }

    /// <summary>
    /// The BCa acceleration: a sixth of the skewness of the summed influence of the units that are drawn.
    /// </summary>
    public double? Acceleration(double[] influence)
    {
        if (_clusters is null)
        {
            return Skewness.Acceleration(
                _strata.Select(stratum => stratum.Select(i => (_unitWeights[i] * influence[i], _multiplicities[i])))
            );
        }

        double[] totals = new double[ClusterCount];
        foreach (int point in _strata[0])
        {
            totals[_clusters[point]] += _multiplicities[point] * _unitWeights[point] * influence[point];
        }

        return Skewness.Acceleration([totals.Select(total => (total, 1.0))]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DrawWithin(int[] points, RandomSource random, Span<double> counts, Span<int> drawn)
    {
        if (!_hasFrequencies)
        {
            random.FillIndexes(drawn, points.Length);

            // Every index is below the number of points, and every point within the counts.
            ref int firstPoint = ref MemoryMarshal.GetArrayDataReference(points);
            ref double firstCount = ref MemoryMarshal.GetReference(counts[.._multiplicities.Length]);
            foreach (int index in drawn)
            {
                Unsafe.Add(ref firstCount, (uint)Unsafe.Add(ref firstPoint, (uint)index))++;
            }

            return;
        }

        // A multinomial, point by point, so that the cost does not grow with the frequencies.
        double remaining = 0;
        foreach (int point in points)
        {
            remaining += _multiplicities[point];
        }

        long trials = (long)remaining;
        foreach (int point in points)
        {
            counts[point] = random.NextBinomial(trials, _multiplicities[point] / remaining);
            trials -= (long)counts[point];
            remaining -= _multiplicities[point];
        }
    }

    private void DrawClusters(RandomSource random, Span<double> counts, Span<int> times)
    {
        times.Clear();
        for (int i = 0; i < times.Length; i++)
        {
            times[random.NextIndex(times.Length)]++;
        }

        foreach (int point in _strata[0])
        {
            counts[point] = times[_clusters![point]] * _multiplicities[point];
        }
    }
}

internal static class Skewness
{
    /// <summary>ΣL³/(6·(ΣL²)^1.5), with each L centred within its stratum; null where the values do not vary.</summary>
    public static double? Acceleration(IEnumerable<IEnumerable<(double Value, double Count)>> strata)
    {
        double second = 0,
            third = 0;
        double scale = strata.Max(stratum => stratum.Max(unit => Math.Abs(unit.Value)));
        foreach (IEnumerable<(double Value, double Count)> stratum in strata)
        {
            double mean = stratum.Sum(unit => unit.Value * unit.Count) / stratum.Sum(unit => unit.Count);
            foreach ((double value, double count) in stratum)
            {
                double centred = (value - mean) / scale;
                second += count * centred * centred;
                third += count * centred * centred * centred;
            }
        }

        return second > 0 ? third / (6 * Math.Pow(second, 1.5)) : null;
    }
}
