using Polyserial.Engine.Batching;
using Polyserial.Engine.Fitting;

namespace Polyserial.Engine.Resampling;

/// <summary>The stages of each data set's bootstrap: its plan, its resamples and their summary.</summary>
internal static class BootstrapRun
{
    public static IEnumerable<BootstrapResult[]> Of(
        IEnumerable<FitRequest> requests,
        BootstrapOptions options,
        Driver driver,
        IProgress<long>? progress,
        CancellationToken cancellation,
        long? count = null
    )
    {
        count ??= FitRequest.CountOf(requests);
        requests = FitRequest.Checked(requests, options.Fit);
        long seed = options.Seed ?? Random.Shared.Next(),
            finished = 0,
            reported = 0;
        var planner = new PlanJob(options, seed);

        // Planned one by one as the resamples run out, so that only the data sets under way are in memory.
        IEnumerable<Block<Resample>> resamples = requests.SelectMany(request =>
            driver.Run(planner, [request], 1, cancellation).Single().Resamples()
        );
        foreach (var block in ResampleOffloader.Run(driver, resamples, count * options.Resamples, cancellation))
        {
            BootstrapPlan plan = block.First.Plan;
            bool isLast = plan.EndsWith(block);
            long total = finished + (isLast ? options.Resamples : block.First.Index);
            if (total >= reported + 256 || isLast)
            {
                progress?.Report(reported = total);
            }

            if (isLast)
            {
                finished = total;
                yield return BootstrapSummary.Of(plan);
            }
        }
    }
}
