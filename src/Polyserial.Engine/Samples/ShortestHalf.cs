using System.Runtime.CompilerServices;
using Polyserial.Kernels;

namespace Polyserial.Engine.Samples;

/// <summary>
/// Location and scale of the majority of x: from the shortest interval that holds half of it, refined by trimmed
/// steps. Histograms stand in for a sort, which would cost as much as the whole fit.
/// </summary>
internal static class ShortestHalf
{
    /// <summary>Points within so many scales count as part of the majority.</summary>
    public const double Trim = 3;

    private const int Bins = 128;
    private const int CoarseWindow = 8;
    private const int MostSteps = 8;

    // The standard deviation of a standard normal within ±Trim.
    private const double TrimmedDeviation = 0.98658;

    // Shares to try while ties leave no spread, with the standard deviation of that central share of a normal.
    private static readonly (double Share, double Deviation)[] Windows = [(0.5, 0.3777), (0.75, 0.6070), (0.9, 0.7893)];

    public static Spread Find(PointSet points, Extent extent)
    {
        foreach ((double share, double deviation) in Windows)
        {
            if (Shortest(points, extent, share) is { } window && Refine(points, window, deviation) is { } spread)
            {
                return spread;
            }
        }

        return PointStatistics.Moments(points, new(extent.Middle, 0));
    }

    private static Spread? Refine(PointSet points, Extent window, double deviation)
    {
        double previous = 0;
        for (int step = 0; ; step++)
        {
            Spread inside = PointStatistics.SpreadWithin(points, window, window.Middle);
            if (!(inside.Scale > 1e-6 * window.Width))
            {
                return null;
            }

            var spread = new Spread(inside.Location, inside.Scale / deviation);
            if (step == MostSteps || (step > 1 && Math.Abs(spread.Scale - previous) < 0.02 * previous))
            {
                return spread;
            }

            (window, deviation, previous) = (spread.Within(Trim), TrimmedDeviation, spread.Scale);
        }
    }

    /// <summary>
    /// Nearly the shortest interval with more than the share of the weight; null where it is one tied value.
    /// </summary>
    private static Extent? Shortest(PointSet points, Extent range, double share)
    {
        Span<double> histogram = stackalloc double[Bins + 2];
        while (range.Width > 1e-200)
        {
            Histogram(points, range, histogram);
            (int first, int length) = ShortestRun(histogram[1..^1], share + 1e-9);
            double width = range.Width / Bins;
            if (length > CoarseWindow)
            {
                // A little slack keeps the points on the window's edges inside it despite rounding.
                return new Extent(range.Min + ((first - 1e-6) * width), range.Min + ((first + length + 1e-6) * width));
            }

            // Any interval with more than half of the weight overlaps this one, so the shortest lies within its length.
            range = PointStatistics.Tighten(
                points,
                new(range.Min + ((first - length) * width), range.Min + ((first + (2 * length)) * width))
            );
        }

        return null;
    }

    /// <summary>The weight in equal bins over the range; the first and last entry take what lies outside it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Histogram(PointSet points, Extent range, Span<double> histogram)
    {
        histogram.Clear();
        ReadOnlySpan<double> x = points.X,
            weights = points.Weights;
        double perBin = (Bins - 1e-7) / range.Width,
            min = range.Min;
        for (int i = 0; i < x.Length; i++)
        {
            double position = double.MinNative(double.MaxNative(((x[i] - min) * perBin) + 1, 0), Bins + 1);
            histogram[double.ConvertToIntegerNative<int>(position)] += weights[i];
        }
    }

    /// <summary>The fewest adjacent bins that hold the wanted weight, and among those the fullest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (int First, int Length) ShortestRun(ReadOnlySpan<double> bins, double wanted)
    {
        (int bestFirst, int bestLength, double bestWeight) = (0, bins.Length, 0);
        double weight = 0;
        for (int first = 0, last = 0; last < bins.Length; last++)
        {
            weight += bins[last];
            while (weight - bins[first] >= wanted)
            {
                weight -= bins[first++];
            }

            int length = last - first + 1;
            if (weight >= wanted && (length < bestLength || (length == bestLength && weight > bestWeight + 1e-12)))
            {
                (bestFirst, bestLength, bestWeight) = (first, length, weight);
            }
        }

        return (bestFirst, bestLength);
    }
}
