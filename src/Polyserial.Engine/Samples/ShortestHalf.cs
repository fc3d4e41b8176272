using System.Runtime.CompilerServices;
using Polyserial.Kernels;
using Polyserial.Kernels.Rules;

namespace Polyserial.Engine.Samples;

/// <summary>The <see cref="Majority"/> of a sample's x, with the passes over them on the processor.</summary>
internal static class ShortestHalf
{
    public const double Trim = Majority.Trim;

    public static Spread Find(PointSet points, Extent extent)
    {
        Spread spread = Majority.Find(new Passes(points, stackalloc double[Majority.Bins + 2]), extent);
        return spread.Scale > 0 ? spread : PointStatistics.Moments(points, new(extent.Middle, 0));
    }

    /// <summary>The histogram's first and last entry take what lies outside the bins.</summary>
    private readonly ref struct Passes(PointSet points, Span<double> histogram) : IRowPasses
    {
        private readonly Span<double> _histogram = histogram;

        public PowerSums Sum(Extent range, double origin) => PointStatistics.Sum(points, range, origin);

        public Extent Tighten(Extent range) => PointStatistics.Tighten(points, range);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void FillBins(double min, double perUnit)
        {
            Span<double> histogram = _histogram;
            histogram.Clear();
            ReadOnlySpan<double> x = points.X,
                weights = points.Weights;
            for (int i = 0; i < x.Length; i++)
            {
                double position = double.MaxNative(((x[i] - min) * perUnit) + 1, 0);
                histogram[double.ConvertToIntegerNative<int>(double.MinNative(position, Majority.Bins + 1))] +=
                    weights[i];
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public double Bin(int index) => _histogram[index + 1];
    }
}
