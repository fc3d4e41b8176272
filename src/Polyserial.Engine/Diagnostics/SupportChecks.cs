using Polyserial.Engine.Inference;
using static System.FormattableString;

namespace Polyserial.Engine.Diagnostics;

/// <summary>Warnings for an estimate that too few rows support.</summary>
internal static class SupportChecks
{
    public const string FewRowsCode = "few_rows";

    // Below this no interval keeps its level.
    private const int LeastRows = 3;
    private const int RareRows = 10;

    public static Warning? FewRows(DataSet data, RowEvidence rows)
    {
        int most = 0;
        for (int k = 1; k < rows.Levels.Length; k++)
        {
            most = rows.Levels[k].Rows > rows.Levels[most].Rows ? k : most;
        }

        RowEvidence.LevelTally commonest = rows.Levels[most];
        double others = rows.Fit.N - commonest.Rows,
            power = rows.Levels.Total(level => level.Power) - commonest.Power,
            squares = rows.Levels.Total(level => level.SquaredPower) - commonest.SquaredPower;

        // Kish's rule: what the rows outside the commonest level are worth, once they are weighted.
        double worth = squares > 0 ? Math.Min(power * power / squares, others) : 0;
        bool isDownweighted = others < RareLevels.Enough && worth < Math.Min(LeastRows + 1, 0.75 * others);
        worth = Math.Min(worth, rows.Fit.RareLevels?.Rows ?? worth);
        if (others < LeastRows || isDownweighted || Math.Round(worth) < LeastRows)
        {
            string level = Wording.Level(data, rows.Fit.LevelCodes[most]);
            return new(
                FewRowsCode,
                $"Rho rests on the {Wording.Count(others)} outside {level}"
                    + (
                        others < LeastRows
                            ? ""
                            : Invariant($", which are worth only {worth:F1} independent, equally weighted ones")
                    )
                    + ". No interval or p-value from so few can be trusted. Collect more such rows"
                    + (isDownweighted ? ", or lower alpha." : ".")
            );
        }

        double shift = rows.Influential.Total(own => own.Influence) / rows.TotalWeight,
            share = rows.Influential.Total(own => own.Influence * own.Influence) / rows.SquaredInfluence;
        return share > 0.7 && Math.Abs(shift) > 0.15 && rows.Fit.N >= 30
            ? new(
                FewRowsCode,
                $"Rho rests on a few rows: {Wording.Rows(data, rows.Influential.Select(own => own.Row).Distinct())} "
                    + $"make up {share:0%} of its variance, and move it by about {shift:+0.00;-0.00}. "
                    + $"Check them, and fit again without them."
            )
            : null;
    }

    public static Warning? RareLevel(FitResult fit) =>
        fit is { RareLevels.Rows: < RareRows - 0.5 and double rows, StandardErrors: not null }
            ? new(
                "rare_level",
                $"Only {rows:F0} independent rows lie outside the commonest level, so the standard error may be far "
                    + "too small. "
                    + (
                        fit.Options.Interval == IntervalMethod.Wald
                            ? "Wald's interval and p-value rest on it: use Fisher's interval"
                                + Phrase.From($"{Remedy.Aside(Setting.Interval, "fisher")}.")
                            : "Report the interval and the p-value, which use the larger of it and the model's own."
                    )
            )
            : null;

    /// <summary>With an error of ½, ρ ± 2 errors is as wide as the whole range.</summary>
    public static Warning? UselessError(FitResult fit) =>
        fit.StandardErrors?.Rho is >= 0.5 and double error
            ? new(
                "useless_standard_error",
                Invariant($"The standard error of rho is {error:F2}, so the data cannot tell one correlation from ")
                    + (fit.Estimator.Alpha > 0 ? "another. Add rows, or lower alpha." : "another. Add rows.")
            )
            : null;
}
