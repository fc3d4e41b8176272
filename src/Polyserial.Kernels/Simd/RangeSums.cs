using System.Diagnostics;
using System.Runtime.Intrinsics;

namespace Polyserial.Kernels.Simd;

/// <summary>The weighted sums of 1, x − origin and its square, over the points within a range.</summary>
internal static class RangeSums
{
    public static PowerSums Of(PointSpan points, Extent range, double origin) =>
        SimdEvaluator.UsesAvx512
            ? Of<Avx512Lane<double>>(points.X, points.Weights, range.Min, range.Max, origin)
            : Of<VectorLane<double>>(points.X, points.Weights, range.Min, range.Max, origin);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static unsafe PowerSums Of<T>(
        ReadOnlySpan<double> x,
        ReadOnlySpan<double> weights,
        double min,
        double max,
        double origin
    )
        where T : unmanaged, IVectorLane<T>
    {
        Debug.Assert(x.Length % T.Width == 0 && weights.Length == x.Length, "No loop has a remainder.");
        T from = T.Of(min),
            to = T.Of(max),
            center = T.Of(origin),
            zero = T.Of(0);
        T total = zero,
            first = zero,
            second = zero;
        fixed (
            double* firstX = x,
                firstWeight = weights
        )
        {
            for (nint i = 0; i < x.Length; i += T.Width)
            {
                T own = Unsafe.ReadUnaligned<T>(firstX + i);
                T weight = T.IfLess(own, from, zero, T.IfLess(to, own, zero, Unsafe.ReadUnaligned<T>(firstWeight + i)));
                T deviation = own - center;
                T weighted = weight * deviation;
                total += weight;
                first += weighted;
                second += weighted * deviation;
            }
        }

        Vector256<double> sums = LaneSums<T>.Of(total, first, second, zero);
        return new(sums[0], sums[1], sums[2]);
    }
}
