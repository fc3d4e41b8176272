using Polyserial.Engine.Backends;
using Polyserial.Engine.Batching;
using Polyserial.Engine.Fitting;
using Polyserial.Kernels.Gpu;
using Polyserial.Kernels.Simd;

namespace Polyserial.Engine.Offloading;

/// <summary>
/// A worker whose samples are made on the device, so that the host never passes over their points. It keeps only fits
/// that plainly converge. Any other item is done again from the start on the processor, which alone gives the other
/// statuses. Which way an item goes depends on that item alone, and so do its results.
/// </summary>
/// <param name="job">The same work without offloading.</param>
/// <param name="link">The device.</param>
/// <param name="precision">That of each fit's last evaluation.</param>
internal abstract class Offloader<TItem, TResult>(ISampleJob<TItem, TResult> job, DeviceLink link, Precision precision)
    : IWorker<TItem, TResult>
{
    private readonly SearchBatch _searches = new(precision);
    private readonly CategoryTable _table = new();
    private readonly SampleOutline _outline = new();
    private readonly List<ReusedFit?> _reused = [];
    private Placed[] _placed = [];
    private FitResult[] _fits = [];
    private Round? _round;
    private FitWorker<TItem, TResult>? _onGpu,
        _onSimd;

    private FitWorker<TItem, TResult> OnSimd => _onSimd ??= new(job, SimdEvaluator.Create(), false, precision);

    public void Process(ReadOnlySpan<TItem> items, List<TResult> results, CancellationToken cancellation)
    {
        for (int count; !items.IsEmpty; items = items[count..])
        {
            bool takes = Takes(items[0]);
            count = 1;
            while (count < items.Length && (takes ? SharesBatch(items[0], items[count]) : !Takes(items[count])))
            {
                count++;
            }

            if (!takes)
            {
                _onGpu ??= new(job, link.CreateEvaluator(), true, precision);
                _onGpu.Process(items[..count], results, cancellation);
            }
            else if (TrySearch(items[..count], cancellation))
            {
                Finish(items[..count], results, cancellation);
            }
            else
            {
                OnSimd.Process(items[..count], results, cancellation);
            }
        }
    }

    public void Dispose()
    {
        link.Dispose();
        _onGpu?.Dispose();
        _onSimd?.Dispose();
    }

    /// <summary>
    /// Whether the device can make the item's sample. If not, the host does, and the device evaluates it.
    /// </summary>
    protected abstract bool Takes(TItem item);

    /// <summary>Whether an item's sample can be made together with that of one that is taken.</summary>
    protected abstract bool SharesBatch(TItem taken, TItem other);

    protected abstract PlacedSamples Place(ReadOnlySpan<TItem> items, IDeviceQueue queue);

    /// <summary>Reads the sample into the outline. False where the processor must fit it.</summary>
    protected abstract bool Outline(TItem item, PlacedSample sample, SampleOutline outline);

    protected abstract (Estimator Estimator, FitOptions Options) MethodOf(TItem item, int fit);

    /// <summary>Is called for an item's fits in their order.</summary>
    protected abstract void WriteStart(
        TItem item,
        int fit,
        PlacedSample sample,
        SampleOutline outline,
        Span<double> psi
    );

    /// <summary>The fits are overwritten for the next item, and so must not be kept.</summary>
    protected abstract TResult Collect(TItem item, ReadOnlySpan<FitResult> fits);

    /// <summary>False where the device has failed, and the processor takes its place.</summary>
    private bool TrySearch(ReadOnlySpan<TItem> items, CancellationToken cancellation)
    {
        try
        {
            if (!link.HasFailed)
            {
                Begin(items, Place(items, link.Queue));
                _searches.Run(_round ??= new(link.Queue, link.MostThreads), cancellation);
                return true;
            }
        }
        catch (DeviceException failure)
        {
            _round = null;
            link.Fail(failure);
        }

        return false;
    }

    private void Begin(ReadOnlySpan<TItem> items, PlacedSamples samples)
    {
        int fits = job.SizeOf(items[0]).Fits;
        Span<Placed> placed = Buffers.Reserve(ref _placed, items.Length);
        Span<double> start = stackalloc double[Psi.Length(samples[0].Levels)];
        _searches.Clear(items.Length * fits, samples[0].Levels);
        _table.Clear();
        for (int i = 0; i < items.Length; i++)
        {
            if (!Outline(items[i], samples[i], _outline))
            {
                placed[i] = default;
                continue;
            }

            placed[i] = new(_searches.Count, _outline.Levels, _outline.Rows, _outline.Center);
            Residence place = samples.Settle(i, _table);
            Span<double> psi = start[..Psi.Length(place.Categories)];
            for (int fit = 0; fit < fits; fit++)
            {
                (Estimator estimator, FitOptions options) = MethodOf(items[i], fit);
                WriteStart(items[i], fit, samples[i], _outline, psi);
                _searches.Add(place, _outline, estimator, options, psi);
            }
        }

        if (_searches.Count > 0)
        {
            _table.Upload(link.Queue);
        }
    }

    private void Finish(ReadOnlySpan<TItem> items, List<TResult> results, CancellationToken cancellation)
    {
        Span<FitResult> fits = Buffers.Reserve(ref _fits, job.SizeOf(items[0]).Fits);
        string backend = link.BackendName;
        for (int i = 0; i < items.Length; i++)
        {
            Placed sample = _placed[i];
            bool isPlain = sample.Levels is not null;
            for (int fit = 0; isPlain && fit < fits.Length; fit++)
            {
                (Estimator estimator, FitOptions options) = MethodOf(items[i], fit);
                var reused = ReusedFit.From(_reused, fit, estimator, options, sample.Rows, sample.Levels!);
                reused.Result.Backend = backend;
                isPlain = _searches.TryComplete(sample.FirstSearch + fit, sample.Center, reused);
                fits[fit] = reused.Result;
            }

            if (isPlain)
            {
                results.Add(Collect(items[i], fits));
            }
            else
            {
                OnSimd.Process(items.Slice(i, 1), results, cancellation);
            }
        }
    }

    /// <summary>The levels are null where the sample is left to the processor.</summary>
    private readonly record struct Placed(int FirstSearch, int[]? Levels, int Rows, double Center);
}
