namespace Polyserial.Engine.Batching;

/// <summary>One thread's share of a batch, with whatever memory it reuses from one item to the next.</summary>
internal interface IWorker<TItem, TResult> : IDisposable
{
    /// <summary>Adds a result for each item, in order. Those added before an exception are still returned.</summary>
    void Process(ReadOnlySpan<TItem> items, List<TResult> results, CancellationToken cancellation);
}

/// <summary>
/// Cuts a stream of items into chunks, has a bounded number of them under way at a time, and returns the results in
/// the items' order. What an item is, and what is done to it, only the workers know.
/// </summary>
/// <param name="threads">The most workers to create.</param>
/// <param name="limits">The size of a chunk.</param>
/// <param name="createWorker">Makes the worker with this number, on the thread that will use it.</param>
internal sealed class Scheduler<TItem, TResult>(
    int threads,
    ChunkLimits limits,
    Func<int, IWorker<TItem, TResult>> createWorker
)
{
    // Chunks wait in line up to this many rows, so that workers stay busy while the reader of the results pauses.
    private const long QueuedRows = 2_000_000;
    private const int QueuedChunksPerWorker = 16;

    /// <summary>Makes the worker for a batch on the calling thread, where that differs from the first.</summary>
    public Func<IWorker<TItem, TResult>>? CreateLoneWorker { get; init; }

    /// <summary>Is asked before each later chunk. True ends the run, and leaves the rest in the feed.</summary>
    public Func<bool>? ShouldPause { get; init; }

    /// <summary>Runs the feed's items. A failure to read them is thrown after the results before it.</summary>
    public IEnumerable<TResult> Run(Feed<TItem> feed, CancellationToken cancellation)
    {
        if (feed.HasMore)
        {
            Chunk<TItem, TResult> first = feed.Take<TResult>(limits);
            bool alone = threads == 1 || !feed.HasMore;

            // Only this loop passes over single results, as the calling thread has to keep up with a GPU.
            foreach (var chunk in alone ? RunHere(first, feed, cancellation) : RunOnPool(first, feed, cancellation))
            {
                List<TResult> results = chunk.Results();
                for (int i = 0; i < results.Count; i++)
                {
                    cancellation.ThrowIfCancellationRequested();
                    yield return results[i];
                }

                chunk.ThrowIfFailed();
            }
        }

        feed.ThrowIfFailed();
    }

    private IEnumerable<Chunk<TItem, TResult>> RunHere(
        Chunk<TItem, TResult> first,
        Feed<TItem> feed,
        CancellationToken cancellation
    )
    {
        using IWorker<TItem, TResult> worker = CreateLoneWorker?.Invoke() ?? createWorker(0);
        for (Chunk<TItem, TResult>? chunk = first; chunk is not null; chunk = Next(feed))
        {
            chunk.RunOn(() => worker, cancellation);
            yield return chunk;
        }
    }

    private IEnumerable<Chunk<TItem, TResult>> RunOnPool(
        Chunk<TItem, TResult> first,
        Feed<TItem> feed,
        CancellationToken cancellation
    )
    {
        using var pool = new WorkerPool<TItem, TResult>(threads, createWorker, cancellation);
        var pending = new Queue<Chunk<TItem, TResult>>([first]);
        pool.Submit(first);
        for (long rows = first.Rows; pending.Count > 0;)
        {
            while (HasRoom(pending.Count, rows) && Next(feed) is { } chunk)
            {
                rows += chunk.Rows;
                pending.Enqueue(chunk);
                pool.Submit(chunk);
            }

            rows -= pending.Peek().Rows;
            yield return pending.Dequeue();
        }
    }

    private bool HasRoom(int chunks, long rows) =>
        chunks <= threads || (rows < QueuedRows && chunks < QueuedChunksPerWorker * threads);

    private Chunk<TItem, TResult>? Next(Feed<TItem> feed) =>
        feed.HasMore && ShouldPause?.Invoke() != true ? feed.Take<TResult>(limits) : null;
}
