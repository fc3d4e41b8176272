using Polyserial.Engine.Backends;
using Polyserial.Engine.Batching;
using Polyserial.Engine.Fitting;
using Polyserial.Engine.Offloading;
using Polyserial.Kernels.Gpu;

namespace Polyserial.Engine.Resampling;

/// <summary>A bootstrap's resamples on a device, which draws, starts and fits them.</summary>
internal sealed class ResampleOffloader(DeviceLink link, Precision precision)
    : Offloader<Resample, Resample>(ResampleJob.Instance, link, precision)
{
    private (BootstrapPlan Plan, ResampleSearches Searches)? _resident;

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
        && item.Plan is { DrawsPlainRows: true, Sample.Categories: <= SearchBatch.MostLevels }
        && Array.TrueForAll(item.Plan.Usable, draws => MethodOf(draws) is not null);

    protected override bool SharesBatch(Resample taken, Resample other) => taken.Plan == other.Plan;

    protected override SearchBatch Stage(ReadOnlySpan<Resample> items, SearchDevice device)
    {
        if (_resident?.Plan != items[0].Plan)
        {
            _resident = (items[0].Plan, new(device, ParentOf(items[0].Plan)));
        }

        ResampleSearches searches = _resident.Value.Searches;
        searches.Begin();
        foreach (Resample item in items)
        {
            searches.Add(item.Index);
        }

        return searches;
    }

    /// <summary>Where one fit fails, the processor writes the draws of those before it again.</summary>
    protected override bool TryCollect(Resample item, int place, Solutions solutions, out Resample result)
    {
        result = item;
        FitDraws[] usable = item.Plan.Usable;
        for (int i = 0; i < usable.Length; i++)
        {
            FitResult whole = usable[i].Fit;
            if (Reader.Reused(solutions[i], i, whole.Estimator, whole.Options, (int)whole.N) is not { } fit)
            {
                return false;
            }

            usable[i].Record(item.Index, fit);
        }

        return true;
    }

    private static DeviceMethod? MethodOf(FitDraws draws) => DeviceMethod.Of(draws.Fit.Estimator, draws.Fit.Options);

    private static Parent ParentOf(BootstrapPlan plan) =>
        new(
            plan.Sample.Points,
            new(plan.Sample.Center, plan.Sample.Bulk.Scale),
            Array.ConvertAll(plan.Usable, draws =>
            {
                (double alpha, Solver solver, _) = MethodOf(draws)!.Value;
                return new ParentFit(alpha, solver, [.. draws.Estimate.Values], draws.LinearStart?.Shifts);
            }),
            plan.Options.Method == ResamplingMethod.Stratified,
            plan.Seed,
            plan.StreamKey
        );
}
