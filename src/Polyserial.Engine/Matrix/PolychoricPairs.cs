using Polyserial.Engine.Batching;
using Polyserial.Engine.Polychoric;

namespace Polyserial.Engine.Matrix;

/// <summary>The pairs of two ordinal columns.</summary>
internal sealed class PolychoricPairs(MatrixOptions options) : IPairModel
{
    // Counting a row into a table by bits costs this share of a row of a polyserial fit.
    private const double CostOfRow = 1.0 / 64;

    // Writing out a column's copies pays only where it is in several pairs.
    private const int LeastColumnsForCopies = 5;

    // About a millisecond of work, and enough tables of each shape to fill the lanes.
    private static readonly ChunkLimits Limits = new(Fits: 256, Rows: long.MaxValue, Work: 128_000);

    public IEnumerable<PairEstimate> Fit(IEnumerable<PairTask> tasks, long count, MatrixMachine machine) =>
        machine.Run(tasks, CostOfRow, Limits, _ => new Worker(options));

    public static PairEstimate Estimate(PairTask task, TableFit fit, TableFitter fitter, MatrixOptions options)
    {
        var estimate = new PairEstimate(task, fit.Rho)
        {
            Status = fit.Status,
            N = fit.Table.N,
            Warnings = options.Diagnose || fit.Rho is null ? PolychoricWarnings.Of(fit) : [],
            Guess = fit.Status is FitStatus.Separation or FitStatus.NoConvergence
                ? fitter.Solver.Guess(fit.Table)
                : 0,
            MlRho = fit.MlRho,
            Start = fit.Rho is null ? null : fit,
            Cells = fit.Cells,
        };
        return fit.Rho is null
            ? estimate
            : estimate.With(new CellInfluence(task, fit), options, fit.StandardError, fit.Rule);
    }

    private sealed class Worker(MatrixOptions options) : IWorker<PairTask, PairEstimate>
    {
        private readonly TableFitter _fitter = new(options.Polychoric, options.Execution.Backend == Backend.Reference);
        private readonly RowCopies _copies = new();

        public void Process(ReadOnlySpan<PairTask> items, List<PairEstimate> results, CancellationToken cancellation)
        {
            var tables = new TableTask[items.Length];
            for (int i = 0; i < items.Length; i++)
            {
                cancellation.ThrowIfCancellationRequested();
                tables[i] = new(Count(items[i]), items[i].Parent?.Start as TableFit);
            }

            TableFit[] fits = _fitter.Fit(tables, cancellation);
            for (int i = 0; i < items.Length; i++)
            {
                PairTask task = items[i];
                results.Add(task.Parent is null ? Estimate(task, fits[i], _fitter, options) : new(task, fits[i].Rho));
            }
        }

        public void Dispose() { }

        private CrossTable Count(PairTask task)
        {
            MatrixSample sample = task.Sample;
            OrdinalCodes first = sample.Ordinal[task.First]!;
            OrdinalCodes second = sample.Ordinal[task.Second]!;
            return sample.Columns < LeastColumnsForCopies
                ? CrossTable.Count(first, second, sample.Weights)
                : _copies.Count(first, second, sample.Weights);
        }
    }
}
