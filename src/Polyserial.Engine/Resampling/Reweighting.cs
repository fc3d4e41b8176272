using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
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

    /// <summary>The target's levels are the parent's categories, counted from 1.</summary>
    public static void Fill(Sample target, Sample parent, ReadOnlySpan<double> counts, ReadOnlySpan<double> unitWeights)
    {
        PointSet from = parent.Points;
        Span<int> levels = stackalloc int[from.Categories],
            sizes = stackalloc int[from.Categories];
        int kept = 0;
        double n = 0,
            total = 0;
        for (int k = 0; k < from.Categories; k++)
        {
            (int size, double count, double weight) = Tally(
                counts.Slice(from.Start(k), from.PaddedCount(k)),
                unitWeights[from.Start(k)..]
            );
            (levels[kept], sizes[kept], n, total) = (k + 1, size, n + count, total + weight);
            kept += size > 0 ? 1 : 0;
        }

        target.Begin(levels[..kept], sizes[..kept], (long)n, 0, parent.HasSamplingWeights);
        for (int k = 0; k < kept; k++)
        {
            Range own = from.Start(levels[k] - 1)..;
            if (parent.HasSamplingWeights)
            {
                // A point's copies add their squared weights, which is its whole weight times that of one copy.
                Span<double> variances = target.VarianceWeights.Slice(target.Points.Start(k), sizes[k]),
                    weights = target.Points.WeightsOf(k);
                Compact(unitWeights[own], counts[own], unitWeights[own], 1 / total, variances, weights);
                for (int i = 0; i < variances.Length; i++)
                {
                    variances[i] *= weights[i] / total;
                }
            }

            Compact(
                from.X[own],
                counts[own],
                unitWeights[own],
                1 / total,
                target.Points.XOf(k),
                target.Points.WeightsOf(k)
            );
        }

        target.Finish(parent);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (int Size, double Count, double Weight) Tally(
        ReadOnlySpan<double> counts,
        ReadOnlySpan<double> unitWeights
    )
    {
        Vector<double> size = default,
            count = default,
            weight = default;
        for (int i = 0; i < counts.Length; i += Vector<double>.Count)
        {
            var own = new Vector<double>(counts[i..]);
            size += Vector.MinNative(own, Vector<double>.One);
            count += own;
            weight += own * new Vector<double>(unitWeights[i..]);
        }

        return ((int)Vector.Sum(size), Vector.Sum(count), Vector.Sum(weight));
    }

    /// <summary>
    /// Every point is written, and overwritten by the next if it was not taken: a branch would be a coin toss.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Compact(
        ReadOnlySpan<double> values,
        ReadOnlySpan<double> counts,
        ReadOnlySpan<double> unitWeights,
        double scale,
        Span<double> toValues,
        Span<double> toWeights
    )
    {
        int i = 0,
            to = 0;
        ReadOnlySpan<Vector256<int>> gathers = Gathers;
        for (; Avx2.IsSupported && to + 4 <= toValues.Length; i += 4)
        {
            var count = Vector256.Create(counts.Slice(i, 4));
            uint taken = Vector256.GreaterThan(count, Vector256<double>.Zero).ExtractMostSignificantBits();
            Vector256<int> gather = gathers[(int)taken];
            Vector256<double> value = Vector256.Create(values.Slice(i, 4)),
                weight = count * Vector256.Create(unitWeights.Slice(i, 4)) * scale;
            Avx2.PermuteVar8x32(value.AsInt32(), gather).AsDouble().CopyTo(toValues.Slice(to, 4));
            Avx2.PermuteVar8x32(weight.AsInt32(), gather).AsDouble().CopyTo(toWeights.Slice(to, 4));
            to += BitOperations.PopCount(taken);
        }

        for (; (uint)to < (uint)toValues.Length; i++)
        {
            double count = counts[i];
            toValues[to] = values[i];
            toWeights[to] = count * unitWeights[i] * scale;
            to += Unsafe.BitCast<bool, byte>(count > 0);
        }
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
