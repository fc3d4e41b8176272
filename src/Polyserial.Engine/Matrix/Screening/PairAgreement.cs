using Polyserial.Kernels.Bivariate;
using Polyserial.Kernels.Formula;

namespace Polyserial.Engine.Matrix.Screening;

/// <summary>
/// How much likelier two values are together than apart: log(p(a, b)/(p(a)·p(b))), less its mean under the model. The
/// table has a last row and column of 0 for missing values.
/// </summary>
internal sealed class PairAgreement
{
    // No pair counts for more. Further out, the probability of a cell is lost in rounding.
    private const double Bound = 25;

    // Beyond this a pair's table would be finer than the grid of a continuous column.
    private const double LargestRho = 0.99;

    private readonly IPairKernels _kernels = SimdPairKernels.Create();
    private readonly TableEvaluation _cells = new();
    private double[] _table = [];

    /// <summary>Valid until the next call.</summary>
    public ReadOnlySpan<double> TableOf(LatentMargin first, LatentMargin second, double rho)
    {
        rho = Math.Clamp(rho, -LargestRho, LargestRho);
        int width = second.Levels + 1;
        Span<double> table = Buffers.Reserve(ref _table, (first.Levels + 1) * width);
        table.Clear();
        if (!first.IsGrid && !second.IsGrid)
        {
            _cells.Layout(first.Levels, second.Levels);
            _cells.Shares.Clear();
            ((ReadOnlySpan<double>)[rho, .. first.Cuts, .. second.Cuts]).CopyTo(_cells.At);
            _kernels.Evaluate(_cells);
        }

        double mean = 0;
        for (int a = 0; a < first.Levels; a++)
        {
            for (int b = 0; b < second.Levels; b++)
            {
                double apart = first.Probabilities[a] * second.Probabilities[b],
                    log = (first.IsGrid, second.IsGrid) switch
                    {
                        (true, true) => OfGrids(LatentMargin.CentreOf(a), LatentMargin.CentreOf(b), rho),
                        (true, false) => OfLevel(LatentMargin.CentreOf(a), second, b, rho),
                        (false, true) => OfLevel(LatentMargin.CentreOf(b), first, a, rho),
                        _ => Math.Log(_cells.Probabilities[(a * second.Levels) + b] / apart),
                    };
                table[(a * width) + b] = log = Math.Clamp(log, -Bound, Bound);
                mean += apart > 1e-12 ? apart * Math.Exp(log) * log : 0;
            }
        }

        for (int a = 0; a < first.Levels; a++)
        {
            foreach (ref double entry in table.Slice(a * width, second.Levels))
            {
                entry -= mean;
            }
        }

        return table;
    }

    private static double OfGrids(double x, double y, double rho)
    {
        double rest = 1 - (rho * rho);
        return (0.5 * ((y * y) - ((y - (rho * x)) * (y - (rho * x)) / rest))) - (0.5 * Math.Log(rest));
    }

    private static double OfLevel(double z, LatentMargin ordinal, int level, double rho)
    {
        double s = Math.Sqrt(1 - (rho * rho)),
            low = level == 0 ? -TableEvaluation.Edge : ordinal.Cuts[level - 1],
            high = level == ordinal.Cuts.Length ? TableEvaluation.Edge : ordinal.Cuts[level],
            joint = PointDensity.At(z, new Category(rho / s, low / s, high / s, side: 0)).Log;
        return joint + (0.5 * ((z * z) + Math.Log(2 * Math.PI))) + ordinal.Surprises[level];
    }
}
