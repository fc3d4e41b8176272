namespace Polyserial.Kernels.Rules;

/// <summary>The passes over a sample's weighted x that <see cref="Majority"/> asks for.</summary>
internal interface IRowPasses
{
    PowerSums Sum(Extent range, double origin);

    /// <summary>The smallest and largest x within a range.</summary>
    Extent Tighten(Extent range);

    /// <summary>Counts the weight of each x into bin ⌊(x − min)·perUnit⌋, and leaves out x beyond the bins.</summary>
    void FillBins(double min, double perUnit);

    /// <summary>The weight in the bins before this one, which may be <see cref="Majority.Bins"/>.</summary>
    double WeightBefore(int bin);

    /// <summary>The most weight that so many adjacent bins hold; or less, where that is no more than half.</summary>
    double FullestRun(int length);
}

/// <summary>
/// Location and scale of the majority of x: from the shortest interval that holds half of it, refined by trimmed
/// steps. Histograms stand in for a sort, which would cost as much as the whole fit.
/// </summary>
internal static class Majority
{
    /// <summary>Points within so many scales count as part of the majority.</summary>
    public const double Trim = 3;

    public const int Bins = 128;

    private const int CoarseWindow = 8;
    private const int MostSteps = 8;

    // The standard deviation of a standard normal within ±Trim.
    private const double TrimmedDeviation = 0.98658;

    /// <summary>The scale is 0 where nine tenths of x are tied.</summary>
    public static Spread Find<T>(T rows, Extent extent)
        where T : struct, IRowPasses, allows ref struct
    {
        var spread = new Spread(0, 0);
        for (int attempt = 0; attempt < 3 && spread.Scale == 0; attempt++)
        {
            // Shares to try while ties leave no spread, with the standard deviation of that central share of a normal.
            double share =
                attempt == 0 ? 0.5
                : attempt == 1 ? 0.75
                : 0.9;
            double deviation =
                attempt == 0 ? 0.3777
                : attempt == 1 ? 0.6070
                : 0.7893;
            Extent window = Shortest(rows, extent, share);
            if (window.Min < window.Max)
            {
                spread = Refine(rows, window, deviation);
            }
        }

        return spread;
    }

    private static Spread Refine<T>(T rows, Extent window, double deviation)
        where T : struct, IRowPasses, allows ref struct
    {
        double previous = 0;
        for (int step = 0; ; step++)
        {
            PowerSums sums = rows.Sum(window, window.Middle);
            Spread inside = sums.About(window.Middle);
            if (sums.Weight == 0 || !(inside.Scale > 1e-6 * window.Width))
            {
                return new(0, 0);
            }

            var spread = new Spread(inside.Location, inside.Scale / deviation);
            if (step == MostSteps || (step > 1 && Math.Abs(spread.Scale - previous) < 0.02 * previous))
            {
                return spread;
            }

            window = spread.Within(Trim);
            deviation = TrimmedDeviation;
            previous = spread.Scale;
        }
    }

    /// <summary>Nearly the shortest interval with more than the share of the weight; empty if it is tied.</summary>
    private static Extent Shortest<T>(T rows, Extent range, double share)
        where T : struct, IRowPasses, allows ref struct
    {
        while (range.Width > 1e-200)
        {
            rows.FillBins(range.Min, (Bins - 1e-7) / range.Width);
            ShortestRun(rows, share + 1e-9, out int first, out int length);
            double width = range.Width / Bins;
            if (length > CoarseWindow)
            {
                // A little slack keeps the points on the window's edges inside it despite rounding.
                return new(range.Min + ((first - 1e-6) * width), range.Min + ((first + length + 1e-6) * width));
            }

            // Any interval with more than half of the weight overlaps this one, so the shortest lies within its length.
            range = rows.Tighten(
                new(range.Min + ((first - length) * width), range.Min + ((first + (2 * length)) * width))
            );
        }

        return new(0, 0);
    }

    /// <summary>The fewest adjacent bins that hold the wanted weight, and among those the fullest.</summary>
    private static void ShortestRun<T>(T rows, double wanted, out int first, out int length)
        where T : struct, IRowPasses, allows ref struct
    {
        // A longer run holds no less, so the longest that is too short can be found bit by bit.
        int tooShort = 0;
        for (int bit = Bins / 2; bit > 0; bit /= 2)
        {
            tooShort += rows.FullestRun(tooShort + bit) < wanted ? bit : 0;
        }

        first = 0;
        length = tooShort + 1;
        double fullest = rows.FullestRun(length) - 1e-12;
        while (first + length < Bins && rows.WeightBefore(first + length) - rows.WeightBefore(first) < fullest)
        {
            first++;
        }
    }
}
