using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Polyserial.Kernels.Lanes;
using Polyserial.Kernels.Rules;

namespace Polyserial.Engine.Samples;

/// <summary>The <see cref="Majority"/> of a sample's x, with the passes over them on the processor.</summary>
internal static class ShortestHalf
{
    public const double Trim = Majority.Trim;

    public static Spread Find(PointSet points, Extent extent)
    {
        Spread spread = Majority.Find(new Passes(points, stackalloc double[Passes.Length]), extent);
        return spread.Scale > 0 ? spread : PointStatistics.Moments(points, new(extent.Middle, 0));
    }

    /// <summary>
    /// Entry i + 1 of the histogram counts bin i, with what lies outside the bins on either side. Once it is cumulated,
    /// entry i is the weight before bin i, and the rest is −∞, so that no run reaches past the last bin.
    /// </summary>
    private readonly ref struct Passes(PointSet points, Span<double> histogram) : IRowPasses
    {
        public const int Length = Majority.Bins + 1 + PointSet.Padding;

        private readonly Span<double> _histogram = histogram;

        public PowerSums Sum(Extent range, double origin) => PointStatistics.Sum(points, range, origin);

        public Extent Tighten(Extent range) => PointStatistics.Tighten(points, range);

        public void FillBins(double min, double perUnit)
        {
            _histogram.Clear();
            Count(points.X, points.Weights, min, perUnit, _histogram);
            Cumulate(_histogram);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public double WeightBefore(int bin) => _histogram[bin];

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public double FullestRun(int length)
        {
            ReadOnlySpan<Vector<double>> ends = MemoryMarshal.Cast<double, Vector<double>>(_histogram[length..]),
                starts = MemoryMarshal.Cast<double, Vector<double>>(_histogram)[..ends.Length];
            Vector<double> fullest = default;
            for (int i = 0; i < ends.Length && starts[i][0] < 0.5; i++)
            {
                fullest = Vector.MaxNative(fullest, ends[i] - starts[i]);
            }

            return Across.Largest(fullest);
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
        private static void Count(
            ReadOnlySpan<double> x,
            ReadOnlySpan<double> weights,
            double min,
            double perUnit,
            Span<double> histogram
        )
        {
            // Adding 2⁵² to a small whole number leaves that number in the low bits of the sum.
            Vector<double> from = new(min),
                last = new(Majority.Bins + 1),
                bias = new(1L << 52);
            Span<Vector<long>> block = stackalloc Vector<long>[64 / Vector<long>.Count];
            Span<long> entries = MemoryMarshal.Cast<Vector<long>, long>(block);
            for (int done = 0; done < x.Length; done += entries.Length)
            {
                ReadOnlySpan<double> own = weights.Slice(done, Math.Min(entries.Length, x.Length - done));
                ReadOnlySpan<Vector<double>> vectors = MemoryMarshal.Cast<double, Vector<double>>(
                    x.Slice(done, own.Length)
                );
                for (int i = 0; i < vectors.Length; i++)
                {
                    Vector<double> position = Vector.MaxNative(
                        ((vectors[i] - from) * perUnit) + Vector<double>.One,
                        default
                    );
                    block[i] = Vector.AsVectorInt64(Vector.Floor(Vector.MinNative(position, last)) + bias);
                }

                for (int i = 0; i < own.Length; i++)
                {
                    histogram[(int)entries[i]] += own[i];
                }
            }
        }

        /// <summary>Two bins a turn, which halves the chain of additions.</summary>
        private static void Cumulate(Span<double> histogram)
        {
            histogram = histogram[..Length];
            double before = histogram[0] = 0;
            for (int i = 1; i < Majority.Bins; i += 2)
            {
                (histogram[i], before) = (before + histogram[i], before + (histogram[i] + histogram[i + 1]));
                histogram[i + 1] = before;
            }

            for (int i = Majority.Bins + 1; i < Length; i++)
            {
                histogram[i] = double.NegativeInfinity;
            }
        }
    }
}
