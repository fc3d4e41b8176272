using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Polyserial.Engine.Numerics;
using Polyserial.Engine.Samples;
using Polyserial.Kernels;

namespace Polyserial.Engine.Resampling;

/// <summary>
/// Makes a sample of another's points, each taken so many times. Points and levels taken no time are left out.
/// </summary>
internal static class Reweighting
{
    // For each choice among four doubles, the shuffle of their halves that moves the chosen ones to the front.
    private static readonly Vector256<int>[] Gathers = MakeGathers();

    /// <summary>The target's levels are the parent's categories, counted from 1. The counts add up to its N.</summary>
    public static void Fill(Sample target, Sample parent, ReadOnlySpan<double> counts, ReadOnlySpan<double> unitWeights)
    {
        PointSet from = parent.Points;
        double scale = 1 / (parent.HasSamplingWeights ? Spans.Dot(counts, unitWeights) : parent.N);
        Span<int> levels = stackalloc int[from.Categories];
        Span<int> sizes = stackalloc int[from.Categories];
        target.Points.Reserve(counts.Length, out Span<double> x, out Span<double> weights);
        int kept = 0;
        for (int k = 0, next = 0; k < from.Categories; k++)
        {
            int start = from.Start(k);
            var points = new PointSpan(from.Padded(k).X, unitWeights[start..]);
            int size = Compact(points, counts[start..], scale, x[next..], weights[next..]);
            levels[kept] = k + 1;
            sizes[kept] = size;
            kept += size > 0 ? 1 : 0;
            next += PointSet.PaddedLength(size);
        }

        target.Begin(levels[..kept], sizes[..kept], parent.N, 0, parent.HasSamplingWeights);
        for (int k = 0; parent.HasSamplingWeights && k < kept; k++)
        {
            // A point's copies add their squared weights.
            for (int i = from.Start(levels[k] - 1), to = target.Points.Start(k), end = to + sizes[k]; to < end; i++)
            {
                target.VarianceWeights[to] = counts[i] * (unitWeights[i] * scale) * (unitWeights[i] * scale);
                to += counts[i] > 0 ? 1 : 0;
            }
        }

        target.Finish(parent);
    }

    /// <summary>
    /// Returns how many points are taken. Every point is written, and overwritten by the next if it was not taken: a
    /// branch would be a coin toss.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static int Compact(
        PointSpan points,
        ReadOnlySpan<double> counts,
        double scale,
        Span<double> toX,
        Span<double> toWeights
    )
    {
        int length = points.X.Length;
        ref double x = ref MemoryMarshal.GetReference(points.X);
        ref double unit = ref MemoryMarshal.GetReference(points.Weights[..length]);
        ref double count = ref MemoryMarshal.GetReference(counts[..length]);
        ref double newX = ref MemoryMarshal.GetReference(toX[..length]);
        ref double newWeight = ref MemoryMarshal.GetReference(toWeights[..length]);
        ref Vector256<int> gathers = ref MemoryMarshal.GetArrayDataReference(Gathers);
        Debug.Assert(length % Vector256<double>.Count == 0, "The points are padded.");
        nuint to = 0;
        for (nuint i = 0; Avx2.IsSupported && i < (nuint)length; i += 4)
        {
            var times = Vector256.LoadUnsafe(ref count, i);
            uint taken = Vector256.GreaterThan(times, Vector256<double>.Zero).ExtractMostSignificantBits();
            Vector256<int> gather = Unsafe.Add(ref gathers, taken);
            Vector256<double> weight = times * Vector256.LoadUnsafe(ref unit, i) * scale;
            Avx2.PermuteVar8x32(Vector256.LoadUnsafe(ref x, i).AsInt32(), gather).AsDouble().StoreUnsafe(ref newX, to);
            Avx2.PermuteVar8x32(weight.AsInt32(), gather).AsDouble().StoreUnsafe(ref newWeight, to);
            to += (uint)BitOperations.PopCount(taken);
        }

        for (int i = 0; !Avx2.IsSupported && i < length; i++)
        {
            toX[(int)to] = points.X[i];
            toWeights[(int)to] = counts[i] * points.Weights[i] * scale;
            to += Unsafe.BitCast<bool, byte>(counts[i] > 0);
        }

        return (int)to;
    }

    private static Vector256<int>[] MakeGathers()
    {
        var gathers = new Vector256<int>[16];
        for (int choice = 0; choice < gathers.Length; choice++)
        {
            Span<int> halves = MemoryMarshal.Cast<Vector256<int>, int>(gathers.AsSpan(choice, 1));
            for (int half = 0, to = 0; half < halves.Length; half++)
            {
                halves[to] = half;
                to += (choice >> (half / 2)) & 1;
            }
        }

        return gathers;
    }
}
