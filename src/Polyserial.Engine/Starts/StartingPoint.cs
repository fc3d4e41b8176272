using Polyserial.Engine.Samples;
using Polyserial.Kernels.Rules;

namespace Polyserial.Engine.Starts;

/// <summary>The ψ that each start method gives for a sample.</summary>
internal static class StartingPoint
{
    public static void Write(Sample sample, StartMethod method, Span<double> psi)
    {
        Spread spread = method switch
        {
            StartMethod.ShortestHalf => sample.Bulk,
            StartMethod.Median => MedianSpread.Find(sample),
            _ => sample.Moments,
        };
        Extent range = method == StartMethod.ShortestHalf ? spread.Within(ShortestHalf.Trim) : Extent.Everything;
        Span<double> weights = stackalloc double[sample.Categories],
            moments = stackalloc double[sample.Categories];
        for (int k = 0; k < weights.Length; k++)
        {
            (weights[k], moments[k], _) = PointStatistics.Sum(sample.Points, k, range, spread.Location);
        }

        Start<HostNumbers>.FromLevels(weights, moments, weights.Length, sample.N, spread, psi);
        if (method == StartMethod.Median)
        {
            SetRho(psi, 0);
        }
    }

    /// <summary>Changes ρ and keeps the thresholds τ.</summary>
    public static void SetRho(Span<double> psi, double rho) => Start<HostNumbers>.SetRho(psi, psi.Length, rho);

    /// <summary>The thresholds that reproduce the levels' shares exactly.</summary>
    public static void MarginalThresholds(Sample sample, Span<double> thresholds)
    {
        double below = 0;
        for (int k = 0; k < thresholds.Length; k++)
        {
            below += sample.Shares[k];
            thresholds[k] = Normal.Quantile(Math.Clamp(below, 1e-15, 1 - 1e-15));
        }
    }
}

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
        PointStatistics.Weight(points, new(from, to));
}
