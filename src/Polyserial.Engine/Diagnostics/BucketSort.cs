using System.Numerics;
using System.Runtime.InteropServices;
using Polyserial.Kernels.Lanes;

namespace Polyserial.Engine.Diagnostics;

/// <summary>
/// Sorts finite numbers several times as fast as a comparison sort, whose branches miss.
/// </summary>
internal static class BucketSort
{
    // The places of values and buckets have 16 bits.
    private const int MostValues = 40_000;
    private const int MostOnStack = 2048;
    private const int MostInBucket = 32;

    public static void Sort(Span<double> values)
    {
        (double min, double max) = Range(values);
        int buckets = values.Length + (values.Length / 2);
        double perWidth = (buckets - 1) / (max - min);
        if (values.Length > MostValues || !double.IsNormal(perWidth))
        {
            values.Sort();
            return;
        }

        Spread(values, min, perWidth, buckets);

        // Only neighbours within a bucket are still out of order.
        for (int i = 1; i < values.Length; i++)
        {
            double value = values[i];
            if (values[i - 1] > value)
            {
                int place = i;
                for (; place > 0 && values[place - 1] > value; place--)
                {
                    values[place] = values[place - 1];
                }

                values[place] = value;
            }
        }
    }

    private static (double Min, double Max) Range(ReadOnlySpan<double> values)
    {
        Vector<double> least = new(double.MaxValue),
            most = new(double.MinValue);
        foreach (Vector<double> some in MemoryMarshal.Cast<double, Vector<double>>(values))
        {
            (least, most) = (Vector.MinNative(least, some), Vector.MaxNative(most, some));
        }

        (double min, double max) = (Across.Least(least), Across.Largest(most));
        foreach (double value in values[^(values.Length % Vector<double>.Count)..])
        {
            (min, max) = (double.MinNative(min, value), double.MaxNative(max, value));
        }

        return (min, max);
    }

    /// <summary>Puts the values in the order of their buckets, and sorts those that outliers or ties crowd.</summary>
    private static void Spread(Span<double> values, double min, double perWidth, int buckets)
    {
        bool isShort = values.Length <= MostOnStack;
        Span<ushort> starts = isShort ? stackalloc ushort[buckets] : new ushort[buckets];
        Span<ushort> bucketOf = isShort ? stackalloc ushort[values.Length] : new ushort[values.Length];
        for (int i = 0; i < values.Length; i++)
        {
            int bucket = double.ConvertToIntegerNative<int>((values[i] - min) * perWidth);
            bucketOf[i] = (ushort)bucket;
            starts[bucket]++;
        }

        bool isCrowded = starts.ContainsAnyExceptInRange<ushort>(0, MostInBucket);
        for (int bucket = 0, below = 0; bucket < starts.Length; bucket++)
        {
            (starts[bucket], below) = ((ushort)below, below + starts[bucket]);
        }

        Span<double> copy = isShort ? stackalloc double[values.Length] : new double[values.Length];
        values.CopyTo(copy);
        for (int i = 0; i < copy.Length; i++)
        {
            values[starts[bucketOf[i]]++] = copy[i];
        }

        // Each start has moved on to its bucket's end.
        for (int bucket = 0, first = 0; isCrowded && bucket < starts.Length; first = starts[bucket++])
        {
            Span<double> own = values[first..starts[bucket]];
            if (own.Length > MostInBucket && own.ContainsAnyExcept(own[0]))
            {
                own.Sort();
            }
        }
    }
}
