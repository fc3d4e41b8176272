using Polyserial.Engine.Backends;
using Polyserial.Engine.Batching;
using Polyserial.Engine.Fitting;
using Polyserial.Kernels.Bivariate;
using Polyserial.Kernels.BivariateReference;

namespace Polyserial.Engine.Matrix;

/// <summary>
/// Where a matrix's work is run and counted. Results come back in order on the calling thread, so the number of threads
/// changes none.
/// </summary>
/// <param name="options">How to fit.</param>
/// <param name="driver">A session's back end; null to do all work on the calling thread.</param>
/// <param name="cancellation">Stops the work.</param>
internal sealed class MatrixMachine(MatrixOptions options, Driver? driver, CancellationToken cancellation)
{
    // About a millisecond of work.
    private static readonly ChunkLimits PairLimits = new(Fits: 64, Rows: long.MaxValue, Work: 64_000);
    private static readonly ChunkLimits OneByOne = new(Fits: 1, Rows: long.MaxValue, Work: long.MaxValue);

    // The calling thread's worker for each model. Its buffers would take as long to grow as a small matrix to fit.
    private readonly Dictionary<(PairKind, bool ByMl), KeptWorker> _workers = [];
    private (PairKind Kind, bool ByMl) _model;
    private IProgress<MatrixProgress>? _progress;
    private long _steps;
    private long _done;
    private long _reportedAt;

    public MatrixOptions Options => options;

    public CancellationToken Cancellation => cancellation;

    private bool IsReference => options.Execution.Backend == Backend.Reference;

    private int Threads => driver is null ? 1 : options.Execution.ThreadCount;

    /// <summary>For a worker of a batch, which keeps it for all of its data sets.</summary>
    public static MatrixMachine OnThisThread(MatrixOptions options, CancellationToken cancellation) =>
        new(options, driver: null, cancellation);

    /// <summary>Fits the pairs kind by kind, each to all the samples that <paramref name="tasksOf"/> lists.</summary>
    public IEnumerable<PairEstimate> Fit(
        IEnumerable<PairTask> pairs,
        int samples,
        Func<IEnumerable<PairTask>, IEnumerable<PairTask>> tasksOf
    )
    {
        foreach (IGrouping<int, PairTask> kind in pairs.GroupBy(pair => (2 * (int)pair.Kind) + (pair.ByMl ? 1 : 0)))
        {
            _model = (kind.First().Kind, kind.First().ByMl);
            MatrixOptions own = _model.ByMl ? options with { Estimator = Estimator.MaximumLikelihood } : options;
            IPairModel model = _model.Kind switch
            {
                PairKind.Polychoric => new PolychoricPairs(own),
                PairKind.Polyserial => new PolyserialPairs(own),
                _ => new PearsonPairs(own),
            };
            foreach (PairEstimate done in model.Fit(tasksOf(kind), (long)samples * kind.Count(), this))
            {
                Advance(1);
                yield return done;
            }
        }
    }

    /// <summary>Fits polyserial pairs on the session's back end.</summary>
    public IEnumerable<PairEstimate> Run(PolyserialPairs job, IEnumerable<PairTask> tasks, long count)
    {
        FitWorker<PairTask, PairEstimate> Create(IPairKernels _) =>
            new(job, new CpuBackend(IsReference, threads: 1).CreateEvaluator(0), evaluatesChunksWhole: false);
        return driver?.Run(job, tasks, count, cancellation) ?? Run(tasks, costOfRow: 1, PairLimits, Create);
    }

    /// <summary>Fits pairs on the processor, a chunk at a time. A row of a polyserial fit costs 1.</summary>
    public IEnumerable<PairEstimate> Run(
        IEnumerable<PairTask> tasks,
        double costOfRow,
        ChunkLimits limits,
        Func<IPairKernels, IWorker<PairTask, PairEstimate>> createWorker
    )
    {
        IWorker<PairTask, PairEstimate> Create(int _) =>
            createWorker(IsReference ? new ReferencePairKernels() : SimdPairKernels.Create());
        (PairKind, bool) model = _model;
        var scheduler = new Scheduler<PairTask, PairEstimate>(Threads, limits, Create)
        {
            CreateLoneWorker = () => _workers.GetValueOrDefault(model) ?? (_workers[model] = new(Create(0))),
        };
        return Run(scheduler, tasks, task => (int)(costOfRow * task.Sample.Rows));
    }

    /// <summary>The same for a solver that takes one pair at a time.</summary>
    public IEnumerable<PairEstimate> Run<TSolver>(
        IEnumerable<PairTask> tasks,
        double costOfRow,
        Func<IPairKernels, TSolver> createSolver,
        Func<PairTask, TSolver, CancellationToken, PairEstimate> fit
    ) =>
        Run(tasks, costOfRow, PairLimits, kernels =>
        {
            TSolver solver = createSolver(kernels);
            return new Mapper<PairTask, PairEstimate>((task, stop) => fit(task, solver, stop));
        });

    /// <summary>Runs a function on 0, 1, 2 and so on. Each call holds about so many rows of memory.</summary>
    public IEnumerable<TResult> Map<TResult>(int count, int rows, Func<int, TResult> work)
    {
        var mapper = new Mapper<int, TResult>((index, _) => work(index));
        return Run(new Scheduler<int, TResult>(Threads, OneByOne, _ => mapper), Enumerable.Range(0, count), _ => rows);
    }

    public void ForEach(int count, Action<int> work)
    {
        foreach (object? _ in Map<object?>(count, rows: 0, index =>
            {
                work(index);
                return null;
            }))
        {
            Advance(0);
        }
    }

    /// <summary>Begins to count toward so many steps.</summary>
    public void ReportTo(IProgress<MatrixProgress>? progress, long steps) =>
        (_progress, _steps, _done) = (progress, steps, 0);

    /// <summary>Counts steps, and reports them some ten times a second.</summary>
    public void Advance(long done)
    {
        _done += done;
        if (_progress is not null && (Environment.TickCount64 - _reportedAt >= 100 || (_done == _steps && done > 0)))
        {
            _reportedAt = Environment.TickCount64;
            _progress.Report(new(_done, _steps));
        }
    }

    private IEnumerable<TResult> Run<TItem, TResult>(
        Scheduler<TItem, TResult> scheduler,
        IEnumerable<TItem> items,
        Func<TItem, int> rowsOf
    )
    {
        using var feed = new Feed<TItem>(items, item => new(rowsOf(item), 1), null);
        foreach (TResult result in scheduler.Run(feed, cancellation))
        {
            yield return result;
        }
    }

    /// <summary>It outlasts a run. The processor's workers hold nothing but managed memory.</summary>
    private sealed class KeptWorker(IWorker<PairTask, PairEstimate> worker) : IWorker<PairTask, PairEstimate>
    {
        public void Process(ReadOnlySpan<PairTask> items, List<PairEstimate> results, CancellationToken cancellation) =>
            worker.Process(items, results, cancellation);

        public void Dispose() { }
    }

    private sealed class Mapper<TItem, TResult>(Func<TItem, CancellationToken, TResult> work) : IWorker<TItem, TResult>
    {
        public void Process(ReadOnlySpan<TItem> items, List<TResult> results, CancellationToken cancellation)
        {
            foreach (TItem item in items)
            {
                cancellation.ThrowIfCancellationRequested();
                results.Add(work(item, cancellation));
            }
        }

        public void Dispose() { }
    }
}
