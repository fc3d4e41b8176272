using Polyserial.Engine.Backends;

namespace Polyserial.Engine.Batching;

/// <summary>
/// The batch driver. It cuts a stream of items into chunks, has workers fit a bounded number of them at a time, and
/// returns the results in order. It holds the back end open from one run to the next.
/// </summary>
internal sealed class Session : IDisposable
{
    // Rows × fits that one thread of the simd back end gets through in about ten seconds. ILGPU takes seconds to start,
    // so `auto` does not look for a GPU for less.
    private const long WorkWorthAGpu = 200_000_000;

    // Chunks wait in line up to this many rows, so that workers stay busy while the reader of the results pauses.
    private const long QueuedRows = 2_000_000;
    private const int QueuedChunksPerWorker = 16;

    private readonly CancellationToken _cancellation;
    private readonly GpuChooser _chooser;
    private IBackend _backend;
    private bool _mayMoveToGpu;

    public Session(ExecutionOptions options, CancellationToken cancellation, GpuChooser? chooser = null)
    {
        (_cancellation, _chooser) = (cancellation, chooser ?? new GpuChooser(options));
        bool wantsGpu = options.Backend == Backend.Gpu || options.Devices.Count > 0;
        _mayMoveToGpu = options.Backend == Backend.Auto && !wantsGpu;
        try
        {
            _backend = wantsGpu
                ? _chooser.OpenRequested()
                : new CpuBackend(options.Backend == Backend.Reference, options.ThreadCount);
        }
        catch
        {
            _chooser.Dispose();
            throw;
        }
    }

    public string BackendName => _backend.Name;

    /// <summary>Runs the job on each item. <paramref name="count"/> is their number, where it is known.</summary>
    public IEnumerable<TResult> Run<TItem, TResult>(
        IBatchJob<TItem, TResult> job,
        IEnumerable<TItem> items,
        long? count
    )
    {
        using var feed = new Feed<TItem, TResult>(job, items, count);
        while (feed.HasMore)
        {
            if (IsWorthAGpu(feed.ExpectedWork))
            {
                _mayMoveToGpu = false;
                _backend = (_chooser.MayHaveGpu ? _chooser.OpenIfFaster(feed.NextSize) : null) ?? _backend;
            }

            foreach (TResult result in RunOn(_backend, feed))
            {
                yield return result;
            }
        }

        feed.ThrowIfFailed();
    }

    public void Dispose()
    {
        _backend.Dispose();
        _chooser.Dispose();
    }

    private bool IsWorthAGpu(double work) => _mayMoveToGpu && work >= (double)WorkWorthAGpu * _backend.Workers;

    /// <summary>Runs until the items end, or until a stream of unknown length has grown enough to try a GPU.</summary>
    private IEnumerable<TResult> RunOn<TItem, TResult>(IBackend backend, Feed<TItem, TResult> feed)
    {
        Chunk<TItem, TResult> first = feed.Take(backend.Limits);
        return backend.Workers == 1 || !feed.HasMore ? RunHere(backend, first, feed) : RunOnCrew(backend, first, feed);
    }

    private IEnumerable<TResult> RunHere<TItem, TResult>(
        IBackend backend,
        Chunk<TItem, TResult> first,
        Feed<TItem, TResult> feed
    )
    {
        using var worker = new Worker(
            backend.EvaluatesChunksWhole ? backend.CreateEvaluator(0) : new SpreadEvaluator(backend),
            backend.EvaluatesChunksWhole
        );
        for (Chunk<TItem, TResult>? chunk = first; chunk is not null; chunk = Next(backend, feed))
        {
            chunk.RunOn(worker, _cancellation);
            foreach (TResult result in chunk.Results(_cancellation))
            {
                yield return result;
            }
        }
    }

    private IEnumerable<TResult> RunOnCrew<TItem, TResult>(
        IBackend backend,
        Chunk<TItem, TResult> first,
        Feed<TItem, TResult> feed
    )
    {
        using var crew = new Crew<TItem, TResult>(backend, _cancellation);
        var pending = new Queue<Chunk<TItem, TResult>>([first]);
        crew.Submit(first);
        for (long rows = first.Rows; pending.Count > 0;)
        {
            while (
                (
                    pending.Count <= backend.Workers
                    || (rows < QueuedRows && pending.Count < QueuedChunksPerWorker * backend.Workers)
                ) && Next(backend, feed) is { } chunk
            )
            {
                rows += chunk.Rows;
                pending.Enqueue(chunk);
                crew.Submit(chunk);
            }

            rows -= pending.Peek().Rows;
            foreach (TResult result in pending.Dequeue().Results(_cancellation))
            {
                yield return result;
            }
        }
    }

    private Chunk<TItem, TResult>? Next<TItem, TResult>(IBackend backend, Feed<TItem, TResult> feed) =>
        feed.HasMore && !IsWorthAGpu(feed.ExpectedWork) ? feed.Take(backend.Limits) : null;
}
