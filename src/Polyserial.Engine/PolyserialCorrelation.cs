using Polyserial.Engine.Fitting;

namespace Polyserial.Engine;

/// <summary>
/// Fits the polyserial model. Bad options throw; bad data gives a result whose status says what is wrong.
/// </summary>
public static class PolyserialCorrelation
{
    /// <summary>Fits one estimator to two variables.</summary>
    /// <param name="x">The continuous variable. NaN marks a missing value.</param>
    /// <param name="y">The ordinal variable, as any integers whose order is the order of the levels.</param>
    /// <param name="alpha">From 0 (maximum likelihood) to 2. A larger α is more robust and less efficient.</param>
    /// <param name="options">How to fit.</param>
    public static FitResult Fit(
        ReadOnlySpan<double> x,
        ReadOnlySpan<int> y,
        double alpha = 0.5,
        FitOptions? options = null
    ) => Fit(new DataSet(x.ToArray(), y.ToArray()), Estimator.Robust(alpha), options, execution: null);

    /// <summary>Fits one estimator to a data set, which may have weights.</summary>
    /// <param name="data">The observations.</param>
    /// <param name="estimator">The estimator.</param>
    /// <param name="options">How to fit.</param>
    /// <param name="execution">Where to compute.</param>
    public static FitResult Fit(
        DataSet data,
        Estimator estimator,
        FitOptions? options = null,
        ExecutionOptions? execution = null
    )
    {
        ArgumentNullException.ThrowIfNull(data);
        execution?.Validate();
        if (LoneFit.Suits(data, execution ?? ExecutionOptions.Default))
        {
            return LoneFit.Run(LoneFit.Request(data, estimator, options));
        }

        using var session = new Session(execution);
        return session.Fit(data, estimator, options);
    }

    /// <summary>
    /// Fits every estimator to every data set, on all cores. Data sets are read as they are needed and results are
    /// returned as they are ready, so memory does not grow with their number.
    /// </summary>
    /// <param name="data">The data sets, of any sizes and numbers of levels.</param>
    /// <param name="estimators">The estimators to fit to each.</param>
    /// <param name="options">How to fit.</param>
    /// <param name="execution">Where to compute.</param>
    /// <param name="progress">Is told the number of data sets done.</param>
    /// <param name="cancellation">Stops the batch with an <see cref="OperationCanceledException"/>.</param>
    /// <returns>For each data set in order, the fits in the order of the estimators.</returns>
    public static IEnumerable<IReadOnlyList<FitResult>> FitMany(
        IEnumerable<DataSet> data,
        IReadOnlyList<Estimator> estimators,
        FitOptions? options = null,
        ExecutionOptions? execution = null,
        IProgress<long>? progress = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(data);
        ArgumentNullException.ThrowIfNull(estimators);
        Estimator[] chosen = [.. estimators];
        options ??= FitOptions.Default;
        execution ??= new ExecutionOptions();
        options.Validate(chosen);
        execution.Validate();
        IEnumerable<FitRequest> requests = data.Select(set => new FitRequest(set, chosen, options));
        return Session
            .Stream(execution, session => session.FitEach(requests, cancellation))
            .Select((fits, index) =>
            {
                progress?.Report(index + 1);
                return fits;
            });
    }
}
