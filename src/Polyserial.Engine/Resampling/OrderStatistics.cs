using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MathNet.Numerics.Statistics;
using Polyserial.Kernels.Lanes;

namespace Polyserial.Engine.Resampling;

/// <summary>
/// Finds the k-th smallest of many finite values. They are counted once into buckets of equal width, so that each
/// search has only one bucket to collect and look through.
/// </summary>
internal readonly ref struct OrderStatistics
{
    private const int Buckets = 1024;

    private readonly ReadOnlySpan<double> _values;
    private readonly int[] _counts = new int[Buckets];
    private readonly Dictionary<int, double[]> _collected = [];
    private readonly double _min;
    private readonly double _perUnit;

    /// <summary>The values must stay untouched while this is in use.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public OrderStatistics(ReadOnlySpan<double> values)
    {
        _values = values;
        (double min, double max) = ExtentOf(values);

        // Where the width is 0 or overflows, all values share the first bucket.
        double perUnit = (Buckets - 1) / (max - min);
        if (perUnit is not (> 0 and < double.PositiveInfinity))
        {
            min = perUnit = 0;
        }

        (_min, _perUnit) = (min, perUnit);
        int[] counts = _counts;
        foreach (double value in values)
        {
            counts[double.ConvertToIntegerNative<int>((value - min) * perUnit)]++;
        }
    }

    public int Count => _values.Length;

    /// <summary>The smallest value has rank 1.</summary>
    public double At(int rank)
    {
        int bucket = 0;
        for (; _counts[bucket] < rank; bucket++)
        {
            rank -= _counts[bucket];
        }

        if (!_collected.TryGetValue(bucket, out double[]? own))
        {
            _collected[bucket] = own = Collect(bucket);
        }

        return ArrayStatistics.OrderStatisticInplace(own, rank);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Extent ExtentOf(ReadOnlySpan<double> values)
    {
        ReadOnlySpan<Vector<double>> vectors = MemoryMarshal.Cast<double, Vector<double>>(values);
        Vector<double> least = new(double.MaxValue),
            most = new(double.MinValue);
        foreach (Vector<double> own in vectors)
        {
            least = Vector.MinNative(least, own);
            most = Vector.MaxNative(most, own);
        }

        var extent = new Extent(Across.Least(least), Across.Largest(most));
        foreach (double value in values[(vectors.Length * Vector<double>.Count)..])
        {
            extent = new(Math.Min(extent.Min, value), Math.Max(extent.Max, value));
        }

        return extent;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Collect(int bucket)
    {
        double[] own = new double[_counts[bucket]];
        ReadOnlySpan<double> values = _values;
        Vector<double> min = new(_min),
            perUnit = new(_perUnit),
            wanted = new(bucket);
        for (int first = 0, found = 0; found < own.Length; first += Vector<double>.Count)
        {
            int end = Math.Min(first + Vector<double>.Count, values.Length);
            bool mayHoldOne =
                end == values.Length
                || Vector.EqualsAny(Vector.Floor((new Vector<double>(values[first..]) - min) * perUnit), wanted);
            for (int i = first; mayHoldOne && i < end; i++)
            {
                if ((int)((values[i] - _min) * _perUnit) == bucket)
                {
                    own[found++] = values[i];
                }
            }
        }

        return own;
    }
}
