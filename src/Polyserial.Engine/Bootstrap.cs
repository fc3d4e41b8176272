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
        return Session.Stream(options.Execution, own => own.Bootstrap(requests, options, progress, cancellation));
    }
}
