using Polyserial.Engine.Inference;
using Polyserial.Engine.Polychoric;

namespace Polyserial.Engine.Matrix;

/// <summary>The pairs of two ordinal columns.</summary>
internal sealed class PolychoricPairs(MatrixOptions options) : IPairModel
{
    // Counting a row into a table costs this share of fitting it.
    private const double CostOfRow = 1.0 / 16;

    public IEnumerable<PairEstimate> Fit(IEnumerable<PairTask> tasks, long count, MatrixMachine machine) =>
        machine.Run(tasks, CostOfRow, kernels => new PolychoricSolver(kernels, options.Polychoric), Fit);

    private PairEstimate Fit(PairTask task, PolychoricSolver solver, CancellationToken cancellation)
    {
        OrdinalCodes first = task.Sample.Ordinal[task.First]!;
        OrdinalCodes second = task.Sample.Ordinal[task.Second]!;
        solver.Fit(first, second, task.Sample.Weights, task.Parent?.Start as TableParent, cancellation);
        double? rho = solver.Status.IsUsable() ? solver.Rho : null;
        if (task.Parent is not null)
        {
            return new(task, rho);
        }

        TableProblem problem = solver.Problem;
        double[] byCell = new double[rho is null ? 0 : problem.Table.Length];
        double? error = rho is null ? null : TableInfluence.Write(solver, parameter: 0, byCell);
        var estimate = new PairEstimate(task, rho)
        {
            Status = solver.Status,
            N = problem.Table.N,
            Warnings = PolychoricWarnings.Of(solver, error),
            Guess = solver.Status is FitStatus.Separation or FitStatus.NoConvergence ? problem.Guess : 0,
            MlRho = solver.MlRho,
            Start = rho is null ? null : solver.AsParent(),
            Cells = rho is null ? [] : problem.Cells(),
        };
        return rho is null
            ? estimate
            : estimate.With(new OfCells(problem.Table, byCell), options, error, new(solver.Widening));
    }

    /// <summary>Keeps only the table's columns, since the table itself is reused.</summary>
    private sealed class OfCells(CrossTable table, double[] byCell) : PairInfluence(table.Total)
    {
        private readonly byte[] _first = table.First.Ranks;
        private readonly byte[] _second = table.Second.Ranks;
        private readonly double[] _byCell = byCell;
        private readonly int _width = table.Width;

        public override double OwnVariance { get; } = OfCorrection(table, byCell);

        public override void Write(ReadOnlySpan<int> rows, Span<double> values)
        {
            byte[] first = _first;
            byte[] second = _second;
            double[] cells = _byCell;
            int width = _width;
            for (int i = 0; i < rows.Length; i++)
            {
                values[i] = cells[(first[rows[i]] * width) + second[rows[i]]];
            }
        }

        private static double OfCorrection(CrossTable table, double[] byCell)
        {
            (int row, int column, double weight) = table.Correction;
            double influence = byCell[(row * table.Width) + column] / table.Total;
            return weight > 0 ? table.VarianceWeight(row, column) * influence * influence : 0;
        }
    }
}
