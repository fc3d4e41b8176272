using Polyserial.Engine.Inference;
using static System.FormattableString;

namespace Polyserial.Engine.Diagnostics;

/// <summary>
/// Sets a robust fit beside ML. The influence on their difference is the difference of their influences.
/// </summary>
internal sealed class MlComparison(RowUnits units, RowEvidence robust, RowEvidence ml)
{
    private readonly RowVariance _variance = new(units);

    // Of the rows that have next to no robust weight: how far they pull the two apart, and whether any is far out in x.
    private double _pullOfLow,
        _weight;
    private bool _hasFarRow;

    /// <summary>Call it once both fits have taken the tile.</summary>
    public void Add(RowTile tile)
    {
        Span<double> influences = stackalloc double[tile.Count];
        for (int i = 0; i < tile.Count; i++)
        {
            influences[i] = robust.OnRho[i] - ml.OnRho[i];
            _weight += tile.Counts[i];
            if (robust.IsLow(i))
            {
                _pullOfLow += tile.Counts[i] * influences[i];
                _hasFarRow = _hasFarRow || robust.IsFar(i);
            }
        }

        _variance.Add(tile.Rows, influences);
    }

    /// <summary><paramref name="hasGrossError"/> says that one row holds nearly all of the variance of x.</summary>
    public void Finish(bool hasGrossError)
    {
        FitResult fit = robust.Fit;
        double mlRho = ml.Fit.Estimate!.Rho;
        double estimate = fit.Estimate!.Rho - mlRho;
        double? error = robust.HasInfluence && ml.HasInfluence ? Math.Sqrt(_variance.Variance) : null;

        // ML bends towards a far row, which hides its influence.
        double low = _hasFarRow || error is null || _pullOfLow / _weight / estimate > 0.4 ? robust.LowRows : 0;
        bool blamesRow =
            (hasGrossError || error is null) && ml.Fit.CodedWarnings.Any(warning => warning.Code == ExtremeRows.Code);
        string Describe(double? p) => Summary(fit, mlRho, p, low, blamesRow);
        fit.MinusMl = new(estimate, error, fit.EffectiveClusters, fit.RareLevels?.Rows ?? 0, Describe);
    }

    private static string Summary(FitResult fit, double mlRho, double? p, double lowRows, bool blamesRow)
    {
        bool Has(string code) => fit.CodedWarnings.Any(warning => warning.Code == code);
        double gap = Math.Abs(fit.Estimate!.Rho - mlRho);
        bool differ =
            gap
            >= (
                p < 0.05 ? 0.02
                : lowRows > 0 ? 0.05
                : 0.1
            );
        string test = p is { } known ? $" ({Wording.PValue(known)} for the difference)" : "";
        string verdict =
            differ && p < 0.05 ? $"differ by more than chance{test}"
            : differ && p is null ? $"differ by {Wording.Rho(gap)}, which cannot be tested without both standard errors"
            : differ ? $"differ by {Wording.Rho(gap)}, though chance is not ruled out{test}"
            : p < 0.05 ? "agree to within 0.02"
            : $"agree{(gap < 0.02 || p is null ? "" : " to within chance")}{test}";
        string cause =
            blamesRow ? " An extreme value of x misleads ML."
            : Has(MarginCheck.Skewed) ? " The skew of x can mislead both."
            : Has(MarginCheck.Floored) || Has(MarginCheck.Tied) ? " The pile of tied values in x can mislead both."
            : Has(MarginCheck.TwoHumped) ? " The two humps of x can mislead both."
            : !differ ? ""
            : Has(SupportChecks.FewRowsCode) ? " The robust one rests on a few rows, and cannot be trusted."
            : lowRows > 0
                ? Invariant($" The robust fit gives almost no weight to {lowRows} of the {fit.N} rows")
                    + (Has(WeightChecks.LevelWithoutWeight) ? ", among them most of a level" : "")
                    + "; ML counts them in full."
            : " No few rows explain it: the robust fit gives a little less weight to many.";
        return $"The robust estimate ({Wording.Rho(fit.Estimate.Rho)}) and ML ({Wording.Rho(mlRho)}) {verdict}.{cause}";
    }
}
