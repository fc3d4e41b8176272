using Polyserial.Engine.Batching;
using Polyserial.Engine.Fitting;

namespace Polyserial.Engine.Matrix;

/// <summary>
/// Where a matrix's work is run and counted. Results come back in order on the calling thread, so the number of threads
/// changes none.
/// </summary>
internal sealed class MatrixMachine(
    ExecutionOptions execution,
    long steps,
    IProgress<MatrixProgress>? progress,
    CancellationToken cancellation
) : IDisposable
{
    // About a millisecond of work. Counting a row into a table costs a sixteenth of fitting it.
    private static readonly ChunkLimits PairLimits = new(Fits: 64, Rows: long.MaxValue, Work: 64_000);
    private const int RowsPerCountedRow = 16;

    private readonly Driver _driver = new(execution);
    private long _done;
    private long _reportedAt;

    public CancellationToken Cancellation => cancellation;

    /// <summary>
    /// Fits all of the tasks, those of the processor first. Each call of <paramref name="tasks"/> lists them anew.
    /// </summary>
    /// <param name="options">How to fit.</param>
    /// <param name="units">The independent parts of the tasks' sample.</param>
    /// <param name="tasks">Lists the polyserial tasks, or all others.</param>
    /// <param name="polyserialCount">
    /// How many polyserial tasks there are, which decides whether a GPU is worth it.
    /// </param>
    public IEnumerable<PairTask> Fit(
        MatrixOptions options,
        RowUnits units,
        Func<bool, IEnumerable<PairTask>> tasks,
        long polyserialCount
    )
    {
        static ItemSize SizeOf(PairTask task) =>
            new(task.Sample.Rows / (task.Kind == PairKind.Polychoric ? RowsPerCountedRow : 1), 1);

        using var feed = new Feed<PairTask>(tasks(false), SizeOf, null);
        var scheduler = new Scheduler<PairTask, PairTask>(execution.ThreadCount, PairLimits, _ => new PairWorker(
            options,
            units
        ));
        IEnumerable<PairTask> polyserial =
            polyserialCount == 0
                ? []
                : _driver.Run(new PolyserialPairJob(options), tasks(true), polyserialCount, cancellation);
        foreach (PairTask done in scheduler.Run(feed, cancellation).Concat(polyserial))
        {
            Advance(1);
            yield return done;
        }
    }

    /// <summary>Runs a function on 0, 1, 2 and so on. Each call holds about so many rows of memory.</summary>
    public IEnumerable<TResult> Map<TResult>(int count, int rows, Func<int, TResult> work)
    {
        using var feed = new Feed<int>(Enumerable.Range(0, count), _ => new(rows, 1), count);
        var scheduler = new Scheduler<int, TResult>(
            execution.ThreadCount,
            new(Fits: 1, Rows: long.MaxValue, Work: long.MaxValue),
            _ => new Mapper<TResult>(work)
        );
        foreach (TResult result in scheduler.Run(feed, cancellation))
        {
            yield return result;
        }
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

    public void Dispose() => _driver.Dispose();

    private sealed class Mapper<TResult>(Func<int, TResult> work) : IWorker<int, TResult>
    {
        public void Process(ReadOnlySpan<int> items, List<TResult> results, CancellationToken cancellation)
        {
            foreach (int item in items)
            {
                cancellation.ThrowIfCancellationRequested();
                results.Add(work(item));
            }
        }

        public void Dispose() { }
    }
}
