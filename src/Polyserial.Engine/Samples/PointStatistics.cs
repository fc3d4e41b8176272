using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Polyserial.Kernels.Lanes;
using Polyserial.Kernels.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Polyserial.Engine.Samples;

/// <summary>Vectorised passes over a sample's x.</summary>
internal static class PointStatistics
{
    [MethodImpl(AggressiveOptimization)]
    public static (Extent Extent, double Weight) Survey(PointSet points, int category)
    {
        PointSpan own = points.Padded(category);
        ReadOnlySpan<Vector<double>> x = MemoryMarshal.Cast<double, Vector<double>>(own.X),
            weights = MemoryMarshal.Cast<double, Vector<double>>(own.Weights);
        Vector<double> min = x[0],
            max = x[0],
            weight = default;
        for (int i = 0; i < x.Length; i++)
        {
            min = Vector.MinNative(min, x[i]);
            max = Vector.MaxNative(max, x[i]);
            weight += weights[i];
        }

        return (ExtentOf(min, max), Vector.Sum(weight));
    }

    /// <summary>The smallest and largest x within a range.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static Extent Tighten(PointSet points, Extent range)
    {
        Vector<double> from = new(range.Min),
            to = new(range.Max);
        Vector<double> min = new(double.PositiveInfinity),
            max = new(double.NegativeInfinity);
        foreach (Vector<double> x in MemoryMarshal.Cast<double, Vector<double>>(points.X))
        {
            Vector<long> inside = Vector.GreaterThanOrEqual(x, from) & Vector.LessThanOrEqual(x, to);
            min = Vector.MinNative(
                min,
                Vector.ConditionalSelect(inside, x, new Vector<double>(double.PositiveInfinity))
            );
            max = Vector.MaxNative(
                max,
                Vector.ConditionalSelect(inside, x, new Vector<double>(double.NegativeInfinity))
            );
        }

        return ExtentOf(min, max);
    }

    /// <summary>The weight of the x within a range.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static double Weight(PointSet points, Extent range)
    {
        ReadOnlySpan<Vector<double>> x = MemoryMarshal.Cast<double, Vector<double>>(points.X),
            weights = MemoryMarshal.Cast<double, Vector<double>>(points.Weights)[..x.Length];
        Vector<double> from = new(range.Min),
            to = new(range.Max),
            even = default,
            odd = default;

        // Two sums, so that no addition waits for the one before it.
        for (int i = 0; i < x.Length; i++)
        {
            Vector<double> inside =
                Vector.GreaterThanOrEqual<double>(x[i], from) & Vector.LessThanOrEqual<double>(x[i], to);
            (even, odd) = (odd, even + (weights[i] & inside));
        }

        return Vector.Sum(even + odd);
    }

    public static PowerSums Sum(PointSet points, Extent range, double origin) =>
        RangeSums.Of(new(points.X, points.Weights), range, origin);

    public static PowerSums Sum(PointSet points, int category, Extent range, double origin) =>
        RangeSums.Of(points.Padded(category), range, origin);

    /// <summary>The mean and standard deviation of the x within a range, whose mean is near the origin.</summary>
    public static Spread SpreadWithin(PointSet points, Extent range, double origin) =>
        Sum(points, range, origin).About(origin);

    public static Spread Moments(PointSet points, Spread near) =>
        SpreadWithin(points, Extent.Everything, SpreadWithin(points, Extent.Everything, near.Location).Location);

    [MethodImpl(AggressiveOptimization)]
    public static void Shift(PointSet points, double by)
    {
        foreach (ref Vector<double> x in MemoryMarshal.Cast<double, Vector<double>>(points.X))
        {
            x += new Vector<double>(by);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static Extent ExtentOf(Vector<double> min, Vector<double> max) =>
        new(Across.Least(min), Across.Largest(max));
}
