using Polyserial.Engine.Backends;
using Polyserial.Engine.Batching;
using Polyserial.Kernels;

namespace Polyserial.Engine.Fitting;

/// <summary>
/// Runs jobs of polyserial fits on a back end, which it chooses and holds open from one run to the next.
/// </summary>
internal sealed class Driver : IDisposable
{
    // Rows × fits that one thread of the simd back end gets through in about ten seconds. ILGPU takes seconds to start,
    // so `auto` does not look for a GPU for less.
    private const long WorkWorthAGpu = 200_000_000;

    private readonly GpuChooser _chooser;
    private IBackend _backend;
    private bool _mayMoveToGpu;
    private bool _isDisposed;

    public Driver(ExecutionOptions options, GpuChooser? chooser = null)
    {
        _chooser = chooser ?? new GpuChooser(options);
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
        ISampleJob<TItem, TResult> job,
        IEnumerable<TItem> items,
        long? count,
        CancellationToken cancellation = default
    )
    {
        using var feed = new Feed<TItem>(items, job.SizeOf, count);
        do
        {
            ObjectDisposedException.ThrowIf(_isDisposed, this);
            if (feed.HasMore && IsWorthAGpu(feed.ExpectedWork))
            {
                _mayMoveToGpu = false;
                _backend = (_chooser.MayHaveGpu ? _chooser.OpenIfFaster(feed.NextSize) : null) ?? _backend;
            }

            foreach (TResult result in SchedulerFor(_backend, job, feed).Run(feed, cancellation))
            {
                yield return result;
            }
        } while (feed.HasMore);
    }

    public void Dispose()
    {
        if (!Interlocked.Exchange(ref _isDisposed, true))
        {
            _backend.Dispose();
            _chooser.Dispose();
        }
    }

    private bool IsWorthAGpu(double work) => _mayMoveToGpu && work >= (double)WorkWorthAGpu * _backend.Workers;

    /// <summary>It runs until the items end, or a stream of unknown length has grown enough to try a GPU.</summary>
    private Scheduler<TItem, TResult> SchedulerFor<TItem, TResult>(
        IBackend backend,
        ISampleJob<TItem, TResult> job,
        Feed<TItem> feed
    )
    {
        FitWorker<TItem, TResult> Hire(IEvaluator evaluator) => new(job, evaluator, backend.EvaluatesChunksWhole);

        return new(backend.Workers, backend.Limits, worker => Hire(backend.CreateEvaluator(worker)))
        {
            HireAlone = backend.EvaluatesChunksWhole ? null : () => Hire(new SpreadEvaluator(backend)),
            ShouldPause = () => IsWorthAGpu(feed.ExpectedWork),
        };
    }
}
