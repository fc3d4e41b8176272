using Polyserial.Kernels.Bivariate;

namespace Polyserial.Engine.Polychoric;

/// <summary>
/// A search that starts from all rows can settle on a crowd of bad ones, and so can the lowest minimum once they are a
/// third of the table. This tries other starts, and picks the minimum that follows the majority. Each stage lists
/// searches that the caller must make before the next, so that those of many tables can share the lanes.
/// </summary>
/// <param name="first">A robust fit from the usual start.</param>
/// <param name="solver">Gives the starts.</param>
internal sealed class OtherMinima(TableFit first, TableSolver solver)
{
    private const double HeavyCorner = 0.1;
    private const double OtherSign = 0.6;

    // Minima closer than this in ρ are the same.
    private const double Apart = 0.01;

    // Where the other rows' ρ is this near the fit's, a corner has not misled it.
    private const double SameStart = 0.15;

    // Tables of real answers lose up to this much, however many rows they have.
    private const double UsualLoss = 0.02;

    // A corner is set aside only on clear evidence, because the common floor of two symptoms is a heavy corner too. It
    // must hold this multiple of what the other rows imply, and their ρ must lie this far from the whole table's.
    private const double Crowded = 10;
    private const double ClearRho = 0.2;

    // The score must fall by this much in all, or by this much a row where the other rows' ρ is not that far from 0.
    private const double ClearGain = 8;
    private const double ClearGainPerRow = 0.15;

    private readonly List<(int Corner, TableFit Fit)> _withoutCorners = [];
    private readonly List<TableFit> _rivals = [];
    private readonly List<TableFit> _lastResorts = [];

    /// <summary>
    /// Twice the loss is about the deviance per row, which has its degrees of freedom over n by chance. A fit whose
    /// loss is ordinary needs no other start.
    /// </summary>
    public static bool MayExist(TableFit fit)
    {
        int freedom = fit.Table.CellCount - 1 - fit.Table.Size;
        double byChance = (freedom + Math.Sqrt(2 * freedom)) / (2 * fit.EffectiveRows);
        return !fit.Status.IsUsable() || fit.Loss > byChance + UsualLoss || fit.DiscountsMuch;
    }

    /// <summary>Fits the table without each heavy corner, from the sign that the corner does not pull toward.</summary>
    public IEnumerable<TableFit> WithoutCorners()
    {
        CrossTable table = first.Table;
        int last = table.CellCount - 1;
        foreach (int corner in ((int[])[0, table.Columns - 1, last + 1 - table.Columns, last]).Where(IsHeavy))
        {
            // Half a row stays, so that every level still occurs.
            double[] weights = [.. table.Weights];
            weights[corner] = 0.5 * table.Total / table.N;
            CrossTable rest = table.With(weights);
            double[] start = solver.StartOf(rest);
            if (!(Distance(start[0], first.Rho) < SameStart))
            {
                start[0] = corner == 0 || corner == last ? -OtherSign : OtherSign;
                double rows = first.EffectiveRows * rest.Total / table.Total;
                CellLimit limit = first.Options.LimitFor(rows);
                TableFit fit = new(rest, limit, rows, first.Options, isResample: true) { Start = start };
                _withoutCorners.Add((corner, fit));
            }
        }

        return _withoutCorners.Select(each => each.Fit);
    }

    /// <summary>Searches the whole table from those fits, and from the other sign if much was discounted.</summary>
    public IEnumerable<TableFit> Rivals()
    {
        if (first.Rho is { } rho && first.DiscountsMuch)
        {
            double[] start = solver.StartOf(first.Table);
            start[0] = -Math.CopySign(OtherSign, rho);
            _rivals.Add(first.From(start));
        }

        // A corner without which ρ stays, or the table fits clearly worse, is not what misled the search.
        _withoutCorners.RemoveAll(each => Distance(each.Fit.Rho, first.Rho) < SameStart);
        double worst = first.Rho is null ? double.MaxValue : Score(first) + (2 * UsualLoss * first.EffectiveRows);
        _withoutCorners.RemoveAll(each => each.Fit.Rho is not null && Score(each.Fit) > worst);
        _rivals.AddRange(_withoutCorners.Select(each => first.From(StartFrom(each.Fit))));
        return _rivals;
    }

    /// <summary>
    /// A corner at its limit still pulls. With few or skewed levels no minimum may then be left near the other rows' ρ.
    /// Where the best one has lost half of that ρ, or its sign, the default also tries setting the corner aside.
    /// </summary>
    public IEnumerable<TableFit> LastResorts()
    {
        TableFit best = Best();
        foreach ((int corner, TableFit rest) in _withoutCorners)
        {
            if (first.Limit.Allowance > 0 && first.ShareOf(corner) < 0.5 && Contradicts(rest, best))
            {
                _lastResorts.Add(
                    new(first.Table, rest.Limit, first.EffectiveRows, first.Options, first.IsResample)
                    {
                        Start = StartFrom(rest),
                        SetAside = corner,
                    }
                );
            }
        }

        return _lastResorts;
    }

    public TableFit Choose()
    {
        TableFit best = Best();
        best = _lastResorts.Where(fit => IsClearlyBetter(fit, best)).MinBy(Score) ?? best;
        best.MlRho = first.MlRho;
        best.OtherMinimum = _rivals.Prepend(first).FirstOrDefault(other => Distance(other.Rho, best.Rho) > Apart)?.Rho;
        return best;
    }

    private static double? Distance(double? one, double? other) => one - other is { } gap ? Math.Abs(gap) : null;

    private static bool IsClearlyBetter(TableFit resort, TableFit best)
    {
        int corner = resort.SetAside!.Value;
        double least = Distance(resort.Rho, 0) >= ClearRho ? 0 : ClearGainPerRow * resort.EffectiveRows;
        return Contradicts(resort, best)
            && resort.Table.Weights[corner] > Crowded * resort.FittedTotal * resort.Probabilities[corner]
            && Rank(best) - Score(resort) > Math.Max(least, ClearGain);
    }

    private static bool Contradicts(TableFit rest, TableFit whole) =>
        Distance(rest.Rho, whole.At.Span[0]) >= ClearRho && whole.At.Span[0] / rest.Rho < 0.5;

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
            if (cell == fit.SetAside || fit.Limit.IsPassed(f, p))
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

    private TableFit Best()
    {
        TableFit best = first;
        foreach (TableFit other in _rivals)
        {
            bool isOther = other.Rho is not null && !(Distance(other.Rho, best.Rho) < Apart);
            best = isOther && Rank(other) < Rank(best) ? other : best;
        }

        return best;
    }

    private bool IsHeavy(int cell) => first.ShareOf(cell) > HeavyCorner;

    private ReadOnlyMemory<double> StartFrom(TableFit rest) =>
        rest.Status == FitStatus.Converged ? rest.At : solver.StartOf(rest.Table);
}
