using Polyserial.Kernels.Formula;
using Polyserial.Kernels.Grids;

namespace Polyserial.Kernels.Bivariate;

/// <summary>
/// A cell so far out that differences of the distribution function lose it. Here p is the integral along the row of the
/// polyserial density, which stays right in any tail.
/// </summary>
internal static class TailCell
{
    // The integrand is left out where it is e⁻⁴⁰ of its peak.
    private const double Depth = 40;

    public static CellTerms<ScalarLane> Terms(TableEvaluation table, int row, int column, out double logP)
    {
        double rho = table.At[0],
            s = Math.Sqrt((1 - rho) * (1 + rho));
        double a0 = table.RowCut(row);
        double a1 = table.RowCut(row + 1);
        double b0 = table.ColumnCut(column);
        double b1 = table.ColumnCut(column + 1);
        Category inColumn = new(rho / s, b0 / s, b1 / s, side: 0),
            inRow = new(rho / s, a0 / s, a1 / s, side: 0);
        double log = logP = LogIntegral(inColumn, a0, a1, s);
        double Side(double at, Category across) => Math.Exp(PointDensity.At(at, across).Log - log);
        double Corner(double a, double b) =>
            Math.Exp((-0.5 * ((a * a) + Math.Pow((b - (rho * a)) / s, 2))) - log) / (2 * Math.PI * s);

        return new()
        {
            RowLow = new(-Side(a0, inColumn)),
            RowHigh = new(Side(a1, inColumn)),
            ColumnLow = new(-Side(b0, inRow)),
            ColumnHigh = new(Side(b1, inRow)),
            Corner00 = new(Corner(a0, b0)),
            Corner01 = new(-Corner(a0, b1)),
            Corner10 = new(-Corner(a1, b0)),
            Corner11 = new(Corner(a1, b1)),
        };
    }

    /// <summary>The density is log-concave, so bisection finds its peak and where it has faded on each side.</summary>
    private static double LogIntegral(Category across, double from, double to, double s)
    {
        double peak = Bisect(from, to, s, z => PointDensity.At(z, across).Mu < 0),
            highest = PointDensity.At(peak, across).Log;
        bool Counts(double z) => PointDensity.At(z, across).Log > highest - Depth;
        from = Bisect(peak, from, s, Counts);
        to = Bisect(peak, to, s, Counts);

        Rule rule = LegendreRules.Twelve;
        int panels = Math.Max(6, (int)((to - from) / (2 * s)) + 1);
        double half = 0.5 * (to - from) / panels,
            sum = 0;
        for (int panel = 0; panel < panels; panel++)
        {
            for (int k = 0; k < rule.Nodes.Length; k++)
            {
                double z = from + (half * ((2 * panel) + 1 + rule.Nodes[k]));
                sum += rule.Weights[k] * Math.Exp(PointDensity.At(z, across).Log - highest);
            }
        }

        return highest + Math.Log(half * sum);
    }

    /// <summary>
    /// The point just past where the test stops holding; the far end where it never does. The density can fall by a
    /// factor of e within about s²/10.
    /// </summary>
    private static double Bisect(double near, double far, double s, Func<double, bool> holds)
    {
        while (Math.Abs(far - near) > 0.05 * s * s)
        {
            double middle = 0.5 * (near + far);
            (near, far) = holds(middle) ? (middle, far) : (near, middle);
        }

        return far;
    }
}
