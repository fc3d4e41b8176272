using Polyserial.Engine.Batching;
using Polyserial.Engine.Inference;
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
                results.Add(items[i].Parent is null ? Estimate(items[i], fits[i]) : new(items[i], fits[i].Rho));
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

        private PairEstimate Estimate(PairTask task, TableFit fit)
        {
            var estimate = new PairEstimate(task, fit.Rho)
            {
                Status = fit.Status,
                N = fit.Table.N,
                Warnings = options.Diagnose || fit.Rho is null ? PolychoricWarnings.Of(fit) : [],
                Guess = fit.Status is FitStatus.Separation or FitStatus.NoConvergence
                    ? _fitter.Solver.Guess(fit.Table)
                    : 0,
                MlRho = fit.MlRho,
                Start = fit.Rho is null ? null : fit,
                Cells = fit.Cells,
            };
            return fit.Rho is null
                ? estimate
                : estimate.With(new OfCells(task, fit), options, fit.StandardError, fit.Rule);
        }
    }

    private sealed class OfCells(PairTask task, TableFit fit) : PairInfluence(fit.Table.Total)
    {
        public override double OwnVariance
        {
            get
            {
                (int cell, double weight) = fit.Table.Correction;
                return weight > 0 ? fit.Table.Squares[cell] * Math.Pow(fit.Influence[cell] * PerTotal, 2) : 0;
            }
        }

        private int Width => fit.Table.Second.Codes.Levels.Length + 1;

        /// <summary>By the columns' ranks, with NaN for a missing value. Few runs need it.</summary>
        private double[] ByRanks => field ??= SpreadOverRanks();

        public override void Write(ReadOnlySpan<int> rows, Span<double> values)
        {
            byte[] first = task.Sample.Ordinal[task.First]!.Ranks;
            byte[] second = task.Sample.Ordinal[task.Second]!.Ranks;
            double[] cells = ByRanks;
            int width = Width;
            for (int i = 0; i < rows.Length; i++)
            {
                values[i] = cells[(first[rows[i]] * width) + second[rows[i]]];
            }
        }

        private double[] SpreadOverRanks()
        {
            double[] cells = new double[(fit.Table.First.Codes.Levels.Length + 1) * Width];
            Array.Fill(cells, double.NaN);
            int next = 0;
            foreach (byte row in fit.Table.First.Ranks.Span)
            {
                foreach (byte column in fit.Table.Second.Ranks.Span)
                {
                    cells[(row * Width) + column] = fit.Influence[next++];
                }
            }

            return cells;
        }
    }
}
