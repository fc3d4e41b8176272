using System.Diagnostics;
using System.Numerics;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Polyserial.Kernels.Simd;

/// <summary>
/// Copies the points whose key lies in a range. Every point is written, and overwritten by the next if it is not kept:
/// a branch would be a coin toss.
/// </summary>
internal static unsafe class Sieve
{
    // For each choice among four doubles, the shuffle of their halves that moves the chosen ones to the front.
    private static readonly Vector256<int>[] Shuffles = MakeShuffles();

    /// <summary>Returns how many are kept. The targets need room for all of the points, with their padding.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Keep(
        PointSpan points,
        ReadOnlySpan<double> keys,
        Extent range,
        double weightScale,
        Span<double> toX,
        Span<double> toWeights
    )
    {
        int length = points.X.Length;
        Debug.Assert(length % Vector256<double>.Count == 0, "The points are padded.");
        nint to = 0;
        fixed (double* x = points.X, weights = points.Weights[..length], key = keys[..length])
        fixed (double* newX = toX[..length], newWeights = toWeights[..length])
        fixed (Vector256<int>* shuffles = Shuffles)
        {
            var min = Vector256.Create(range.Min);
            var max = Vector256.Create(range.Max);
            var scale = Vector256.Create(weightScale);
            for (nint i = 0; Avx2.IsSupported && i < length; i += 4)
            {
                var own = Vector256.Load(key + i);
                var isKept = Vector256.GreaterThanOrEqual(own, min) & Vector256.LessThanOrEqual(own, max);
                uint kept = isKept.ExtractMostSignificantBits();
                Vector256<int> shuffle = shuffles[kept];
                Avx2.PermuteVar8x32(Vector256.Load(x + i).AsInt32(), shuffle).AsDouble().Store(newX + to);
                Vector256<double> weight = Vector256.Load(weights + i) * scale;
                Avx2.PermuteVar8x32(weight.AsInt32(), shuffle).AsDouble().Store(newWeights + to);
                to += BitOperations.PopCount(kept);
            }

            for (nint i = 0; !Avx2.IsSupported && i < length; i++)
            {
                newX[to] = x[i];
                newWeights[to] = weights[i] * weightScale;
                to += Unsafe.BitCast<bool, byte>((key[i] >= range.Min) & (key[i] <= range.Max));
            }
        }

        return (int)to;
    }

    private static Vector256<int>[] MakeShuffles()
    {
        var shuffles = new Vector256<int>[16];
        Span<int> halves = stackalloc int[Vector256<int>.Count];
        for (int choice = 0; choice < shuffles.Length; choice++)
        {
            for (int half = 0, to = 0; half < halves.Length; half++)
            {
                halves[to] = half;
                to += (choice >> (half / 2)) & 1;
            }

            shuffles[choice] = Vector256.Create<int>(halves);
        }

        return shuffles;
    }
}
