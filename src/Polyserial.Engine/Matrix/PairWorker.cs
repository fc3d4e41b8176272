using Polyserial.Engine.Batching;
using Polyserial.Engine.Numerics;
using Polyserial.Engine.Pearson;
using Polyserial.Engine.Polychoric;
using Polyserial.Kernels;
using Polyserial.Kernels.Bivariate;
using Polyserial.Kernels.BivariateReference;

namespace Polyserial.Engine.Matrix;

/// <summary>One thread's share of the polychoric and Pearson pairs.</summary>
internal sealed class PairWorker : IWorker<PairTask, PairTask>
{
    private const int FewClusters = 20;

    private readonly MatrixOptions _options;
    private readonly RowUnits _units;
    private readonly PolychoricSolver _polychoric;
    private readonly PearsonSolver _pearson;
    private double[] _byCell = [];
    private double[] _byRow = [];
    private double[] _byUnit = [];

    public PairWorker(MatrixOptions options, RowUnits units)
    {
        IPairKernels kernels =
            options.Execution.Backend == Backend.Reference ? new ReferencePairKernels() : SimdPairKernels.Create();
        _options = options;
        _units = units;
        _polychoric = new(kernels, options.Polychoric);
        _pearson = new(kernels, options.Polyserial.Alpha);
    }

    public void Process(ReadOnlySpan<PairTask> items, List<PairTask> results, CancellationToken cancellation)
    {
        foreach (PairTask task in items)
        {
            cancellation.ThrowIfCancellationRequested();
            results.Add(task.Kind == PairKind.Pearson ? Pearson(task, cancellation) : Polychoric(task, cancellation));
        }
    }

    public void Dispose() { }

    private PairTask Polychoric(PairTask task, CancellationToken cancellation)
    {
        MatrixSample sample = task.Sample;
        PolychoricSolver solver = _polychoric;
        OrdinalCodes first = sample.Ordinal[task.First]!;
        OrdinalCodes second = sample.Ordinal[task.Second]!;
        solver.Fit(first, second, sample.Weights, task.Parent?.Polychoric, cancellation);
        double? rho = solver.Status.IsUsable() ? solver.Rho : null;
        if (task.Parent is not null)
        {
            return task with { Draw = rho };
        }

        CrossTable table = solver.Problem.Table;
        TableEvaluation at = solver.Problem.Evaluation;
        bool hasAll = solver.Status == FitStatus.Converged && at.Size == first.Levels.Length + second.Levels.Length - 1;
        var pair = new PairFit(task, _options)
        {
            Status = solver.Status,
            N = table.N,
            Guess = solver.Status is FitStatus.Separation or FitStatus.NoConvergence ? solver.Problem.Guess : 0,
            Rho = rho,
            Cells = rho is null ? [] : PolychoricReader.Cells(solver.Problem),
            Polychoric = hasAll ? at.At.ToArray() : [],
        };
        Span<double> byCell = Buffers.Reserve(ref _byCell, table.Length);
        pair.StandardError = rho is null ? null : TableInfluence.Write(solver, parameter: 0, byCell);
        pair.Warnings = PolychoricWarnings.Of(solver, pair.StandardError);
        if (rho is not null && (_units.AreClusters || _options.Covariance))
        {
            Attach(pair, new PairInfluence.OfCells(table, byCell), findsError: _units.AreClusters);
        }

        return task with
        {
            Fit = pair,
        };
    }

    private PairTask Pearson(PairTask task, CancellationToken cancellation)
    {
        MatrixSample sample = task.Sample;
        PearsonSolver solver = _pearson;
        ReadOnlySpan<double> x = sample.Continuous[task.First].Span,
            y = sample.Continuous[task.Second].Span;
        solver.Fit(x, y, sample.Weights, task.Parent?.Pearson, cancellation);
        if (task.Parent is not null)
        {
            return task with { Draw = solver.Estimate?.Rho };
        }

        var pair = new PairFit(task, _options)
        {
            Status = solver.Defect?.Status ?? FitStatus.Converged,
            Warnings = PearsonDefects.WarningsOf(solver),
            N = solver.N,
            Rho = solver.Estimate?.Rho,
            Guess = solver.Defect?.Status == FitStatus.Separation ? solver.Guess : 0,
            Pearson = solver.Estimate,
        };
        if (pair.Rho is not null)
        {
            Attach(pair, new PairInfluence.OfPearson(task, solver.Influence(), solver.Total), findsError: true);
        }

        return task with
        {
            Fit = pair,
        };
    }

    private void Attach(PairFit pair, PairInfluence influence, bool findsError)
    {
        if (findsError)
        {
            Span<double> byUnit = Buffers.Reserve(ref _byUnit, _units.Count);
            pair.Clusters = _units.Write(influence, 0, byUnit, ref _byRow);
            pair.StandardError = pair.Clusters == 1 ? null : Math.Sqrt(LongSpans.Dot(byUnit, byUnit));
        }

        if (pair.Clusters > 0 && Math.Round(pair.Clusters) < FewClusters)
        {
            string message =
                pair.Clusters == 1
                    ? "There is no standard error, because all rows with both values are in one cluster."
                    : $"The clusters are worth only {Math.Round(pair.Clusters)} of equal size, so the standard error "
                        + "is likely too small. Take the interval as a rough guide.";
            pair.Warnings = [.. pair.Warnings, new("few_clusters", message)];
        }

        pair.Influence = _options.Covariance && pair.StandardError is not null ? influence : null;
    }
}
