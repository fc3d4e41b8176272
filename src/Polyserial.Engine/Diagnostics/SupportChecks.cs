using Polyserial.Engine.Inference;
using Polyserial.Engine.Samples;
using static System.FormattableString;

namespace Polyserial.Engine.Diagnostics;

/// <summary>Warnings for an estimate that too few rows support.</summary>
internal static class SupportChecks
{
    public const string FewRowsCode = "few_rows";

    // Below this no interval keeps its level.
    private const int LeastRows = 3;
    private const int RareRows = 10;

    public static FitWarning? FewRows(DataSet data, RowEvidence rows)
    {
        RowEvidence.LevelTally commonest = rows.Levels.MaxBy(level => level.Rows);
        double others = rows.Fit.N - commonest.Rows,
            power = rows.Levels.Sum(level => level.Power) - commonest.Power,
            squares = rows.Levels.Sum(level => level.SquaredPower) - commonest.SquaredPower;

        // Kish's rule: what the rows outside the commonest level are worth, once they are weighted.
        double worth = squares > 0 ? Math.Min(power * power / squares, others) : 0;
        if (others < LeastRows || (others < RareLevels.Enough && worth < Math.Min(LeastRows + 1, 0.75 * others)))
        {
            string level = Wording.Level(data, rows.Fit.LevelCodes[Array.IndexOf(rows.Levels, commonest)]);
            return new(
                FewRowsCode,
                $"Rho rests on the {Wording.Count(others)} outside {level}"
                    + (others < LeastRows ? "" : Invariant($", whose weights are worth only {worth:F1} rows"))
                    + ". No interval or p-value from so few can be trusted. Collect more such rows"
                    + (others < LeastRows ? "." : ", or lower alpha.")
            );
        }

        double shift = rows.Leaders.Sum(leader => leader.Influence) / rows.TotalWeight,
            share = rows.Leaders.Sum(leader => leader.Influence * leader.Influence) / rows.SquaredInfluence;
        return share > 0.7 && Math.Abs(shift) > 0.15 && rows.Fit.N >= 30
            ? new(
                FewRowsCode,
                $"Rho rests on a few rows: {Wording.Rows(data, rows.Leaders.Select(leader => leader.Row).Distinct())} "
                    + Invariant($"make up {share:0%} of its variance, and move it by about {shift:+0.00;-0.00}. ")
                    + "Check them, and fit again without them."
            )
            : null;
    }

    public static FitWarning? RareLevel(FitResult fit) =>
        fit is { RareLevels.Rows: >= LeastRows and < RareRows and long rows, StandardErrors: not null }
            ? new(
                "rare_level",
                $"Only {rows} rows lie outside the commonest level, so the standard error may be far too small. "
                    + (
                        fit.Options.Interval == IntervalMethod.Wald
                            ? "Wald's interval and p-value rest on it: use Fisher's interval."
                            : "Report the interval and the p-value, which use the larger of it and the model's own."
                    )
            )
            : null;

    /// <summary>With an error of ½, ρ ± 2 errors is as wide as the whole range.</summary>
    public static FitWarning? UselessError(FitResult fit) =>
        fit.StandardErrors?.Rho is >= 0.5 and double error
            ? new(
                "useless_standard_error",
                Invariant($"The standard error of rho is {error:F2}, so the data cannot tell one correlation from ")
                    + (fit.Estimator.Alpha > 0 ? "another. Add rows, or lower alpha." : "another. Add rows.")
            )
            : null;

    /// <summary>
    /// One far row can hold nearly all of x's variance. The other rows then look like one point, and only a ρ near ±1
    /// lets their levels depend on x at all.
    /// </summary>
    public static FitWarning? ExtremeRow(DataSet data, Sample sample)
    {
        if (sample.Moments.Scale < 1.1 * sample.Bulk.Scale)
        {
            return null;
        }

        (int farthest, double distance) = (0, 0);
        for (var tile = new RowTile(data, sample); tile.MoveNext(); )
        {
            for (int i = 0; i < tile.Count; i++)
            {
                (farthest, distance) =
                    Math.Abs(tile.X[i]) > distance ? (tile.Rows[i], Math.Abs(tile.X[i])) : (farthest, distance);
            }
        }

        double scales = distance / sample.Bulk.Scale,
            shareOfVariance = Math.Pow(distance / sample.Moments.Scale, 2) / sample.N;
        return scales > 20 || (scales > 6 && shareOfVariance > 0.2)
            ? new(
                "extreme_row",
                $"x is {Wording.Rounded(data.Untransformed.Span[farthest])} in {Wording.Rows(data, [farthest])}, "
                    + $"which is {Wording.Rounded(Math.Round(scales))} times the spread of the other rows away from "
                    + "them. Such a row can decide this estimate, or look like separation. Correct it or mark "
                    + "it missing, or use the robust estimate."
            )
            : null;
    }
}
