using System.Diagnostics;
using Polyserial.Engine.Backends;
using Polyserial.Engine.Batching;

namespace Polyserial.Engine.Fitting;

/// <summary>
/// Runs jobs of polyserial fits on a back end, which it chooses and holds open from one run to the next.
/// </summary>
internal sealed class Driver : IDisposable
{
    // Each thread's share of a race: enough for a GPU's buffers and first rounds not to decide it.
    private const long WorkOfARace = 10_000_000;

    // A race is run up to five times, so this keeps it to a tenth of a short job.
    private const double RaceShare = 0.02;

    private readonly GpuChooser _chooser;
    private readonly Precision _precision;
    private IBackend _backend;
    private bool _mayMoveToGpu;
    private bool _isDisposed;

    public Driver(ExecutionOptions options, GpuChooser? chooser = null)
    {
        _chooser = chooser ?? new GpuChooser(options);
        _precision = options.Precision;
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
    ) => Run(new Work<TItem, TResult>(job.SizeOf, WorkerFactory(job), Offload: null), items, count, cancellation);

    /// <summary>
    /// The same for a job with a worker that makes its samples on a GPU. A race runs copies of an item, and so runs the
    /// rehearsal, which must have no effects.
    /// </summary>
    public IEnumerable<TResult> Run<TResult>(
        FitThenJob<TResult> job,
        FitThenJob<TResult> rehearsal,
        Func<FitThenJob<TResult>, DeviceLink, Precision, IWorker<FitRequest, TResult>> offload,
        IEnumerable<FitRequest> items,
        long? count,
        CancellationToken cancellation
    )
    {
        Work<FitRequest, TResult> WorkOf(FitThenJob<TResult> own) =>
            new(own.SizeOf, WorkerFactory(own), link => offload(own, link, _precision));
        return Run(WorkOf(job) with { Rehearsal = WorkOf(rehearsal) }, items, count, cancellation);
    }

    /// <summary>
    /// The same for a job that writes its results into columns, and has a worker that makes its samples on a GPU. Its
    /// items may be run any number of times. Blocks are returned as they are finished, and the count is that of items.
    /// </summary>
    public IEnumerable<Block<TItem>> Run<TItem, TResult>(
        ISampleJob<TItem, TResult> job,
        Func<DeviceLink, Precision, IWorker<TItem, TResult>> offload,
        IEnumerable<Block<TItem>> blocks,
        long? count,
        CancellationToken cancellation
    )
        where TItem : IConsecutive<TItem>
    {
        var work = new Work<Block<TItem>, Block<TItem>>(
            block => job.SizeOf(block.First) with { Samples = block.Count },
            (evaluator, isWhole) => new BlockWorker<TItem, TResult>(WorkerFactory(job)(evaluator, isWhole)),
            link => new BlockWorker<TItem, TResult>(offload(link, _precision))
        );
        return Run(work, blocks, count, cancellation);
    }

    public void Dispose()
    {
        if (!Interlocked.Exchange(ref _isDisposed, true))
        {
            _backend.Dispose();
        }
    }

    private Func<IEvaluator, bool, IWorker<TItem, TResult>> WorkerFactory<TItem, TResult>(
        ISampleJob<TItem, TResult> job
    ) =>
        (evaluator, isWhole) =>
            new FitWorker<TItem, TResult>(job, evaluator, isWhole, job.NeedsDouble ? Precision.Double : _precision);

    private IEnumerable<TResult> Run<TItem, TResult>(
        Work<TItem, TResult> work,
        IEnumerable<TItem> items,
        long? count,
        CancellationToken cancellation
    )
    {
        TItem next = default!;
        using var feed = new Feed<TItem>(items, item => work.SizeOf(next = item), count);
        do
        {
            ObjectDisposedException.ThrowIf(_isDisposed, this);
            if (feed.HasMore && IsWorthAGpu(feed.ExpectedWork))
            {
                double expected = feed.ExpectedWork;
                bool Race(IBackend gpu) => Wins(gpu, work.Rehearsal ?? work, next, RaceShare * expected, cancellation);
                IBackend? faster = _chooser.OpenIfFaster(expected, feed.NextSize, work.Offload is null ? null : Race);
                (_backend, _mayMoveToGpu) = (faster ?? _backend, faster is null);
            }

            double fits = (double?)count * feed.NextSize.Fits ?? double.PositiveInfinity;
            var scheduler = SchedulerFor(_backend, work, fits, shouldPause: () => IsWorthAGpu(feed.ExpectedWork));
            foreach (TResult result in scheduler.Run(feed, cancellation))
            {
                yield return result;
            }
        } while (feed.HasMore);
    }

    /// <summary>It runs until the items end, or a stream of unknown length has grown enough to try a GPU.</summary>
    private static Scheduler<TItem, TResult> SchedulerFor<TItem, TResult>(
        IBackend backend,
        Work<TItem, TResult> work,
        double fits,
        Func<bool>? shouldPause
    )
    {
        IWorker<TItem, TResult> CreateWorker(IEvaluator evaluator) =>
            work.CreateWorker(evaluator, backend.EvaluatesChunksWhole);

        return backend is GpuBackend gpu
            ? new(work.Offload is null ? gpu.Workers / 2 : gpu.Workers, gpu.LimitsFor(fits), worker =>
                work.Offload?.Invoke(gpu.Link(worker)) ?? CreateWorker(gpu.CreateEvaluator(worker))
            )
            : new(backend.Workers, backend.Limits, worker => CreateWorker(backend.CreateEvaluator(worker)))
            {
                CreateLoneWorker = () => CreateWorker(new SpreadEvaluator(backend)),
                ShouldPause = shouldPause,
            };
    }

    private bool IsWorthAGpu(double work) => _mayMoveToGpu && _chooser.IsWorthTrying(work);

    /// <summary>
    /// Whether a GPU gets through many copies of an item sooner than the processor, with all threads.
    /// </summary>
    private bool Wins<TItem, TResult>(
        IBackend gpu,
        Work<TItem, TResult> work,
        TItem item,
        double mostWork,
        CancellationToken cancel
    )
    {
        ItemSize size = work.SizeOf(item);
        long share = (long)Math.Min(mostWork / _backend.Workers, WorkOfARace);
        long each = Math.Clamp(share / Math.Max(size.Work, 1), 1, 20_000 / size.Samples);
        int copies = (int)each * _backend.Workers;
        double fits = (double)copies * size.Samples * size.Fits;
        TimeSpan Time(IBackend backend, TimeSpan limit)
        {
            using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancel);
            using var feed = new Feed<TItem>(Enumerable.Repeat(item, copies), work.SizeOf, count: null);
            long start = Stopwatch.GetTimestamp();
            stop.CancelAfter(limit);
            try
            {
                _ = SchedulerFor(backend, work, fits, shouldPause: null).Run(feed, stop.Token).Count();
                return Stopwatch.GetElapsedTime(start);
            }
            catch (OperationCanceledException) when (!cancel.IsCancellationRequested)
            {
                return TimeSpan.MaxValue;
            }
        }

        // The first runs compile the host's code.
        TimeSpan simd = Enumerable.Range(0, 2).Min(_ => Time(_backend, Timeout.InfiniteTimeSpan));
        return Enumerable.Range(0, 3).Any(_ => Time(gpu, simd) < simd);
    }

    /// <summary>A job as its workers: one that is given an evaluator, and perhaps one that is given a device.</summary>
    private sealed record Work<TItem, TResult>(
        Func<TItem, ItemSize> SizeOf,
        Func<IEvaluator, bool, IWorker<TItem, TResult>> CreateWorker,
        Func<DeviceLink, IWorker<TItem, TResult>>? Offload,
        Work<TItem, TResult>? Rehearsal = null
    );
}
