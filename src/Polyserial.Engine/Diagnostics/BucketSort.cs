namespace Polyserial.Engine.Diagnostics;

/// <summary>
/// Sorts a few hundred finite numbers several times as fast as a comparison sort, whose branches miss.
/// </summary>
internal static class BucketSort
{
    private const int MostValues = 2048;
    private const int MostInBucket = 32;

    public static void Sort(Span<double> values)
    {
        double min = double.MaxValue;
        double max = double.MinValue;
        foreach (double value in values)
        {
            min = double.MinNative(min, value);
            max = double.MaxNative(max, value);
        }

        int buckets = 2 * values.Length;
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
            int place = i;
            for (; place > 0 && values[place - 1] > value; place--)
            {
                values[place] = values[place - 1];
            }

            values[place] = value;
        }
    }

    /// <summary>False, with nothing moved, where outliers or ties crowd a bucket.</summary>
    private static bool TrySpread(Span<double> values, double min, double perWidth, int buckets)
    {
        Span<ushort> starts = stackalloc ushort[buckets + 1];
        foreach (double value in values)
        {
            if (++starts[double.ConvertToIntegerNative<int>((value - min) * perWidth) + 1] > MostInBucket)
            {
                return false;
            }
        }

        for (int bucket = 1, below = 0; bucket < starts.Length; bucket++)
        {
            below += starts[bucket];
            starts[bucket] = (ushort)below;
        }

        Span<double> copy = stackalloc double[values.Length];
        values.CopyTo(copy);
        foreach (double value in copy)
        {
            values[starts[double.ConvertToIntegerNative<int>((value - min) * perWidth)]++] = value;
        }

        return true;
    }
}
