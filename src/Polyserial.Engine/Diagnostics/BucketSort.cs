using System.Numerics;
using System.Runtime.InteropServices;
using Polyserial.Kernels.Lanes;

namespace Polyserial.Engine.Diagnostics;

/// <summary>
/// Sorts a few hundred finite numbers several times as fast as a comparison sort, whose branches miss.
/// </summary>
internal static class BucketSort
{
    public const int MostValues = 2048;
    private const int MostInBucket = 32;

    public static void Sort(Span<double> values)
    {
        (double min, double max) = Range(values);
        int buckets = values.Length + (values.Length / 2);
        double perWidth = (buckets - 1) / (max - min);
        if (values.Length > MostValues || !double.IsNormal(perWidth) || !TrySpread(values, min, perWidth, buckets))
        {
            values.Sort();
            return;
        }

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

    /// <summary>False, with nothing moved, where outliers or ties crowd a bucket.</summary>
    private static bool TrySpread(Span<double> values, double min, double perWidth, int buckets)
    {
        Span<ushort> starts = stackalloc ushort[buckets];
        Span<ushort> bucketOf = stackalloc ushort[values.Length];
        for (int i = 0; i < values.Length; i++)
        {
            int bucket = double.ConvertToIntegerNative<int>((values[i] - min) * perWidth);
            bucketOf[i] = (ushort)bucket;
            starts[bucket]++;
        }

        if (starts.ContainsAnyExceptInRange<ushort>(0, MostInBucket))
        {
            return false;
        }

        for (int bucket = 0, below = 0; bucket < starts.Length; bucket++)
        {
            (starts[bucket], below) = ((ushort)below, below + starts[bucket]);
        }

        Span<double> copy = stackalloc double[values.Length];
        values.CopyTo(copy);
        for (int i = 0; i < copy.Length; i++)
        {
            values[starts[bucketOf[i]]++] = copy[i];
        }

        return true;
    }
}
