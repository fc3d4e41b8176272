using Polyserial.Engine.Samples;
using Polyserial.Kernels.Simd;

namespace Polyserial.Engine.Resampling;

/// <summary>
/// Makes a sample of another's points, each taken so many times. Points and levels taken no time are left out.
/// </summary>
internal static class Reweighting
{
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
            var points = new PointSpan(from.Padded(k).X, counts[from.Start(k)..]);
            int size = Sieve.Keep(points, points.Weights, new(1, double.MaxValue), scale, x[next..], weights[next..]);
            levels[kept] = k + 1;
            sizes[kept] = size;
            kept += size > 0 ? 1 : 0;
            next += PointSet.PaddedLength(size);
        }

        target.Begin(levels[..kept], sizes[..kept], parent.N, 0, parent.HasSamplingWeights);
        for (int k = 0; parent.HasSamplingWeights && k < kept; k++)
        {
            // A point's copies add their weights, and their squared weights.
            for (int i = from.Start(levels[k] - 1), to = target.Points.Start(k), end = to + sizes[k]; to < end; i++)
            {
                weights[to] = counts[i] * unitWeights[i] * scale;
                target.VarianceWeights[to] = weights[to] * unitWeights[i] * scale;
                to += counts[i] > 0 ? 1 : 0;
            }
        }

        target.Finish(parent);
    }
}
