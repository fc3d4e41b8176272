using Polyserial.Engine.Inference;
using static System.FormattableString;

namespace Polyserial.Engine.Diagnostics;

/// <summary>Warnings for a robust fit that describes only a part of the data.</summary>
internal static class WeightChecks
{
    public const string LevelWithoutWeight = "level_without_weight";

    /// <summary>Names each level that lost most of its rows.</summary>
    public static Warning? LostLevel(DataSet data, RowEvidence rows)
    {
        int[] lost = [.. Enumerable.Range(0, rows.Levels.Length).Where(k => IsLost(rows, k))];
        if (lost.Length == 0)
        {
            return null;
        }

        IEnumerable<string> losses = lost.Select(k =>
            Invariant($"{rows.Levels[k].LowRows} of the {Wording.Count(rows.Levels[k].Rows)} ")
            + $"of {Wording.Level(data, rows.Fit.LevelCodes[k])}"
        );
        return new(
            LevelWithoutWeight,
            $"The fit gave almost no weight to {string.Join(", and ", losses)}, so rho says little about "
                + $"{(lost.Length == 1 ? "that level" : "those levels")}. Check those rows. If they are sound, "
                + (rows.Levels.Length > 2 ? "merge rare levels or lower alpha." : "lower alpha.")
        );
    }

    public static Warning? LostRows(RowEvidence rows) =>
        rows.LowRows > Math.Max(0.1 * rows.Fit.N, 3)
            ? new(
                "rows_without_weight",
                $"{rows.LowRows} of {rows.Fit.N} rows ({rows.LowRows / rows.Fit.N:0%}) have almost no weight, "
                    + $"so rho describes only the others. {Wording.LookAtWeights}. If those rows are sound, the "
                    + $"model does not suit the data."
            )
            : null;

    /// <summary>
    /// A rare level's rows all have low weights, even where the model is right: the fit then expects as many.
    /// </summary>
    private static bool IsLost(RowEvidence rows, int category)
    {
        double all = rows.Levels[category].Rows;
        double low = rows.Levels[category].LowRows;
        if (low < 2 || low <= 0.5 * all)
        {
            return false;
        }

        // Within a level the log density is near a parabola in z, so its fall from the peak is near χ²₁/2.
        WeightFunction weights = rows.Fit.Weights;
        double fall = Math.Max(weights.PeakLog(category) - weights.LowLog, 0);
        ReadOnlySpan<double> thresholds = rows.Fit.Estimate!.Values[Model.Theta.FirstThreshold..];
        double probability =
            (category == thresholds.Length ? 1 : Normal.Cdf(thresholds[category]))
            - (category == 0 ? 0 : Normal.Cdf(thresholds[category - 1]));
        double expected = rows.Fit.N * probability * 2 * Normal.Cdf(-Math.Sqrt(2 * fall));
        return low > (1.25 * expected) + (2.5 * Math.Sqrt(expected));
    }
}

/// <summary>
/// Warns where a robust ρ and ML's point in opposite directions, by more than chance would make them.
/// </summary>
internal static class SignCheck
{
    /// <summary>Where ML was not fitted, its sign is still known.</summary>
    public static Warning? Run(RowEvidence rows)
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
