using Polyserial.Engine.Numerics;

namespace Polyserial.Engine.Diagnostics;

/// <summary>
/// Warns where a robust ρ and ML's point in opposite directions, by more than chance would make them.
/// </summary>
internal static class SignCheck
{
    /// <summary>Where ML was not fitted, its sign is still known.</summary>
    public static FitWarning? Run(RowEvidence rows)
    {
        FitResult fit = rows.Fit;
        double rho = fit.Estimate!.Rho;
        double? ml = rho - fit.MinusMl?.Estimate;
        return rho * (ml ?? MlSlope(rows)) < 0 && Math.Abs(rho - (ml ?? 0)) >= (IsBeyondChance(fit) ? 0.1 : 0.25)
            ? new(
                "opposite_signs",
                $"The robust rho is {Wording.Rho(rho)} and ML's is "
                    + (
                        ml is { } known ? Wording.Rho(known)
                        : rho < 0 ? "positive"
                        : "negative"
                    )
                    + ", so even the direction depends on which rows count. "
                    + Wording.LookAtWeights
                    + " before you report either."
            )
            : null;
    }

    private static bool IsBeyondChance(FitResult fit) => (fit.MinusMl is { } gap ? gap.PValue : fit.PValue) < 0.01;

    /// <summary>
    /// The likelihood is concave, so ML's ρ has the sign of its slope at ρ = 0. That is Σ z·E(latent | level), where a
    /// level of share π between the marginal thresholds a and b has E = (φ(a) − φ(b))/π.
    /// </summary>
    private static double MlSlope(RowEvidence rows)
    {
        double slope = 0;
        double below = 0;
        double density = 0;
        double total = rows.TotalWeight;
        foreach (RowEvidence.LevelTally level in rows.Levels)
        {
            below += level.Weight / total;
            double next = below < 1 - 1e-12 ? Normal.Density(Normal.Quantile(below)) : 0;
            slope += level.WeightedZ / level.Weight * (density - next);
            density = next;
        }

        return slope;
    }
}
