using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Polyserial.Engine.Samples;

/// <summary>
/// The loader's counting sort for the usual rows: none is missing or weighted, and y has only small values. It keeps
/// its counters out of memory, where each row would wait for the last one of its level.
/// </summary>
internal static class PlainRows
{
    // Each byte of a 64-bit word counts one value of y, and so a block has at most 255 rows.
    private const int Values = sizeof(ulong);
    private const int Block = byte.MaxValue;

    /// <summary>Fills the sample's points; false, with nothing changed, where the rows are not plain.</summary>
    public static bool TrySort(Sample sample, RawRows rows, double largestX)
    {
        Span<int> levels = stackalloc int[Values],
            sizes = stackalloc int[Values],
            nextPlaces = stackalloc int[Values];
        int found = 0,
            counted = 0;
        for (int value = 0; value < Values && counted < rows.Y.Length; value++)
        {
            int size = rows.Y.Count(value);
            levels[found] = value;
            sizes[found] = size;
            found += size > 0 ? 1 : 0;
            counted += size;
        }

        if (counted < rows.Y.Length || !rows.Weights.IsEmpty || !AreAllWithin(rows.X, largestX))
        {
            return false;
        }

        sample.Begin(levels[..found], sizes[..found], counted, dropped: 0, hasSamplingWeights: false);
        for (int k = 0; k < found; k++)
        {
            nextPlaces[levels[k]] = sample.Points.Start(k);
        }

        sample.Points.Weights.Fill(1.0 / counted);
        for (int first = 0; first < counted; first += Block)
        {
            int length = Math.Min(Block, counted - first);
            Scatter(rows.X.Slice(first, length), rows.Y.Slice(first, length), nextPlaces, sample.Points.X);
        }

        return true;
    }

    /// <summary>False for NaN too.</summary>
    private static bool AreAllWithin(ReadOnlySpan<double> x, double limit) =>
        x.Length >= Vector<double>.Count
        && AreVectorsWithin(x, limit)
        && AreVectorsWithin(x[^Vector<double>.Count..], limit);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool AreVectorsWithin(ReadOnlySpan<double> x, double limit)
    {
        Vector<long> within = Vector<long>.AllBitsSet;
        foreach (Vector<double> own in MemoryMarshal.Cast<double, Vector<double>>(x))
        {
            within &= Vector.LessThan(Vector.Abs(own), new Vector<double>(limit));
        }

        return within == Vector<long>.AllBitsSet;
    }

    private static void Scatter(ReadOnlySpan<double> x, ReadOnlySpan<int> y, Span<int> nextPlaces, Span<double> to)
    {
        Debug.Assert(y.Length <= Block, "No counter overflows into the next.");
        ulong counters = 0;
        for (int i = 0; i < y.Length; i++)
        {
            int level = y[i];
            to[nextPlaces[level] + (byte)(counters >> (8 * level))] = x[i];
            counters += 1UL << (8 * level);
        }

        for (int level = 0; level < Values; level++)
        {
            nextPlaces[level] += (byte)(counters >> (8 * level));
        }
    }
}
