using Polyserial.Engine.Backends;
using Polyserial.Engine.Batching;
using Polyserial.Engine.Fitting;
using Polyserial.Engine.Model;
using Polyserial.Engine.Offloading;
using Polyserial.Kernels.Gpu;

namespace Polyserial.Engine.Resampling;

/// <summary>A bootstrap's resamples on a device, which draws and weights them, and sums their linear starts.</summary>
internal sealed class ResampleOffloader(DeviceLink link, Precision precision)
    : Offloader<Resample, Resample>(ResampleJob.Instance, link, precision)
{
    private (BootstrapPlan Plan, ResamplePlacer Placer)? _resident;
    private int[] _indexes = [];
    private int _firstShift;

    /// <summary>Fits resamples on the driver's back end, and offloads them if that is a GPU.</summary>
    public static IEnumerable<Block<Resample>> Run(
        Driver driver,
        IEnumerable<Block<Resample>> resamples,
        long? count,
        CancellationToken cancellation = default
    ) => driver.Run(ResampleJob.Instance, CreateWorker, resamples, count, cancellation);

    private static ResampleOffloader CreateWorker(DeviceLink link, Precision precision) => new(link, precision);

    protected override bool Takes(Resample item) =>
        item.FitCount > 0
        && item.Plan is { DrawsPlainRows: true, Sample.Categories: <= SampleOutline.MostLevels }
        && Array.TrueForAll(item.Plan.Usable, draws => SearchBatch.Takes(draws.Fit.Estimator, draws.Fit.Options));

    protected override bool SharesBatch(Resample taken, Resample other) => taken.Plan == other.Plan;

    protected override PlacedSamples Place(ReadOnlySpan<Resample> items, IDeviceQueue queue)
    {
        BootstrapPlan plan = items[0].Plan;
        if (_resident?.Plan != plan)
        {
            double[][] shifts = [.. plan.Usable.SelectMany(draws => draws.LinearStart?.Shifts ?? [])];
            bool isStratified = plan.Options.Method == ResamplingMethod.Stratified;
            _resident = (plan, new(queue, plan.Sample.Points, isStratified, shifts, plan.Seed, plan.StreamKey));
        }

        Span<int> indexes = Buffers.Reserve(ref _indexes, items.Length);
        for (int i = 0; i < items.Length; i++)
        {
            indexes[i] = items[i].Index;
        }

        return _resident.Value.Placer.Place(indexes);
    }

    protected override bool Outline(Resample item, PlacedSample sample, SampleOutline outline) =>
        outline.Read(sample, new(item.Plan.Sample.Center, item.Plan.Sample.Bulk.Scale));

    protected override (Estimator Estimator, FitOptions Options) MethodOf(Resample item, int fit) =>
        (item.Plan.Usable[fit].Fit.Estimator, item.Plan.Usable[fit].Fit.Options);

    protected override void WriteStart(
        Resample item,
        int fit,
        PlacedSample sample,
        SampleOutline outline,
        Span<double> psi
    )
    {
        FitDraws draws = item.Plan.Usable[fit];
        int shifts = draws.LinearStart?.Shifts.Count ?? 0;
        Span<double> theta = stackalloc double[psi.Length];
        draws.WriteStart(outline.Levels, theta);
        _firstShift = fit == 0 ? 0 : _firstShift;
        if (shifts == theta.Length)
        {
            LinearStart.Apply(theta, sample.Shifts.Slice(_firstShift, shifts));
        }

        _firstShift += shifts;
        Theta.ToPsi(theta, outline.Center, psi);
    }

    protected override Resample Collect(Resample item, ReadOnlySpan<FitResult> fits)
    {
        for (int i = 0; i < fits.Length; i++)
        {
            item.Plan.Usable[i].Record(item.Index, fits[i]);
        }

        return item;
    }
}
