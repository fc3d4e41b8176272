using Polyserial.Engine.Backends;
using Polyserial.Engine.Batching;
using Polyserial.Engine.Fitting;
using Polyserial.Kernels.Gpu;
using Polyserial.Kernels.Simd;

namespace Polyserial.Engine.Offloading;

/// <summary>
/// A worker whose samples are made and fitted on the device, so that the host never passes over their points. It keeps
/// only fits that plainly converge. Any other item is done again from the start on the processor, which alone gives
/// the other statuses. Which way an item goes depends on that item alone, and so do its results.
/// </summary>
/// <param name="job">The same work without offloading.</param>
/// <param name="link">The device.</param>
/// <param name="precision">That of each fit's last evaluation.</param>
internal abstract class Offloader<TItem, TResult>(ISampleJob<TItem, TResult> job, DeviceLink link, Precision precision)
    : IWorker<TItem, TResult>
{
    private SearchDevice? _device;
    private FitWorker<TItem, TResult>? _onGpu,
        _onSimd;

    /// <summary>Reads solutions into results that carry the device's name.</summary>
    protected SolutionReader Reader { get; } = new(link.BackendName);

    private FitWorker<TItem, TResult> OnSimd => _onSimd ??= new(job, SimdEvaluator.Create(), false, precision);

    public void Process(ReadOnlySpan<TItem> items, List<TResult> results, CancellationToken cancellation)
    {
        link.Cores.Wait(cancellation);
        try
        {
            for (int count; !items.IsEmpty; items = items[count..])
            {
                bool takes = Takes(items[0]);
                count = 1;
                while (count < items.Length && (takes ? SharesBatch(items[0], items[count]) : !Takes(items[count])))
                {
                    count++;
                }

                if (takes)
                {
                    Offload(items[..count], results, cancellation);
                }
                else
                {
                    _onGpu ??= new(job, link.CreateEvaluator(), true, precision);
                    _onGpu.Process(items[..count], results, cancellation);
                }
            }
        }
        finally
        {
            link.Cores.Release();
        }
    }

    public void Dispose()
    {
        link.Dispose();
        _onGpu?.Dispose();
        _onSimd?.Dispose();
    }

    /// <summary>
    /// Whether the device can make and fit the item. If not, the host does, and the device evaluates.
    /// </summary>
    protected abstract bool Takes(TItem item);

    /// <summary>Whether an item can go into the batch of one that is taken.</summary>
    protected abstract bool SharesBatch(TItem taken, TItem other);

    /// <summary>A batch with each item's sample, and a search for each of its fits.</summary>
    protected abstract SearchBatch Stage(ReadOnlySpan<TItem> items, SearchDevice device);

    /// <summary>False where the processor must fit the item.</summary>
    /// <param name="item">The item.</param>
    /// <param name="place">Its place in the batch.</param>
    /// <param name="solutions">The solutions from its first fit on.</param>
    /// <param name="result">What the job would have collected.</param>
    protected abstract bool TryCollect(TItem item, int place, Solutions solutions, out TResult result);

    private void Offload(ReadOnlySpan<TItem> items, List<TResult> results, CancellationToken cancellation)
    {
        if (!TrySearch(items, out Solutions solutions, cancellation))
        {
            OnSimd.Process(items, results, cancellation);
            return;
        }

        for (int i = 0; i < items.Length; i++)
        {
            if (TryCollect(items[i], i, solutions, out TResult result))
            {
                results.Add(result);
            }
            else
            {
                OnSimd.Process(items.Slice(i, 1), results, cancellation);
            }

            solutions = solutions.After(job.SizeOf(items[i]).Fits);
        }
    }

    /// <summary>False where the device has failed, and the processor takes its place.</summary>
    private bool TrySearch(ReadOnlySpan<TItem> items, out Solutions solutions, CancellationToken cancellation)
    {
        solutions = default;
        try
        {
            if (!link.HasFailed)
            {
                _device ??= new(link.Queue, link.MostThreads, MayEndRough: precision == Precision.Single);
                solutions = RunWithoutCore(Stage(items, _device), cancellation);
                return true;
            }
        }
        catch (DeviceException failure)
        {
            link.Fail(failure);
        }

        return false;
    }

    /// <summary>This thread now mostly sleeps, so another may draw or collect its own batch.</summary>
    private Solutions RunWithoutCore(SearchBatch batch, CancellationToken cancellation)
    {
        link.Cores.Release();
        try
        {
            return batch.Run(cancellation);
        }
        finally
        {
            link.Cores.Wait(CancellationToken.None);
        }
    }
}
