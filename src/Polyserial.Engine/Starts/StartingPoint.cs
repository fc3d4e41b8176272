using Polyserial.Engine.Samples;

namespace Polyserial.Engine.Starts;

/// <summary>The ψ that each start method gives for a sample.</summary>
internal static class StartingPoint
{
    // The closed form is too noisy to be trusted closer to ±1.
    private const double LargestRho = 0.97;

    public static void Write(Sample sample, StartMethod method, Span<double> psi)
    {
        Spread spread = method switch
        {
            StartMethod.ShortestHalf => sample.Bulk,
            StartMethod.Median => MedianSpread.Find(sample),
            _ => sample.Moments,
        };
        Extent range = method == StartMethod.ShortestHalf ? spread.Within(ShortestHalf.Trim) : Extent.Everything;
        Span<PowerSums> sums = stackalloc PowerSums[sample.Categories];
        for (int k = 0; k < sums.Length; k++)
        {
            sums[k] = PointStatistics.Sum(sample.Points, k, range, spread.Location);
        }

        Write(sums, sample.N, spread, method, psi);
    }

    /// <summary>From each level's sums about the spread's location, over the x that the method heeds.</summary>
    public static void Write(ReadOnlySpan<PowerSums> sums, long n, Spread spread, StartMethod method, Span<double> psi)
    {
        double rho = FromCounts(sums, n, spread, psi[Psi.FirstCut..]);
        psi[Psi.Mu] = spread.Location;
        psi[Psi.Lambda] = Math.Log(spread.Scale);
        psi[Psi.Beta] = 0;
        SetRho(psi, method == StartMethod.Median ? 0 : Math.Clamp(rho, -LargestRho, LargestRho));
    }

    /// <summary>Changes ρ and keeps the thresholds τ.</summary>
    public static void SetRho(Span<double> psi, double rho)
    {
        double secant = 1 / Math.Sqrt(1 - (rho * rho));
        double change = secant / Psi.Secant(psi);
        psi[Psi.Beta] = rho * secant;
        foreach (ref double cut in psi[Psi.FirstCut..])
        {
            cut *= change;
        }
    }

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

    /// <summary>
    /// Writes thresholds from the smoothed counts, and returns ρ by regressing each level's mean z on
    /// its mean latent value, which E[z | y] = ρ·E[η | y] allows.
    /// </summary>
    private static double FromCounts(ReadOnlySpan<PowerSums> sums, long n, Spread spread, Span<double> thresholds)
    {
        double smoothing = 0.25 / n,
            total = 0;
        for (int k = 0; k < sums.Length; k++)
        {
            total += sums[k].Weight + smoothing;
        }

        double below = 0,
            lowerDensity = 0,
            covariance = 0,
            variance = 0;
        for (int k = 0; k < sums.Length; k++)
        {
            double share = (sums[k].Weight + smoothing) / total,
                upperDensity = 0;
            below += share;
            if (k < thresholds.Length)
            {
                thresholds[k] = Normal.Quantile(Math.Min(below, 1 - 1e-15));
                upperDensity = Normal.Density(thresholds[k]);
            }

            double latentMean = (lowerDensity - upperDensity) / share;
            covariance += latentMean * sums[k].First / (spread.Scale * total);
            variance += latentMean * latentMean * share;
            lowerDensity = upperDensity;
        }

        return covariance / variance;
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
        PointStatistics.Sum(points, new(from, to), origin: 0).Weight;
}
