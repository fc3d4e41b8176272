using Polyserial.Shared;

namespace Polyserial.Engine.Polychoric;

/// <summary>Why a table has no estimate, or why its estimate may mislead.</summary>
internal static class PolychoricWarnings
{
    private const int RareRows = 10;
    private const int RowsPerCell = 6;
    private const double LargestInflation = 3;

    public static Phrase Merge => $"rare levels{Remedy.Aside(Setting.MergeLevels)}";

    public static Phrase Ml => $"maximum likelihood{Remedy.Aside(Setting.Estimator, "ml")}";

    private static Phrase Screen => $"the rows{Remedy.Aside(Setting.Screen, "0.001")}";

    public static FitWarning[] Of(PolychoricSolver solver, double? standardError)
    {
        List<FitWarning> all = [];
        if (solver.Status != FitStatus.Converged)
        {
            all.Add(new(solver.Status.FieldName(), solver.Defect?.Reason ?? Explain(solver.Status, solver.Problem)));
        }

        return solver.Status.IsUsable() ? [.. all, .. OfEstimate(solver, standardError)] : [.. all];
    }

    private static IEnumerable<FitWarning> OfEstimate(PolychoricSolver solver, double? standardError)
    {
        TableProblem problem = solver.Problem;
        bool isRobust = double.IsFinite(problem.Evaluation.Cap);
        int rows = problem.First.Present.Count;
        int columns = problem.Second.Present.Count;
        if (isRobust && problem.Table.N < RowsPerCell * rows * columns && rows + columns > 4)
        {
            yield return new(
                "sparse_table",
                $"{problem.Table.N} rows are thinly spread over {rows} by {columns} cells. The robust fit then "
                    + $"discounts cells that are full by chance, so rho can be far off and its interval too narrow. "
                    + $"For such tables use {Ml}, merge {Merge} or raise {Setting.C}."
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
                    + $"jump where a cell lies just at its cap. "
                    + $"Take the bootstrap's instead{Remedy.Aside(Setting.Resamples, "1000")}."
            );
        }
    }

    private static Phrase Explain(FitStatus status, TableProblem problem)
    {
        static IEnumerable<string> GivenUp(TableMargin margin, OrdinalCodes codes) =>
            margin.Present.Except(margin.Kept).Select(rank => $"level '{codes.LabelOf(rank)}' of {codes.Name}");

        string levels = string.Join(
            " and ",
            GivenUp(problem.First, problem.Table.First).Concat(GivenUp(problem.Second, problem.Table.Second))
        );
        return status switch
        {
            FitStatus.UnstableThresholds when levels.Length > 0 => Phrase.From(
                $"The fit gave up {levels}, whose few rows it cannot place. rho rests on the other levels. "
                    + $"To keep those rows, merge {Merge} or raise {Setting.C}."
            ),
            FitStatus.UnstableThresholds => Phrase.From(
                $"A threshold between two rare levels is not determined. Merge {Merge}, or raise {Setting.C}."
            ),
            FitStatus.Separation when double.IsFinite(problem.Evaluation.Cap) => Phrase.From(
                $"The cells that the fit keeps form a staircase, so rho runs to -1 or 1 and is no estimate. "
                    + $"Raise {Setting.C}, use {Ml}, or leave out one of the columns."
            ),
            FitStatus.Separation =>
                "rho stands at its bound of 0.9999 and is no estimate. Leave out one of the columns.",
            _ when problem.First.Kept.Count == 1 || problem.Second.Kept.Count == 1 => Phrase.From(
                $"The fit gave up {levels}, which leaves nothing to correlate. Raise {Setting.C}, or use {Ml}."
            ),
            _ => Phrase.From($"No minimum was found. Merge {Merge}, or try another {Setting.Estimator}."),
        };
    }
}
