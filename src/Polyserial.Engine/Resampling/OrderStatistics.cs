using MathNet.Numerics.Statistics;

namespace Polyserial.Engine.Resampling;

/// <summary>
/// Finds the k-th smallest of many finite values. They are dealt once into buckets of equal width, so that each search
/// has only one bucket to look through.
/// </summary>
internal readonly ref struct OrderStatistics
{
    private const int Buckets = 1024;

    private readonly Span<double> _dealt;
    private readonly int[] _ends = new int[Buckets];

    /// <summary>The values are dealt into the room, which must stay untouched while this is in use.</summary>
    public OrderStatistics(ReadOnlySpan<double> values, Span<double> room)
    {
        double min = double.MaxValue;
        double max = double.MinValue;
        foreach (double value in values)
        {
            min = double.MinNative(min, value);
            max = double.MaxNative(max, value);
        }

        // Where the width is 0 or overflows, all values share the first bucket.
        double perUnit = (Buckets - 1) / (max - min);
        if (perUnit is not (> 0 and < double.PositiveInfinity))
        {
            min = perUnit = 0;
        }

        // Each bucket's count, then its start, which moves on to its end as it fills.
        int[] next = _ends;
        foreach (double value in values)
        {
            next[double.ConvertToIntegerNative<int>((value - min) * perUnit)]++;
        }

        for (int bucket = 0, start = 0; bucket < Buckets; bucket++)
        {
            (next[bucket], start) = (start, start + next[bucket]);
        }

        _dealt = room[..values.Length];
        foreach (double value in values)
        {
            _dealt[next[double.ConvertToIntegerNative<int>((value - min) * perUnit)]++] = value;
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
        return ArrayStatistics.OrderStatisticInplace(_dealt[start.._ends[bucket]].ToArray(), rank - start);
    }
}
