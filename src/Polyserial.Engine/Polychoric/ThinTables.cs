using Polyserial.Kernels.Bivariate;

namespace Polyserial.Engine.Polychoric;

/// <summary>
/// In a thin table the robust fit discounts cells that are full by chance, which biases ρ toward 0. Maximum likelihood
/// then stands in for it, unless some cell is far fuller than chance can make it.
/// </summary>
internal static class ThinTables
{
    private const double LeastRowsPerCell = 2;

    // A floor makes a table thin too, so the rows outside each variable's commonest level must be this many.
    private const double LeastUncommonPerCell = 1.25;

    // Chance gives a cell this Poisson deviance about once in 30,000 times.
    private const double Crowded = 16;

    // A rare level that the fit has squeezed out expects no rows, yet its two or three are no crowd.
    private const double LeastExpected = 0.1;

    public static bool IsThin(TableFit fit) =>
        fit.EffectiveRows < LeastRowsPerCell * fit.Table.CellCount
        || fit.Table.Rarer.Uncommon * fit.EffectiveRows < LeastUncommonPerCell * fit.Table.CellCount;

    /// <summary>
    /// In a large and thin table most rows are over their limit. A robust search then takes long and ends far off, so
    /// none is made.
    /// </summary>
    public static bool IsHopeless(CrossTable table, CellLimit limit)
    {
        (int mostCells, double leastRowsPerCell) = limit.Allowance > 0 ? (2500, 0.5) : (5000, 3);
        return !limit.IsNone && table.CellCount > mostCells && table.N < leastRowsPerCell * table.CellCount;
    }

    /// <summary>The search to make in place of a fit under the default limit, if any.</summary>
    public static TableFit? StandIn(TableFit fit)
    {
        bool isUsable = fit.Status.IsUsable();
        if (fit.Limit.Allowance == 0 || fit.IsResample || (isUsable && !IsThin(fit)) || HasCrowdedCell(fit))
        {
            return null;
        }

        // A robust fit that discounts nothing is ML's already, and only its resamples change.
        MlReason reason =
            !isUsable ? MlReason.NoRobustEstimate
            : fit.Discounted > 0 ? MlReason.ThinTable
            : MlReason.None;
        return new(fit.Table, CellLimit.None, fit.EffectiveRows, fit.Options, isResample: false)
        {
            StandsIn = true,
            MlReason = reason,
        };
    }

    private static bool HasCrowdedCell(TableFit fit)
    {
        for (int cell = 0; cell < fit.Table.CellCount; cell++)
        {
            double f = fit.ShareOf(cell),
                p = fit.Probabilities[cell],
                n = fit.EffectiveRows;
            var own = new PolychoricCell(0, 0, n * f, Math.Max(n * p, LeastExpected), Weight: 1);
            if (fit.Limit.IsPassed(f, p) && own.Deviance > Crowded)
            {
                return true;
            }
        }

        return false;
    }
}
