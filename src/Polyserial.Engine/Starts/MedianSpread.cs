using Polyserial.Engine.Samples;
using Polyserial.Kernels;

namespace Polyserial.Engine.Starts;

/// <summary>
/// The weighted median and median absolute deviation, by bisection, to about a thousandth of the scale.
/// </summary>
internal static class MedianSpread
{
    private const double NormalMad = 0.6744897501960817;
    private const int Halvings = 13;

    public static Spread Find(Sample sample)
    {
        // The majority lies well within this range, and so does the median.
        Extent range = sample.Bulk.Within(ShortestHalf.Trim + 1);
        double median = Bisect(range, x => WeightWithin(sample.Points, double.NegativeInfinity, x));
        double mad = Bisect(new(0, range.Width), d => WeightWithin(sample.Points, median - d, median + d));

        // Where half of x is tied the deviation is 0, which is no scale to start from.
        return new(median, mad > 0.01 * sample.Bulk.Scale ? mad / NormalMad : sample.Bulk.Scale);
    }

    private static double Bisect(Extent range, Func<double, double> weightUpTo)
    {
        for (int i = 0; i < Halvings; i++)
        {
            range = weightUpTo(range.Middle) > 0.5 + 1e-9 ? new(range.Min, range.Middle) : new(range.Middle, range.Max);
        }

        return range.Middle;
    }

    private static double WeightWithin(PointSet points, double from, double to) =>
        PointStatistics.Sum(points, new(from, to), origin: 0).Weight;
}
