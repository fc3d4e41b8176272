using Polyserial.Engine.Inference;
using static System.FormattableString;

namespace Polyserial.Engine.Diagnostics;

/// <summary>Sets a robust fit beside ML. The influence on their difference is the difference of their influences.</summary>
internal sealed class MlComparison(DataSet data, RowEvidence robust, RowEvidence ml)
{
    // The estimates are good to about 1e-10 and the errors to 1e-5 of themselves, so a smaller error is rounding.
    private const double LeastError = 1e-7;

    private readonly RowVariance _variance = new(data, 1);

    /// <summary>Call it once both fits have taken the tile.</summary>
    public void Add(RowTile tile)
    {
        for (int i = 0; i < tile.Count; i++)
        {
            _variance.Add(tile.Rows[i], tile.Counts[i], [robust.OnRho[i] - ml.OnRho[i]]);
        }
    }

    public void Finish()
    {
        (FitResult fit, double mlRho) = (robust.Fit, ml.Fit.Estimate!.Rho);
        double estimate = fit.Estimate!.Rho - mlRho;
        double? error = robust.HasInfluence && ml.HasInfluence ? Math.Sqrt(_variance.Covariance()[0]) : null;
        double? p = error > LeastError ? RhoInterval.TwoSided(estimate / error.Value, _variance.Clusters) : null;
        double low = robust.LowRows;
        fit.MinusMl = new(() => Summary(fit, mlRho, p, low))
        {
            Estimate = estimate,
            StandardError = error,
            PValue = p,
        };
    }

    private static string Summary(FitResult fit, double mlRho, double? p, double lowRows)
    {
        bool Has(string code) => fit.CodedWarnings.Any(warning => warning.Code == code);
        double gap = Math.Abs(fit.Estimate!.Rho - mlRho);
        bool differ = gap >= (p < 0.05 ? 0.02 : 0.1);
        string test = p is { } known ? $" ({Wording.PValue(known)} for the difference)" : "";
        string verdict =
            differ && p < 0.05 ? $"differ by more than chance{test}"
            : differ ? $"differ by {Wording.Rho(gap)}, though chance is not ruled out{test}"
            : p < 0.05 ? "agree to within 0.02"
            : $"agree{(gap < 0.02 ? "" : " to within chance")}{test}";
        string cause =
            Has(MarginCheck.Skewed) ? " The skew of x can mislead both."
            : Has(MarginCheck.Floored) ? " The pile of tied values at one end of x can mislead both."
            : Has(MarginCheck.TwoHumped) ? " The two humps of x can mislead both."
            : !differ ? ""
            : Has(SupportChecks.FewRowsCode) ? " The robust one rests on a few rows, and cannot be trusted."
            : lowRows > 0
                ? Invariant($" The robust fit gives almost no weight to {lowRows} of the {fit.N} rows")
                    + (Has(WeightChecks.LevelWithoutWeight) ? ", among them most of a level" : "")
                    + "; ML counts them in full."
            : " No row stands out: the robust fit gives a little less weight to many.";
        return $"The robust estimate ({Wording.Rho(fit.Estimate.Rho)}) and ML ({Wording.Rho(mlRho)}) {verdict}.{cause}";
    }
}
