using Polyserial.Engine.Samples;
using Polyserial.Kernels;
using Polyserial.Kernels.Bivariate;

namespace Polyserial.Engine.Pearson;

/// <summary>Where the search for a bivariate normal starts.</summary>
internal sealed class PearsonStart
{
    // A start needs no more points than this, evenly spread over the rows.
    private const int MostPoints = 2000;

    private readonly PointSet _line = new();

    /// <summary>The means, standard deviations and Pearson's correlation, for weights that add up to 1.</summary>
    public static (Spread X, Spread Y, double Rho) Moments(PearsonEvaluation points)
    {
        ReadOnlySpan<double> x = points.X,
            y = points.Y,
            weights = points.Weights;
        double meanX = 0;
        double meanY = 0;
        double xx = 0;
        double xy = 0;
        double yy = 0;
        for (int i = 0; i < x.Length; i++)
        {
            meanX = meanX + (weights[i] * (x[i] - x[0]));
            meanY = meanY + (weights[i] * (y[i] - y[0]));
        }

        meanX = meanX + x[0];
        meanY = meanY + y[0];
        for (int i = 0; i < x.Length; i++)
        {
            double dx = x[i] - meanX;
            double dy = y[i] - meanY;
            xx += weights[i] * dx * dx;
            xy += weights[i] * dx * dy;
            yy += weights[i] * dy * dy;
        }

        return (new(meanX, Math.Sqrt(xx)), new(meanY, Math.Sqrt(yy)), xy / (Math.Sqrt(xx) * Math.Sqrt(yy)));
    }

    /// <summary>
    /// The same for the majority of the points: each margin from its shortest half, and ρ from the scales of the sum
    /// and the difference of the standardised values (Gnanadesikan and Kettenring).
    /// </summary>
    public (Spread X, Spread Y, double Rho) Majority(PearsonEvaluation points, int count)
    {
        Spread x = Along(points, count, default, 1, default, 0),
            y = Along(points, count, default, 0, default, 1);
        if (!(x.IsInRange && y.IsInRange))
        {
            return Moments(points);
        }

        double sum = Along(points, count, x, 1 / x.Scale, y, 1 / y.Scale).Scale,
            difference = Along(points, count, x, 1 / x.Scale, y, -1 / y.Scale).Scale,
            rho = ((sum * sum) - (difference * difference)) / ((sum * sum) + (difference * difference));
        return (x, y, double.IsFinite(rho) ? rho : 0);
    }

    private Spread Along(PearsonEvaluation points, int count, Spread x, double onX, Spread y, double onY)
    {
        int taken = Math.Min(count, MostPoints);
        _line.Layout([taken]);
        Span<double> values = _line.XOf(0),
            weights = _line.WeightsOf(0);
        double total = 0;
        double least = double.PositiveInfinity;
        double most = double.NegativeInfinity;
        for (int k = 0; k < taken; k++)
        {
            int i = taken == count ? k : (int)((long)k * count / taken);
            values[k] = Math.Clamp(
                ((points.X[i] - x.Location) * onX) + ((points.Y[i] - y.Location) * onY),
                -1e150,
                1e150
            );
            least = Math.Min(least, values[k]);
            most = Math.Max(most, values[k]);
            total += weights[k] = points.Weights[i];
        }

        foreach (ref double weight in weights)
        {
            weight /= total;
        }

        _line.Pad();
        return least < most ? ShortestHalf.Find(_line, new(least, most)) : new(least, 0);
    }
}
