using System.Numerics;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Polyserial.Kernels.Lanes;

/// <summary>Adds up the lanes of four vectors at once, which takes a third of the shuffles of four sums.</summary>
internal static class LaneSums<T>
    where T : unmanaged, IVectorLane<T>
{
    [MethodImpl(AggressiveInlining)]
    public static Vector256<double> Of(T a, T b, T c, T d) =>
        !Avx.IsSupported || Unsafe.SizeOf<T>() < 32 ? Vector256.Create(T.Sum(a), T.Sum(b), T.Sum(c), T.Sum(d))
        : T.IsSingle ? OfFloats(Folded<float>(a), Folded<float>(b), Folded<float>(c), Folded<float>(d))
        : OfDoubles(Folded<double>(a), Folded<double>(b), Folded<double>(c), Folded<double>(d));

    /// <summary>The sum of a 512-bit vector's halves, or a 256-bit vector as it is.</summary>
    [MethodImpl(AggressiveInlining)]
    private static Vector256<TElement> Folded<TElement>(T x) =>
        Unsafe.SizeOf<T>() == 32
            ? Unsafe.BitCast<T, Vector256<TElement>>(x)
            : Unsafe.BitCast<T, Vector512<TElement>>(x).GetLower()
                + Unsafe.BitCast<T, Vector512<TElement>>(x).GetUpper();

    [MethodImpl(AggressiveInlining)]
    private static Vector256<double> OfDoubles(
        Vector256<double> a,
        Vector256<double> b,
        Vector256<double> c,
        Vector256<double> d
    )
    {
        Vector256<double> abab = Avx.UnpackLow(a, b) + Avx.UnpackHigh(a, b),
            cdcd = Avx.UnpackLow(c, d) + Avx.UnpackHigh(c, d);
        return Avx.Permute2x128(abab, cdcd, 0x21) + Avx.Blend(abab, cdcd, 0b1100);
    }

    [MethodImpl(AggressiveInlining)]
    private static Vector256<double> OfFloats(
        Vector256<float> a,
        Vector256<float> b,
        Vector256<float> c,
        Vector256<float> d
    )
    {
        Vector256<double> abab = (Avx.UnpackLow(a, b) + Avx.UnpackHigh(a, b)).AsDouble(),
            cdcd = (Avx.UnpackLow(c, d) + Avx.UnpackHigh(c, d)).AsDouble();
        Vector256<float> abcd = Avx.UnpackLow(abab, cdcd).AsSingle() + Avx.UnpackHigh(abab, cdcd).AsSingle();
        return Avx.ConvertToVector256Double(abcd.GetLower() + abcd.GetUpper());
    }
}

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
