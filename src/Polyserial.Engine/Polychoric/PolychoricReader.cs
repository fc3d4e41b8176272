using Polyserial.Kernels.Bivariate;
using Polyserial.Shared;

namespace Polyserial.Engine.Polychoric;

/// <summary>Reads results off a solver that has finished.</summary>
internal static class PolychoricReader
{
    public static PolychoricFit Read(PolychoricSolver solver)
    {
        TableProblem problem = solver.Problem;
        CrossTable table = problem.Table;
        bool usable = solver.Status.IsUsable();
        double[] errors = new double[usable ? problem.Evaluation.Size : 0],
            influence = new double[table.Length];
        for (int i = 0; i < errors.Length; i++)
        {
            errors[i] = TableInfluence.Write(solver, i, influence);
        }

        PolychoricMargin Margin(TableMargin margin, OrdinalCodes codes, int first) =>
            new()
            {
                Levels = [.. margin.Present.Select(rank => codes.Levels[rank])],
                Thresholds = usable
                    ? margin.Spread(problem.Evaluation.At[first..], double.NegativeInfinity, double.PositiveInfinity)
                    : [],
                ThresholdErrors = usable ? margin.Spread(errors.AsSpan(first), double.NaN, double.NaN) : [],
            };

        return new(solver.Options)
        {
            Status = solver.Status,
            Warnings = Warnings(solver),
            N = table.N,
            Rho = usable ? solver.Rho : null,
            StandardError = usable ? errors[0] : null,
            Objective = usable ? problem.Loss : null,
            First = Margin(problem.First, table.First, 1),
            Second = Margin(problem.Second, table.Second, problem.First.Kept.Count),
            Cells = usable ? Cells(problem) : [],
        };
    }

    public static PolychoricCell[] Cells(TableProblem problem)
    {
        (CrossTable table, TableEvaluation evaluation) = (problem.Table, problem.Evaluation);
        var cells = new PolychoricCell[problem.First.Present.Count * problem.Second.Present.Count];
        (int next, int keptRow) = (0, 0);
        foreach (int row in problem.First.Present)
        {
            bool keepsRow = keptRow < evaluation.Rows && problem.First.Kept[keptRow] == row;
            int keptColumn = 0;
            foreach (int column in problem.Second.Present)
            {
                bool keepsColumn = keptColumn < evaluation.Columns && problem.Second.Kept[keptColumn] == column;
                double observed = table[row, column] * (table.N / table.Total),
                    expected = keepsRow && keepsColumn
                        ? table.N * evaluation.Probabilities[(keptRow * evaluation.Columns) + keptColumn]
                        : 0,
                    weight = observed > evaluation.Cap * expected ? evaluation.Cap * expected / observed : 1;
                cells[next++] = new(table.First.Levels[row], table.Second.Levels[column], observed, expected, weight);
                keptColumn += keepsColumn ? 1 : 0;
            }

            keptRow += keepsRow ? 1 : 0;
        }

        return cells;
    }

    public static FitWarning[] Warnings(PolychoricSolver solver) =>
        solver.Status == FitStatus.Converged
            ? []
            : [new(solver.Status.FieldName(), solver.Defect?.Reason ?? Explain(solver.Status, solver.Problem))];

    private static string Explain(FitStatus status, TableProblem problem)
    {
        static IEnumerable<string> GivenUp(TableMargin margin, OrdinalCodes codes) =>
            margin.Present.Except(margin.Kept).Select(rank => $"level {codes.NameOf(rank)} of {codes.Name}");

        string levels = string.Join(
            " and ",
            GivenUp(problem.First, problem.Table.First).Concat(GivenUp(problem.Second, problem.Table.Second))
        );
        return status switch
        {
            FitStatus.UnstableThresholds when levels.Length > 0 =>
                $"The fit gave up {levels}, whose few rows it cannot place. rho rests on the other levels, and can be "
                    + "used. To keep those rows, merge rare levels or raise c.",
            FitStatus.UnstableThresholds =>
                "A threshold between two rare levels is not determined. rho can be used. Merge rare levels, or raise c.",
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
