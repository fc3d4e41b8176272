using Polyserial.Engine.Batching;
using Polyserial.Engine.Fitting;
using Polyserial.Engine.Resampling;

namespace Polyserial.Engine;

/// <summary>Bootstraps the polyserial model. The same resamples serve every estimator.</summary>
public static class Bootstrap
{
    /// <summary>Bootstraps one data set.</summary>
    /// <param name="data">The observations.</param>
    /// <param name="estimators">The estimators to fit to each resample.</param>
    /// <param name="options">How to resample and fit.</param>
    /// <returns>A result for each estimator, in their order.</returns>
    /// <exception cref="ArgumentException">
    /// The options are invalid, or the method does not suit the data's clusters or weights.
    /// </exception>
    public static IReadOnlyList<BootstrapResult> Run(
        DataSet data,
        IReadOnlyList<Estimator> estimators,
        BootstrapOptions? options = null
    )
    {
        ArgumentNullException.ThrowIfNull(data);
        (options ?? new()).Validate(data);
        return RunMany([data], estimators, options).Single();
    }

    /// <summary>
    /// Bootstraps many data sets in one batch. A result depends on neither the threads nor the other data sets. One
    /// whose clusters or weights do not suit the method gets <see cref="FitStatus.InvalidData"/>, and the rest go on.
    /// </summary>
    /// <param name="data">The data sets, which are read as they are needed.</param>
    /// <param name="estimators">The estimators to fit to each resample.</param>
    /// <param name="options">How to resample and fit.</param>
    /// <param name="progress">Is told the number of resamples done, over all data sets.</param>
    /// <param name="cancellation">Stops the batch with an <see cref="OperationCanceledException"/>.</param>
    /// <returns>For each data set in order, a result for each estimator.</returns>
    /// <exception cref="ArgumentException">The options are invalid.</exception>
    public static IEnumerable<IReadOnlyList<BootstrapResult>> RunMany(
        IEnumerable<DataSet> data,
        IReadOnlyList<Estimator> estimators,
        BootstrapOptions? options = null,
        IProgress<long>? progress = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(data);
        ArgumentNullException.ThrowIfNull(estimators);
        Estimator[] chosen = [.. estimators];
        (options?.Fit ?? FitOptions.Default).Validate(chosen);
        return RunEach(data.Select(set => new FitRequest(set, chosen)), options, progress, cancellation);
    }

    /// <summary>As <see cref="RunMany"/>, for data sets that each have their own estimators and options.</summary>
    /// <param name="requests">The data sets. Those without options take the bootstrap's.</param>
    /// <param name="options">How to resample.</param>
    /// <param name="progress">Is told the number of resamples done, over all data sets.</param>
    /// <param name="cancellation">Stops the batch with an <see cref="OperationCanceledException"/>.</param>
    /// <returns>For each request in order, a result for each of its estimators.</returns>
    /// <exception cref="ArgumentException">The options are invalid.</exception>
    public static IEnumerable<IReadOnlyList<BootstrapResult>> RunEach(
        IEnumerable<FitRequest> requests,
        BootstrapOptions? options = null,
        IProgress<long>? progress = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(requests);
        options ??= new();
        options.Validate();
        long? count = FitRequest.CountOf(requests);
        return Stream(FitRequest.Checked(requests, options.Fit), count, options, progress, cancellation);
    }

    private static IEnumerable<BootstrapResult[]> Stream(
        IEnumerable<FitRequest> requests,
        long? count,
        BootstrapOptions options,
        IProgress<long>? progress,
        CancellationToken cancellation
    )
    {
        long seed = options.Seed ?? Random.Shared.Next(),
            finished = 0,
            reported = 0;
        using var driver = new Driver(options.Execution);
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
