using Polyserial.Shared;
using static System.FormattableString;

namespace Polyserial.Engine.Polychoric;

/// <summary>Why a table has no estimate, or why its estimate may mislead.</summary>
internal static class PolychoricWarnings
{
    private const int RareRows = 10;
    private const int RowsPerCell = 6;
    private const double LargestInflation = 3;

    public static FitWarning[] Of(PolychoricSolver solver, double? standardError)
    {
        TableProblem problem = solver.Problem;
        List<FitWarning> all = [];
        if (solver.Status != FitStatus.Converged)
        {
            all.Add(new(solver.Status.FieldName(), solver.Defect?.Reason ?? Explain(solver.Status, problem)));
        }

        if (!solver.Status.IsUsable())
        {
            return [.. all];
        }

        int rows = problem.First.Present.Count;
        int columns = problem.Second.Present.Count;
        if (
            double.IsFinite(problem.Evaluation.Cap)
            && problem.Table.N < RowsPerCell * rows * columns
            && rows + columns > 4
        )
        {
            string found =
                $"{problem.Table.N} rows are thinly spread over {rows} by {columns} cells. The robust fit then ";
            all.Add(
                new(
                    "sparse_table",
                    found
                        + "discounts cells that are full by chance, so rho can be far off and its interval too narrow. "
                        + "For such tables use maximum likelihood, merge rare levels or raise c."
                )
            );
        }

        if (solver.OtherMinimum is { } other)
        {
            string found = Invariant($"Beside rho = {solver.Rho:F3} there is a second, higher minimum at {other:F3}. ");
            all.Add(
                new("second_minimum", found + "The data may be a mix of two groups. Screen the rows, or split them.")
            );
        }

        if (problem.DiscountsMuch())
        {
            string found = Invariant(
                $"The fit discounts {problem.Discounted():0%} of the rows, in cells that are far "
            );
            all.Add(
                new(
                    "rows_without_weight",
                    found
                        + "fuller than the model allows. rho describes the rest. "
                        + "Look at those cells, or screen the rows."
                )
            );
        }

        bool isFirst = problem.First.Uncommon <= problem.Second.Uncommon;
        long uncommon = (long)Math.Round((isFirst ? problem.First : problem.Second).Uncommon * problem.Table.N);
        if (uncommon < RareRows)
        {
            string name = (isFirst ? problem.Table.First : problem.Table.Second).Name;
            all.Add(
                new(
                    "rare_level",
                    $"All but {uncommon} of the rows are in one level of {name}, so the standard error may be far "
                        + "too small. Leave that column out, or add rows."
                )
            );
        }

        if (standardError >= 0.5)
        {
            string found = Invariant($"The standard error of rho is {standardError:F2}, so the data cannot tell one ");
            all.Add(new("useless_standard_error", found + "correlation from another. Merge rare levels, or add rows."));
        }
        else if (
            double.IsFinite(problem.Evaluation.Cap)
            && standardError / TableInfluence.PlainError(problem) is > LargestInflation and double times
        )
        {
            string found = Invariant(
                $"The standard error of rho, {standardError:F3}, is {times:F0} times what the model implies. "
            );
            all.Add(
                new(
                    "unstable_standard_error",
                    found + "It can jump where a cell lies just at its cap. Take the bootstrap's instead."
                )
            );
        }

        return [.. all];
    }

    private static string Explain(FitStatus status, TableProblem problem)
    {
        static IEnumerable<string> GivenUp(TableMargin margin, OrdinalCodes codes) =>
            margin.Present.Except(margin.Kept).Select(rank => $"level '{codes.LabelOf(rank)}' of {codes.Name}");

        string levels = string.Join(
            " and ",
            GivenUp(problem.First, problem.Table.First).Concat(GivenUp(problem.Second, problem.Table.Second))
        );
        return status switch
        {
            FitStatus.UnstableThresholds when levels.Length > 0 =>
                $"The fit gave up {levels}, whose few rows it cannot place. rho rests on the other levels. "
                    + "To keep those rows, merge rare levels or raise c.",
            FitStatus.UnstableThresholds => "A threshold between two rare levels is not determined. "
                + "Merge rare levels, or raise c.",
            FitStatus.Separation when double.IsFinite(problem.Evaluation.Cap) =>
                "The cells that the fit keeps form a staircase, so rho runs to -1 or 1 and is no estimate. Raise c, "
                    + "use maximum likelihood, or leave out one of the columns.",
            FitStatus.Separation =>
                "rho stands at its bound of 0.9999 and is no estimate. Leave out one of the columns.",
            _ when problem.First.Kept.Count == 1 || problem.Second.Kept.Count == 1 =>
                $"The fit gave up {levels}, which leaves nothing to correlate. Raise c, or use maximum likelihood.",
            _ => "No minimum was found. Merge rare levels, or try another estimator.",
        };
    }
}
