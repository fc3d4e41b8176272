using Polyserial.Engine.Samples;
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
        double meanX = Mean(x, weights);
        double meanY = Mean(y, weights);
        double xx = 0;
        double xy = 0;
        double yy = 0;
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
    public (Spread X, Spread Y, double Rho) Majority(PearsonEvaluation points)
    {
        Spread x = Along(points, default, 1, default, 0),
            y = Along(points, default, 0, default, 1);
        if (!(x.IsInRange && y.IsInRange))
        {
            return Moments(points);
        }

        double sum = Along(points, x, 1 / x.Scale, y, 1 / y.Scale).Scale,
            difference = Along(points, x, 1 / x.Scale, y, -1 / y.Scale).Scale,
            rho = ((sum * sum) - (difference * difference)) / ((sum * sum) + (difference * difference));
        return (x, y, double.IsFinite(rho) ? rho : 0);
    }

    /// <summary>The location and scale of one variable's shortest half.</summary>
    public Spread Majority(ReadOnlySpan<double> values, ReadOnlySpan<double> weights)
    {
        var points = new PearsonEvaluation();
        points.Layout(values.Length);
        values.CopyTo(points.X);
        values.CopyTo(points.Y);
        weights.CopyTo(points.Weights);
        points.Keep(values.Length);
        return Along(points, default, 1, default, 0);
    }

    /// <summary>Summed about the first value, so that a large offset costs no digits.</summary>
    private static double Mean(ReadOnlySpan<double> values, ReadOnlySpan<double> weights)
    {
        double sum = 0;
        for (int i = 0; i < values.Length; i++)
        {
            sum += weights[i] * (values[i] - values[0]);
        }

        return sum + values[0];
    }

    private Spread Along(PearsonEvaluation points, Spread x, double onX, Spread y, double onY)
    {
        int taken = Math.Min(points.Count, MostPoints);
        _line.Layout([taken]);
        Span<double> values = _line.XOf(0),
            weights = _line.WeightsOf(0);
        double total = 0;
        double least = double.PositiveInfinity;
        double most = double.NegativeInfinity;
        ReadOnlySpan<double> xs = points.X;
        ReadOnlySpan<double> ys = points.Y;
        ReadOnlySpan<double> given = points.Weights;
        for (int k = 0, count = points.Count; k < taken; k++)
        {
            int i = taken == count ? k : (int)((long)k * count / taken);
            double value = ((xs[i] - x.Location) * onX) + ((ys[i] - y.Location) * onY);
            value = double.MaxNative(double.MinNative(value, 1e150), -1e150);
            least = double.MinNative(least, value);
            most = double.MaxNative(most, value);
            values[k] = value;
            weights[k] = given[i];
            total += given[i];
        }

        foreach (ref double weight in weights)
        {
            weight *= 1 / total;
        }

        _line.Pad();
        return least < most ? ShortestHalf.Find(_line, new(least, most)) : new(least, 0);
    }
}
