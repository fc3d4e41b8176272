namespace Polyserial.Engine.Polychoric;

/// <summary>
/// A search that starts from all rows can settle on a crowd of bad ones, and so can the lowest minimum once they are a
/// third of the table. This tries other starts, and picks the minimum that follows the majority.
/// </summary>
internal static class OtherMinima
{
    private const double HeavyCorner = 0.1;
    private const double OtherSign = 0.6;

    // Minima closer than this in ρ are the same.
    private const double Apart = 0.01;

    private const double GateK = 1;
    private const double GateL = 0.02;

    /// <summary>The searches that may end in a better minimum than this robust fit.</summary>
    public static TableFit[] Starts(TableFit fit, TableSolver solver)
    {
        if (fit.Status.IsUsable() && FitsWell(fit))
        {
            return [];
        }

        CrossTable table = fit.Table;
        List<TableFit> all = [];
        if (fit.Rho is { } rho && fit.DiscountsMuch)
        {
            double[] start = solver.StartOf(table);
            start[0] = -Math.CopySign(OtherSign, rho);
            all.Add(fit.From(start));
        }

        int cells = table.CellCount;
        foreach (int corner in (ReadOnlySpan<int>)[0, table.Columns - 1, cells - table.Columns, cells - 1])
        {
            if (fit.ShareOf(corner) > HeavyCorner)
            {
                // Half a row stays, so that every level still occurs.
                double[] weights = [.. table.Weights];
                weights[corner] = 0.5 * table.Total / table.N;
                all.Add(fit.From(solver.StartOf(table.With(weights))));
            }
        }

        return [.. all];
    }

    public static TableFit Choose(TableFit first, TableFit[] others)
    {
        TableFit best = first;
        foreach (TableFit other in others)
        {
            if (other.Rho is not null && !(Math.Abs((other.Rho - best.Rho) ?? 1) < Apart) && Rank(other) < Rank(best))
            {
                best = other;
            }
        }

        best.MlRho = first.MlRho;
        best.OtherMinimum = others
            .Prepend(first)
            .Select(other => other.Rho)
            .Where(rho => rho - best.Rho is < -Apart or > Apart)
            .MaxBy(rho => Math.Abs((rho - best.Rho)!.Value));
        return best;
    }

    /// <summary>
    /// Twice the loss is about the deviance per row. It must be small beside what chance gives, or small in itself, as
    /// in a large table of real answers.
    /// </summary>
    private static bool FitsWell(TableFit fit)
    {
        int freedom = fit.Table.CellCount - 1 - fit.Table.Size;
        double byChance = (freedom + (GateK * Math.Sqrt(2 * freedom))) / (2 * fit.EffectiveRows);
        return fit.Loss <= byChance + GateL && !fit.DiscountsMuch;
    }

    /// <summary>Lower is better. The published estimator is defined as the lowest minimum.</summary>
    private static double Rank(TableFit fit) =>
        fit.Status == FitStatus.NoConvergence ? double.PositiveInfinity
        : fit.Limit.Allowance > 0 ? Score(fit)
        : fit.Loss;

    /// <summary>
    /// The deviance of the cells within their limit, given that a row is in one of them, plus 2·log n for each other
    /// cell. With F and P their observed and fitted shares, that deviance is 2n·Σ f·log((f/F)/(p/P)). A minimum that
    /// keeps under half of the rows does not follow the majority.
    /// </summary>
    private static double Score(TableFit fit)
    {
        double observed = 0,
            fitted = 0,
            divergence = 0;
        int others = 0;
        for (int cell = 0; cell < fit.Table.CellCount; cell++)
        {
            double f = fit.ShareOf(cell),
                p = fit.Probabilities[cell];
            if (fit.Limit.IsPassed(f, p))
            {
                others++;
                continue;
            }

            observed += f;
            fitted += p;
            divergence += f > 0 ? f * Math.Log(f / p) : 0;
        }

        double n = fit.EffectiveRows;
        return observed < 0.5
            ? double.MaxValue
            : (2 * n * (divergence - (observed * Math.Log(observed / fitted)))) + (2 * Math.Log(n) * others);
    }
}
