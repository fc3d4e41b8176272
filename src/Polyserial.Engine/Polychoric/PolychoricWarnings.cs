namespace Polyserial.Engine.Polychoric;

/// <summary>Why a table has no estimate, or why its estimate may mislead.</summary>
internal static class PolychoricWarnings
{
    private const int RareRows = 10;
    private const int RowsPerCell = 6;

    // Chance seldom puts a robust estimate this far from ML's unless a few rows carry the correlation.
    private const double Far = 0.2;

    public static Phrase Merge => $"rare levels{Remedy.Aside(Setting.MergeLevels)}";

    public static Phrase Ml => $"maximum likelihood{Remedy.Aside(Setting.Estimator, "ml")}";

    private static Phrase Screen => $"the rows{Remedy.Aside(Setting.Screen, "0.001")}";

    public static IReadOnlyList<Warning> Of(TableFit fit)
    {
        List<Warning> all = [];
        if (fit.Status != FitStatus.Converged)
        {
            all.Add(new(fit.Status.FieldName(), fit.Defect?.Reason ?? Explain(fit)));
        }

        if (fit.Status.IsUsable())
        {
            AddOfTable(fit, all);
            AddOfEstimate(fit, all);
            AddOfError(fit, all);
        }

        return all.Count == 0 ? Array.Empty<Warning>() : all;
    }

    /// <summary>For any kind of pair. Where the rows that lost weight are many, another warning says so.</summary>
    public static Warning? FarFromMl(double? rho, double? ml, double discountedShare, long n)
    {
        if (!(rho - ml is < -Far or > Far))
        {
            return null;
        }

        Phrase cause =
            discountedShare * n >= 0.5
                ? Phrase.From($"it discounts about {discountedShare * n:F0} of the {n} rows")
                : "it gives some rows less weight";
        return new(
            "far_from_ml",
            $"The robust estimate is {rho:F2} and ML's is {ml:F2}, because {cause}. If those rows are sound, use "
                + $"{Ml}. To see whether their other answers are, screen {Screen}."
        );
    }

    public static Phrase OfStaircase(CrossTable table)
    {
        const string Consequence = "so the best rho is at -1 or 1 and is no estimate";
        return table.HasOneEmptyCell
            ? Phrase.From(
                $"The 2 by 2 table has an empty cell, {Consequence}. Add half a row to that "
                    + $"cell{Remedy.Aside(Setting.Correct, "0.5")}, or leave out one of the columns."
            )
            : $"The table is a perfect staircase, {Consequence}. Add rows, or leave out one of the columns.";
    }

    private static void AddOfTable(TableFit fit, List<Warning> all)
    {
        CrossTable table = fit.Table;
        Phrase Thinly() => $"{table.N} rows are thinly spread over {table.Rows} by {table.Columns} cells";
        if (fit.MlReason != MlReason.None)
        {
            Phrase why =
                fit.MlReason == MlReason.ThinTable
                    ? Phrase.From($"{Thinly()}, where the robust fit would discount cells that are full by chance")
                    : "The table has no robust estimate, because too few of its cells fit the model";
            Phrase message =
                $"{why}. So rho is that of maximum likelihood, which bad rows can move. For a robust one, merge "
                + $"{Merge}, or screen {Screen}.";
            all.Add(new("ml_for_thin_table", message));
        }
        else if (IsSparse(fit))
        {
            Phrase message =
                $"{Thinly()}. The robust fit then discounts cells that are full by chance, so rho can be too near 0 "
                + $"and its interval too narrow. Merge {Merge}, or {Remedied(fit)}.";
            all.Add(new("sparse_table", message));
        }

        if (table.Correction.Weight > 0)
        {
            Phrase message =
                $"The 2 by 2 table has an empty cell, which was given {fit.Options.Correction} of a row. "
                + $"rho depends on that amount, so report it, or leave out the rarer item.";
            all.Add(new("continuity_corrected", message));
        }

        // By default a thin table keeps its robust fit only for the sake of a crowded cell, which ML would follow.
        static Phrase Remedied(TableFit fit) => fit.Limit.Allowance > 0 ? Phrase.From($"screen {Screen}") : Milder(fit);
    }

    private static bool IsSparse(TableFit fit) =>
        !fit.Limit.IsNone
        && !fit.Table.IsTwoByTwo
        && (fit.Limit.Allowance > 0 ? ThinTables.IsThin(fit) : fit.Table.N < RowsPerCell * fit.Table.CellCount);

    private static void AddOfEstimate(TableFit fit, List<Warning> all)
    {
        if (fit.OtherMinimum is { } other)
        {
            string which = fit.Limit.Allowance > 0 ? " minimum, which fits most rows less well," : ", higher minimum";
            Phrase message =
                $"Beside rho = {fit.Rho:F3} there is a second{which} at {other:F3}. "
                + $"The data may be a mix of two groups. Screen {Screen}, or split them.";
            all.Add(new("second_minimum", message));
        }

        if (fit.DiscountsMuch)
        {
            Phrase message =
                $"The fit discounts {fit.Discounted:0%} of the rows, in cells that are far fuller than the model "
                + $"allows. rho describes the rest. Look at those cells, or screen {Screen}.";
            all.Add(new("rows_without_weight", message));
        }
        else if (FarFromMl(fit.Rho, fit.MlRho, fit.Discounted, fit.Table.N) is { } far)
        {
            all.Add(far);
        }
    }

    private static void AddOfError(TableFit fit, List<Warning> all)
    {
        TableSide rarer = fit.Table.Rarer;
        long uncommon = (long)Math.Round(rarer.Uncommon * fit.Table.N);
        if (uncommon < RareRows)
        {
            Phrase message =
                $"All but {uncommon} of the rows are in one level of {rarer.Codes.Name}, so the standard error may be "
                + $"far too small. Report the default interval, which allows for that, or add rows.";
            all.Add(new("rare_level", message));
        }

        if (fit.StandardError >= 0.5)
        {
            Phrase message =
                $"The standard error of rho is {fit.StandardError:F2}, so the data cannot tell one correlation from "
                + $"another. Merge {Merge}, or add rows.";
            all.Add(new("useless_standard_error", message));
        }
        else if (fit.Error > 2 * fit.StandardError)
        {
            Phrase message =
                $"A full cell lies just at its limit, where the sandwich gives rho a standard error of {fit.Error:F3}. "
                + $"The {fit.StandardError:F3} in its place is from {TableResampling.Resamples} resamples of the "
                + $"table. rho may then be far from normal, so prefer the bootstrap's "
                + $"interval{Remedy.Aside(Setting.Resamples, "1000")}.";
            all.Add(new("unstable_standard_error", message));
        }
    }

    /// <summary>How to discount fewer rows.</summary>
    private static Phrase Milder(TableFit fit) =>
        fit.Limit.IsNone ? "add rows"
        : fit.Limit.Allowance > 0 ? Phrase.From($"use {Ml}")
        : Phrase.From($"let the limit allow for chance{Remedy.Aside(Setting.C, "auto")}");

    private static Phrase Explain(TableFit fit)
    {
        static IEnumerable<string> Names(int[] levels, TableSide side) =>
            levels.Select(level => $"level '{side.Codes.LabelOf(side.Ranks.Span[level])}' of {side.Codes.Name}");

        CrossTable table = fit.Table;
        int[] rows = [.. fit.GivenUp(ofFirst: true)];
        int[] columns = [.. fit.GivenUp(ofFirst: false)];
        string levels = string.Join(" and ", Names(rows, table.First).Concat(Names(columns, table.Second)));
        return fit.Status switch
        {
            FitStatus.UnstableThresholds when levels.Length > 0 => Phrase.From(
                $"The fit gave up {levels}, whose few rows it cannot place. rho rests on the other levels. "
                    + $"To keep those rows, merge {Merge} or {Milder(fit)}."
            ),
            FitStatus.UnstableThresholds => Phrase.From(
                $"A threshold between two rare levels is not determined. Merge {Merge}, or {Milder(fit)}."
            ),
            FitStatus.Separation when !fit.Limit.IsNone => Phrase.From(
                $"The cells that the fit keeps form a staircase, so rho runs to -1 or 1 and is no estimate. "
                    + $"Leave out one of the columns, or {Milder(fit)}."
            ),
            FitStatus.Separation =>
                "rho stands at its bound of 0.9999 and is no estimate. Leave out one of the columns.",
            _ when rows.Length == table.Rows - 1 || columns.Length == table.Columns - 1 => Phrase.From(
                $"The fit gave up {levels}, which leaves nothing to correlate. Add rows, or {Milder(fit)}."
            ),
            _ => Phrase.From($"No minimum was found. Merge {Merge}, or try another {Setting.Estimator}."),
        };
    }
}
