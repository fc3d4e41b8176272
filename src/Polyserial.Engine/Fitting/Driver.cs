using System.Diagnostics;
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
    private const long WorkWorthAGpu = 500_000_000;

    // Each thread's share of a race: enough for a GPU's buffers and first rounds not to decide it.
    private const long WorkOfARace = 10_000_000;

    private readonly GpuChooser _chooser;
    private IBackend _backend;
    private bool _mayMoveToGpu;
    private bool _isDisposed;

    public Driver(ExecutionOptions options, GpuChooser? chooser = null)
    {
        _chooser = chooser ?? new GpuChooser(options);
        bool wantsGpu = options.Backend == Backend.Gpu || options.Devices.Count > 0;
        _mayMoveToGpu = options.Backend == Backend.Auto && !wantsGpu;
        _backend = wantsGpu
            ? _chooser.OpenRequested()
            : new CpuBackend(options.Backend == Backend.Reference, options.ThreadCount);
    }

    public string BackendName => _backend.Name;

    /// <summary>Runs the job on each item. <paramref name="count"/> is their number, where it is known.</summary>
    public IEnumerable<TResult> Run<TItem, TResult>(
        ISampleJob<TItem, TResult> job,
        IEnumerable<TItem> items,
        long? count,
        CancellationToken cancellation = default
    ) => Run(job, offload: null, items, count, cancellation);

    /// <summary>The same for a job that has a worker of its own for a GPU.</summary>
    public IEnumerable<TResult> Run<TItem, TResult>(
        ISampleJob<TItem, TResult> job,
        Offload<TItem, TResult>? offload,
        IEnumerable<TItem> items,
        long? count,
        CancellationToken cancellation
    )
    {
        TItem next = default!;
        using var feed = new Feed<TItem>(items, item => job.SizeOf(next = item), count);
        do
        {
            ObjectDisposedException.ThrowIf(_isDisposed, this);
            if (feed.HasMore && IsWorthAGpu(feed.ExpectedWork))
            {
                _mayMoveToGpu = false;
                Func<IBackend, bool>? race = offload is null
                    ? null
                    : gpu => Wins(gpu, job, next, offload, cancellation);
                _backend = _chooser.OpenForLongJob(feed.NextSize, race) ?? _backend;
            }

            double fits = (double?)count * feed.NextSize.Fits ?? double.PositiveInfinity;
            Scheduler<TItem, TResult> scheduler = SchedulerFor(_backend, job, offload, fits, () =>
                IsWorthAGpu(feed.ExpectedWork)
            );
            foreach (TResult result in scheduler.Run(feed, cancellation))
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
        }
    }

    /// <summary>It runs until the items end, or a stream of unknown length has grown enough to try a GPU.</summary>
    private static Scheduler<TItem, TResult> SchedulerFor<TItem, TResult>(
        IBackend backend,
        ISampleJob<TItem, TResult> job,
        Offload<TItem, TResult>? offload,
        double fits,
        Func<bool>? shouldPause
    )
    {
        FitWorker<TItem, TResult> Hire(IEvaluator evaluator) => new(job, evaluator, backend.EvaluatesChunksWhole);

        return backend is GpuBackend gpu
            ? new(gpu.Workers, gpu.LimitsFor(fits), worker =>
                offload?.Invoke(gpu.Link(worker)) ?? Hire(gpu.CreateEvaluator(worker))
            )
            : new(backend.Workers, backend.Limits, worker => Hire(backend.CreateEvaluator(worker)))
            {
                HireAlone = () => Hire(new SpreadEvaluator(backend)),
                ShouldPause = shouldPause,
            };
    }

    private bool IsWorthAGpu(double work) => _mayMoveToGpu && work >= (double)WorkWorthAGpu * _backend.Workers;

    /// <summary>
    /// Whether a GPU gets through many copies of an item sooner than the processor, with all threads.
    /// </summary>
    private bool Wins<TItem, TResult>(
        IBackend gpu,
        ISampleJob<TItem, TResult> job,
        TItem item,
        Offload<TItem, TResult> offload,
        CancellationToken cancellation
    )
    {
        ItemSize size = job.SizeOf(item);
        long each = Math.Clamp(WorkOfARace / Math.Max((long)size.Rows * size.Fits, 1), 1, 20_000);
        int copies = (int)each * _backend.Workers;
        TimeSpan Time(IBackend backend, TimeSpan limit)
        {
            using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
            using var feed = new Feed<TItem>(Enumerable.Repeat(item, copies), job.SizeOf, copies);
            long start = Stopwatch.GetTimestamp();
            stop.CancelAfter(limit);
            try
            {
                _ = SchedulerFor(backend, job, offload, (double)copies * size.Fits, null).Run(feed, stop.Token).Count();
                return Stopwatch.GetElapsedTime(start);
            }
            catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
            {
                return TimeSpan.MaxValue;
            }
        }

        // The first runs compile the host's code.
        TimeSpan simd = Enumerable.Range(0, 2).Min(_ => Time(_backend, Timeout.InfiniteTimeSpan));
        return Enumerable.Range(0, 3).Any(_ => Time(gpu, simd) < simd);
    }
}
