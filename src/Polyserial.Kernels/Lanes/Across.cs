using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Polyserial.Kernels.Lanes;

/// <summary>The extremes among one vector's lanes, none of which is NaN.</summary>
internal static class Across
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Least(Vector<double> values) => -Largest(-values);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Largest(Vector<double> values)
    {
        if (Vector<double>.Count == Vector256<double>.Count)
        {
            var pair = Vector128.MaxNative(values.AsVector256().GetLower(), values.AsVector256().GetUpper());
            return double.MaxNative(pair[0], pair[1]);
        }

        double largest = values[0];
        for (int lane = 1; lane < Vector<double>.Count; lane++)
        {
            largest = double.MaxNative(largest, values[lane]);
        }

        return largest;
    }
}
