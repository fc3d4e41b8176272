using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Polyserial.Kernels;
using Polyserial.Kernels.Lanes;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Polyserial.Engine.Samples;

/// <summary>Vectorised passes over a sample's x.</summary>
internal static class PointStatistics
{
    [MethodImpl(AggressiveOptimization)]
    public static (Extent Extent, double Weight) Survey(PointSet points, int category)
    {
        ReadOnlySpan<Vector<double>> x = Vectors(points.X, points, category),
            weights = Vectors(points.Weights, points, category);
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

    public static PowerSums Sum(PointSet points, Extent range, double origin) =>
        Sum(
            MemoryMarshal.Cast<double, Vector<double>>(points.X),
            MemoryMarshal.Cast<double, Vector<double>>(points.Weights),
            range,
            origin
        );

    public static PowerSums Sum(PointSet points, int category, Extent range, double origin) =>
        Sum(Vectors(points.X, points, category), Vectors(points.Weights, points, category), range, origin);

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

    [MethodImpl(AggressiveOptimization)]
    private static PowerSums Sum(
        ReadOnlySpan<Vector<double>> x,
        ReadOnlySpan<Vector<double>> weights,
        Extent range,
        double origin
    )
    {
        Vector<double> from = new(range.Min),
            to = new(range.Max),
            center = new(origin);
        Vector<double> total = default,
            first = default,
            second = default;
        for (int i = 0; i < x.Length; i++)
        {
            Vector<long> inside = Vector.GreaterThanOrEqual(x[i], from) & Vector.LessThanOrEqual(x[i], to);
            Vector<double> weight = weights[i] & Vector.AsVectorDouble(inside);
            Vector<double> deviation = x[i] - center,
                weighted = weight * deviation;
            total += weight;
            first += weighted;
            second += weighted * deviation;
        }

        return new(Vector.Sum(total), Vector.Sum(first), Vector.Sum(second));
    }

    [MethodImpl(AggressiveInlining)]
    private static Span<Vector<double>> Vectors(Span<double> values, PointSet points, int category) =>
        MemoryMarshal.Cast<double, Vector<double>>(values.Slice(points.Start(category), points.PaddedCount(category)));

    [MethodImpl(AggressiveInlining)]
    private static Extent ExtentOf(Vector<double> min, Vector<double> max) =>
        new(Across.Least(min), Across.Largest(max));
}
