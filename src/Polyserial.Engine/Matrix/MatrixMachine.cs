using Polyserial.Engine.Batching;
using Polyserial.Engine.Fitting;
using Polyserial.Kernels.Bivariate;
using Polyserial.Kernels.BivariateReference;

namespace Polyserial.Engine.Matrix;

/// <summary>
/// Where a matrix's work is run and counted. Results come back in order on the calling thread, so the number of threads
/// changes none.
/// </summary>
internal sealed class MatrixMachine(
    MatrixOptions options,
    long steps,
    IProgress<MatrixProgress>? progress,
    CancellationToken cancellation
) : IDisposable
{
    // About a millisecond of work.
    private static readonly ChunkLimits PairLimits = new(Fits: 64, Rows: long.MaxValue, Work: 64_000);
    private static readonly ChunkLimits OneByOne = new(Fits: 1, Rows: long.MaxValue, Work: long.MaxValue);

    private long _done;
    private long _reportedAt;

    public CancellationToken Cancellation => cancellation;

    /// <summary>Runs polyserial fits on the chosen back end.</summary>
    public Driver Driver { get; } = new(options.Execution);

    /// <summary>Fits the pairs kind by kind, each to all the samples that <paramref name="tasksOf"/> lists.</summary>
    public IEnumerable<PairEstimate> Fit(
        IEnumerable<PairTask> pairs,
        int samples,
        Func<IEnumerable<PairTask>, IEnumerable<PairTask>> tasksOf
    )
    {
        MatrixOptions plain = options with { Estimator = Estimator.MaximumLikelihood };
        foreach (var kind in pairs.GroupBy(pair => (pair.Kind, pair.ByMl)))
        {
            MatrixOptions own = kind.Key.ByMl ? plain : options;
            IPairModel model = kind.Key.Kind switch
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

    /// <summary>
    /// Fits pairs on the processor, with a solver for each thread. A row of a polyserial fit costs 1.
    /// </summary>
    public IEnumerable<PairEstimate> Run<TSolver>(
        IEnumerable<PairTask> tasks,
        double costOfRow,
        Func<IPairKernels, TSolver> hire,
        Func<PairTask, TSolver, CancellationToken, PairEstimate> fit
    ) =>
        Run<PairTask, PairEstimate>(tasks, task => (int)(costOfRow * task.Sample.Rows), PairLimits, () =>
        {
            bool isReference = options.Execution.Backend == Backend.Reference;
            TSolver solver = hire(isReference ? new ReferencePairKernels() : SimdPairKernels.Create());
            return (task, stop) => fit(task, solver, stop);
        });

    /// <summary>Runs a function on 0, 1, 2 and so on. Each call holds about so many rows of memory.</summary>
    public IEnumerable<TResult> Map<TResult>(int count, int rows, Func<int, TResult> work) =>
        Run<int, TResult>(Enumerable.Range(0, count), _ => rows, OneByOne, () => (index, _) => work(index));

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

    /// <summary>Counts steps, and reports them some ten times a second.</summary>
    public void Advance(long done)
    {
        _done += done;
        if (progress is not null && (Environment.TickCount64 - _reportedAt >= 100 || (_done == steps && done > 0)))
        {
            _reportedAt = Environment.TickCount64;
            progress.Report(new(_done, steps));
        }
    }

    public void Dispose() => Driver.Dispose();

    private IEnumerable<TResult> Run<TItem, TResult>(
        IEnumerable<TItem> items,
        Func<TItem, int> rowsOf,
        ChunkLimits limits,
        Func<Func<TItem, CancellationToken, TResult>> hire
    )
    {
        using var feed = new Feed<TItem>(items, item => new(rowsOf(item), 1), null);
        int threads = options.Execution.ThreadCount;
        var scheduler = new Scheduler<TItem, TResult>(threads, limits, _ => new Mapper<TItem, TResult>(hire()));
        foreach (TResult result in scheduler.Run(feed, cancellation))
        {
            yield return result;
        }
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
