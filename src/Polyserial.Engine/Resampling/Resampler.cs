using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Polyserial.Engine.Inference;
using Polyserial.Engine.Randomness;

namespace Polyserial.Engine.Resampling;

/// <summary>
/// Draws resamples, of a pair or a matrix, as new counts of the same points. The points are the rows that count, level
/// by level and padded, as a <see cref="PointSet"/> has them.
/// </summary>
internal sealed class Resampler
{
    // How many observations each point stands for.
    private readonly double[] _multiplicities;

    // The points without padding, stratum by stratum.
    private readonly int[][] _strata;
    private readonly bool _hasFrequencies;
    private readonly int[]? _clusters;

    /// <param name="data">The rows. Where they have clusters, those are drawn.</param>
    /// <param name="places">Each row's index among the points, or −1.</param>
    /// <param name="levelSizes">The number of points in each level.</param>
    /// <param name="isStratified">Whether each level keeps its count.</param>
    public Resampler(Observations data, int[] places, ReadOnlySpan<int> levelSizes, bool isStratified = false)
    {
        var levels = new List<int[]>();
        foreach (int size in levelSizes)
        {
            levels.Add([.. Enumerable.Range(Points, size)]);
            Points += PointSet.PaddedLength(size);
        }

        var given = RowWeights.Of(data);
        double[] weights = [.. places.Select((place, row) => place < 0 ? 0 : given[row])];
        var units = new RowUnits(data, given with { Values = weights });
        _strata = isStratified ? [.. levels] : [[.. levels.SelectMany(level => level)]];
        _hasFrequencies = !data.Frequencies.IsEmpty;
        _multiplicities = new double[Points];
        UnitWeights = new double[Points];
        ClusterCount = units.Clusters;
        _clusters = ClusterCount > 0 ? new int[Points] : null;
        for (int row = 0; row < places.Length; row++)
        {
            if (places[row] is >= 0 and int point)
            {
                _multiplicities[point] = given.CountOf(weights[row]);
                UnitWeights[point] = given.AreSampling ? weights[row] : 1;
                _clusters?[point] = units.ClusterOf[row];
            }
        }
    }

    public int Points { get; }

    public int ClusterCount { get; }

    /// <summary>What one observation of each point weighs.</summary>
    public double[] UnitWeights { get; }

    /// <summary>
    /// The family of random streams, from the order of the levels in the data, so that data sets of one size do not
    /// share their resamples.
    /// </summary>
    public static long StreamKey(ReadOnlySpan<int> places) => Digest.Of("bootstrap", MemoryMarshal.AsBytes(places));

    /// <summary>Writes how often each point is drawn in one resample. Both spans hold <see cref="Points"/>.</summary>
    public void Draw(RandomSource random, Span<double> counts, Span<int> room)
    {
        counts.Clear();
        if (_clusters is not null)
        {
            DrawClusters(random, counts, room[..ClusterCount]);
            return;
        }

        foreach (int[] stratum in _strata)
        {
            DrawWithin(stratum, random, counts, room[..stratum.Length]);
        }
    }

    /// <summary>From each point's influence on each parameter; null for a large sample.</summary>
    public LinearStart? StartFrom(double[][] influence)
    {
        double perTotal = 1 / LongSpans.Dot(_multiplicities, UnitWeights);
        double[] Shifts(double[] own) => [.. own.Zip(UnitWeights, (value, weight) => value * weight * perTotal)];
        return Points > LinearStart.MostPoints ? null : new(Array.ConvertAll(influence, Shifts));
    }

    /// <summary>
    /// The BCa acceleration, from the summed influence of the units that are drawn. NaN counts as no influence.
    /// </summary>
    public double? Acceleration(ReadOnlySpan<double> influence)
    {
        double[] room = ArrayPool<double>.Shared.Rent(Points);
        Span<double> values = room.AsSpan(0, Points);
        influence[..Points].CopyTo(values);
        RowUnits.Weigh(values, UnitWeights, scale: 1);
        double[] totals = new double[ClusterCount];
        for (int point = 0; _clusters is not null && point < Points; point++)
        {
            totals[_clusters[point]] += _multiplicities[point] * values[point];
        }

        double? acceleration = _clusters is null
            ? Skewness.Acceleration(values, _multiplicities, [.. _strata.Skip(1).Select(stratum => stratum[0])])
            : Skewness.Acceleration(totals);
        ArrayPool<double>.Shared.Return(room);
        return acceleration;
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
