using Polyserial.Kernels.Bivariate;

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
            Warnings = PolychoricWarnings.Of(solver, usable ? errors[0] : null),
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
        CrossTable table = problem.Table;
        TableEvaluation evaluation = problem.Evaluation;
        var cells = new PolychoricCell[problem.First.Present.Count * problem.Second.Present.Count];
        int next = 0;
        int keptRow = 0;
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
}
