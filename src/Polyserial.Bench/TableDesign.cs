using Polyserial.Engine;
using Polyserial.Engine.Polychoric;

namespace Polyserial.Bench;

/// <summary>Tables of a bivariate normal, with a share of the rows from N((2.5, −2.5), 0.25·I) instead.</summary>
internal sealed record TableDesign(double[] Cuts, double Rho, int Rows, double InCorner = 0)
{
    /// <summary>Evenly spaced, for five levels at ±0.5 and ±1.5; or with 2% at one end and 30% at the other.</summary>
    public static double[] Scale(int levels, bool isSkewed)
    {
        double low = isSkewed ? -2.05 : -2.5 + (5.0 / levels);
        double high = isSkewed ? 0.52 : -low;
        return [.. Enumerable.Range(0, levels - 1).Select(k => low + ((high - low) * k / Math.Max(levels - 2, 1)))];
    }

    public CrossTable Draw(int seed)
    {
        var random = new RandomSource(seed, Rows, 0);
        int levels = Cuts.Length + 1;
        double[] counts = new double[levels * levels];
        for (int row = 0; row < Rows; row++)
        {
            double x = random.NextNormal();
            double y = random.NextNormal();
            (x, y) = row < Math.Round(InCorner * Rows)
                ? (2.5 + (0.5 * x), -2.5 + (0.5 * y))
                : (x, (Rho * x) + (Math.Sqrt(1 - (Rho * Rho)) * y));
            counts[(~Array.BinarySearch(Cuts, x) * levels) + ~Array.BinarySearch(Cuts, y)]++;
        }

        return CrossTable.Of(levels, levels, counts);
    }

    public TableTask[] Tasks(int samples) =>
        [.. Enumerable.Range(0, samples).Select(seed => new TableTask(Draw(seed)))];

    public TableFit[] Fit(int samples, PolychoricOptions options) =>
        new TableFitter(options, isReference: false).Fit(Tasks(samples), default);
}
