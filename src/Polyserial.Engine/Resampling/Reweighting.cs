using System.Diagnostics;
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
            levels[kept] = k + 1;
            sizes[kept] = size;
            n += count;
            total += weight;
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
        ReadOnlySpan<Vector<double>> counted = MemoryMarshal.Cast<double, Vector<double>>(counts),
            units = MemoryMarshal.Cast<double, Vector<double>>(unitWeights)[..counted.Length];
        for (int i = 0; i < counted.Length; i++)
        {
            size += Vector.MinNative(counted[i], Vector<double>.One);
            count += counted[i];
            weight += counted[i] * units[i];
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
        (int i, int to) = Avx2.IsSupported
            ? CompactFours(values, counts, unitWeights, scale, toValues, toWeights)
            : (0, 0);
        for (; (uint)to < (uint)toValues.Length; i++)
        {
            double count = counts[i];
            toValues[to] = values[i];
            toWeights[to] = count * unitWeights[i] * scale;
            to += Unsafe.BitCast<bool, byte>(count > 0);
        }
    }

    /// <summary>Goes on while four places are left, and returns how many points it has read and written.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (int Read, int Written) CompactFours(
        ReadOnlySpan<double> values,
        ReadOnlySpan<double> counts,
        ReadOnlySpan<double> unitWeights,
        double scale,
        Span<double> toValues,
        Span<double> toWeights
    )
    {
        Debug.Assert(toWeights.Length == toValues.Length, "Both take four at a time without a check.");
        ReadOnlySpan<Vector256<double>> counted = MemoryMarshal.Cast<double, Vector256<double>>(counts),
            given = MemoryMarshal.Cast<double, Vector256<double>>(values)[..counted.Length],
            units = MemoryMarshal.Cast<double, Vector256<double>>(unitWeights)[..counted.Length];
        ReadOnlySpan<Vector256<int>> gathers = Gathers;
        int i = 0,
            to = 0;
        for (; i < counted.Length && to + 4 <= toValues.Length; i++)
        {
            uint taken = Vector256.GreaterThan(counted[i], Vector256<double>.Zero).ExtractMostSignificantBits();
            Vector256<int> gather = gathers[(int)taken];
            Vector256<double> value = Avx2.PermuteVar8x32(given[i].AsInt32(), gather).AsDouble(),
                weight = Avx2.PermuteVar8x32((counted[i] * units[i] * scale).AsInt32(), gather).AsDouble();
            value.StoreUnsafe(ref MemoryMarshal.GetReference(toValues), (uint)to);
            weight.StoreUnsafe(ref MemoryMarshal.GetReference(toWeights), (uint)to);
            to += BitOperations.PopCount(taken);
        }

        return (4 * i, to);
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
