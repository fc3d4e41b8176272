using MathNet.Numerics;
using Polyserial.Engine.Diagnostics;

namespace Polyserial.Engine;

/// <summary>
/// A χ² test of partially-latent normality: the counts of binned x against y, beside those that a fit expects.
/// </summary>
/// <remarks>
/// Pearson's statistic is not χ² when the estimates come from unbinned data. This one, after Dzhaparidze and Nikulin,
/// leaves out the part of the misfit that a change of θ could absorb, so it is χ² for any of the estimators.
/// </remarks>
public sealed class NormalityTest
{
    private NormalityTest(double statistic, int degreesOfFreedom, int cells)
    {
        Statistic = statistic;
        DegreesOfFreedom = degreesOfFreedom;
        Cells = cells;
    }

    /// <summary>The χ² statistic.</summary>
    public double Statistic { get; }

    /// <summary>The cells, less one, less the parameters that they determine.</summary>
    public int DegreesOfFreedom { get; }

    /// <summary>The number of cells, after merging those that expect fewer than five rows.</summary>
    public int Cells { get; }

    /// <summary>The chance of a larger statistic if x and the latent variable are jointly normal.</summary>
    public double PValue => SpecialFunctions.GammaUpperRegularized(0.5 * DegreesOfFreedom, 0.5 * Statistic);

    /// <summary>Tests a fit against the data that it was fitted to.</summary>
    /// <returns>
    /// Null where the fit is not usable, the rows have sampling weights or clusters, or they are too few to fill the
    /// cells.
    /// </returns>
    /// <exception cref="ArgumentException">The fit is not of this data.</exception>
    public static NormalityTest? Run(DataSet data, FitResult fit)
    {
        ArgumentNullException.ThrowIfNull(data);
        ArgumentNullException.ThrowIfNull(fit);
        if (!fit.IsUsable || !data.SamplingWeights.IsEmpty || !data.Clusters.IsEmpty)
        {
            return null;
        }

        List<TableCell> cells = BinnedTable.Build(data, fit);
        double[] residuals = Standardised(cells, cell => cell.Observed - cell.Expected);
        var absorbed = new List<double[]>();
        for (int parameter = 0; parameter < fit.Estimate!.Values.Length; parameter++)
        {
            double[] direction = Standardised(cells, cell => cell.Gradient[parameter]);
            double scale = Math.Max(Spans.Dot(direction, direction), fit.N);
            absorbed.ForEach(known => Remove(direction, known));

            // Merged cells may say nothing of a parameter, which then costs no degree of freedom.
            if (Spans.Dot(direction, direction) > 1e-12 * scale)
            {
                absorbed.Add(direction);
                Remove(residuals, direction);
            }
        }

        int degreesOfFreedom = cells.Count - 1 - absorbed.Count;
        return degreesOfFreedom < 1 ? null : new(Spans.Dot(residuals, residuals), degreesOfFreedom, cells.Count);
    }

    private static double[] Standardised(List<TableCell> cells, Func<TableCell, double> count)
    {
        double[] values = new double[cells.Count];
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = count(cells[i]) / Math.Sqrt(cells[i].Expected);
        }

        return values;
    }

    private static void Remove(double[] vector, double[] direction) =>
        Spans.AddScaled(vector, -Spans.Dot(vector, direction) / Spans.Dot(direction, direction), direction);
}
