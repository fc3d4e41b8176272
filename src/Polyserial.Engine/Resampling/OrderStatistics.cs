using System.Runtime.CompilerServices;
using MathNet.Numerics.Statistics;

namespace Polyserial.Engine.Resampling;

/// <summary>
/// Finds the k-th smallest of many finite values. They are dealt once into buckets of equal width, so that each search
/// has only one bucket to look through.
/// </summary>
internal sealed class OrderStatistics
{
    private const int Buckets = 1024;

    private readonly double[] _dealt;
    private readonly int[] _ends = new int[Buckets];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public OrderStatistics(double[] values)
    {
        (double min, double max) = (double.MaxValue, double.MinValue);
        foreach (double value in values)
        {
            (min, max) = (double.MinNative(min, value), double.MaxNative(max, value));
        }

        double perUnit = (Buckets - 1) / (max - min);
        int BucketOf(double value) => perUnit is > 0 and < double.PositiveInfinity ? (int)((value - min) * perUnit) : 0;

        // Each bucket's count, then its start, which moves on to its end as it fills.
        int[] next = _ends;
        foreach (double value in values)
        {
            next[BucketOf(value)]++;
        }

        for (int bucket = 0, start = 0; bucket < Buckets; bucket++)
        {
            (next[bucket], start) = (start, start + next[bucket]);
        }

        _dealt = GC.AllocateUninitializedArray<double>(values.Length);
        foreach (double value in values)
        {
            _dealt[next[BucketOf(value)]++] = value;
        }
    }

    public int Count => _dealt.Length;

    /// <summary>The smallest value has rank 1.</summary>
    public double At(int rank)
    {
        int bucket = 0;
        while (_ends[bucket] < rank)
        {
            bucket++;
        }

        int start = bucket == 0 ? 0 : _ends[bucket - 1];
        return ArrayStatistics.OrderStatisticInplace(_dealt[start.._ends[bucket]], rank - start);
    }
}
