namespace Polyserial.Engine.Polychoric;

/// <summary>Why a table has no estimate, or why its estimate may mislead.</summary>
internal static class PolychoricWarnings
{
    private const int RareRows = 10;
    private const int RowsPerCell = 6;
    private const double RowsPerCellByDefault = 1.5;
    private const double LargestInflation = 3;

    // Chance seldom puts a robust estimate this far from ML's unless a few rows carry the correlation.
    private const double Far = 0.2;

    public static Phrase Merge => $"rare levels{Remedy.Aside(Setting.MergeLevels)}";

    public static Phrase Ml => $"maximum likelihood{Remedy.Aside(Setting.Estimator, "ml")}";

    private static Phrase Screen => $"the rows{Remedy.Aside(Setting.Screen, "0.001")}";

    public static Warning[] Of(PolychoricSolver solver, double? standardError)
    {
        List<Warning> all = [];
        if (solver.Status != FitStatus.Converged)
        {
            all.Add(new(solver.Status.FieldName(), solver.Defect?.Reason ?? Explain(solver)));
        }

        return solver.Status.IsUsable() ? [.. all, .. OfEstimate(solver, standardError)] : [.. all];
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

    public static Phrase OfStaircase(TableProblem problem)
    {
        const string Consequence = "so the best rho is at -1 or 1 and is no estimate";
        return problem.HasOneEmptyCell
            ? Phrase.From(
                $"The 2 by 2 table has an empty cell, {Consequence}. Add half a row to that "
                    + $"cell{Remedy.Aside(Setting.Correct, "0.5")}, or leave out one of the columns."
            )
            : $"The table is a perfect staircase, {Consequence}. Add rows, or leave out one of the columns.";
    }

    private static IEnumerable<Warning> OfEstimate(PolychoricSolver solver, double? standardError)
    {
        TableProblem problem = solver.Problem;
        bool isRobust = !problem.Evaluation.Limit.IsNone;
        double rowsPerCell = solver.Options.Estimator.C is null ? RowsPerCellByDefault : RowsPerCell;
        if (isRobust && problem.Table.N < rowsPerCell * problem.CellCount && !problem.IsTwoByTwo)
        {
            yield return new(
                "sparse_table",
                $"{problem.Table.N} rows are thinly spread over {problem.First.Present.Count} by "
                    + $"{problem.Second.Present.Count} cells. The robust fit then discounts cells that are full by "
                    + $"chance, so rho can be far off and its interval too narrow. Merge {Merge}, or {Milder(solver)}."
            );
        }

        if (problem.Table.Correction.Weight > 0)
        {
            yield return new(
                "continuity_corrected",
                $"The 2 by 2 table has an empty cell, which was given {solver.Options.Correction} of a row. "
                    + $"rho depends on that amount, so report it, or leave out the rarer item."
            );
        }

        if (solver.OtherMinimum is { } other)
        {
            yield return new(
                "second_minimum",
                $"Beside rho = {solver.Rho:F3} there is a second, higher minimum at {other:F3}. "
                    + $"The data may be a mix of two groups. Screen {Screen}, or split them."
            );
        }

        if (problem.DiscountsMuch())
        {
            yield return new(
                "rows_without_weight",
                $"The fit discounts {problem.Discounted():0%} of the rows, in cells that are far fuller than the model "
                    + $"allows. rho describes the rest. Look at those cells, or screen {Screen}."
            );
        }
        else if (FarFromMl(solver.Rho, solver.MlRho, problem.Discounted(), problem.Table.N) is { } far)
        {
            yield return far;
        }

        bool isFirst = problem.First.Uncommon <= problem.Second.Uncommon;
        long uncommon = (long)Math.Round((isFirst ? problem.First : problem.Second).Uncommon * problem.Table.N);
        if (uncommon < RareRows)
        {
            string name = (isFirst ? problem.Table.First : problem.Table.Second).Name;
            yield return new(
                "rare_level",
                $"All but {uncommon} of the rows are in one level of {name}, so the standard error may be far "
                    + $"too small. Leave that column out, or add rows."
            );
        }

        if (standardError >= 0.5)
        {
            yield return new(
                "useless_standard_error",
                $"The standard error of rho is {standardError:F2}, so the data cannot tell one correlation from "
                    + $"another. Merge {Merge}, or add rows."
            );
        }
        else if (isRobust && standardError / TableInfluence.PlainError(problem) is > LargestInflation and double times)
        {
            yield return new(
                "unstable_standard_error",
                $"The standard error of rho, {standardError:F3}, is {times:F0} times what the model implies. It can "
                    + $"jump where a cell lies just at its limit. "
                    + $"Take the bootstrap's instead{Remedy.Aside(Setting.Resamples, "1000")}."
            );
        }
    }

    /// <summary>How to discount fewer rows.</summary>
    private static Phrase Milder(PolychoricSolver solver) =>
        solver.Options.Estimator.Kind != EstimatorKind.Robust ? "add rows"
        : solver.Options.Estimator.C is null ? Phrase.From($"use {Ml}")
        : Phrase.From($"let the limit allow for chance{Remedy.Aside(Setting.C, "auto")}");

    private static Phrase Explain(PolychoricSolver solver)
    {
        TableProblem problem = solver.Problem;
        static IEnumerable<string> GivenUp(TableMargin margin, OrdinalCodes codes) =>
            margin.Present.Except(margin.Kept).Select(rank => $"level '{codes.LabelOf(rank)}' of {codes.Name}");

        string levels = string.Join(
            " and ",
            GivenUp(problem.First, problem.Table.First).Concat(GivenUp(problem.Second, problem.Table.Second))
        );
        return solver.Status switch
        {
            FitStatus.UnstableThresholds when levels.Length > 0 => Phrase.From(
                $"The fit gave up {levels}, whose few rows it cannot place. rho rests on the other levels. "
                    + $"To keep those rows, merge {Merge} or {Milder(solver)}."
            ),
            FitStatus.UnstableThresholds => Phrase.From(
                $"A threshold between two rare levels is not determined. Merge {Merge}, or {Milder(solver)}."
            ),
            FitStatus.Separation when !problem.Evaluation.Limit.IsNone => Phrase.From(
                $"The cells that the fit keeps form a staircase, so rho runs to -1 or 1 and is no estimate. "
                    + $"Leave out one of the columns, or {Milder(solver)}."
            ),
            FitStatus.Separation =>
                "rho stands at its bound of 0.9999 and is no estimate. Leave out one of the columns.",
            _ when problem.First.Kept.Count == 1 || problem.Second.Kept.Count == 1 => Phrase.From(
                $"The fit gave up {levels}, which leaves nothing to correlate. Add rows, or {Milder(solver)}."
            ),
            _ => Phrase.From($"No minimum was found. Merge {Merge}, or try another {Setting.Estimator}."),
        };
    }
}
