namespace Polyserial.Engine;

/// <summary>One data set of a batch, with its own estimators and options.</summary>
/// <param name="Data">The observations.</param>
/// <param name="Estimators">The estimators to fit to them.</param>
/// <param name="Options">How to fit; null for the batch's defaults.</param>
public sealed record FitRequest(DataSet Data, IReadOnlyList<Estimator> Estimators, FitOptions? Options = null)
{
    /// <summary>Checks each request as it is read, and gives it the defaults where it has no options.</summary>
    internal static IEnumerable<FitRequest> Checked(IEnumerable<FitRequest> requests, FitOptions defaults) =>
        requests.Select(request =>
        {
            ArgumentNullException.ThrowIfNull(request?.Estimators, nameof(requests));
            (request.Options ?? defaults).Validate(request.Estimators);
            return request.Options is null ? request with { Options = defaults } : request;
        });

    /// <summary>The number of requests, where it is known without reading them.</summary>
    internal static long? CountOf(IEnumerable<FitRequest> requests) =>
        requests.TryGetNonEnumeratedCount(out int count) ? count : (requests as IReadOnlyCollection<FitRequest>)?.Count;
}
