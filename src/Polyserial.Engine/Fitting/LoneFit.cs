using Polyserial.Kernels.Simd;

namespace Polyserial.Engine.Fitting;

/// <summary>
/// One small request on the calling thread. Setting up a batch, and growing its buffers, would take as long as the fit,
/// so each thread keeps a worker from one call to the next.
/// </summary>
internal static class LoneFit
{
    // Beyond this a batch's set-up no longer shows, and the kept buffers would take much memory.
    private const int MostRows = 10_000;

    [ThreadStatic]
    private static FitWorker<FitRequest, FitResult[]>? t_worker;

    public static bool Suits(DataSet data, ExecutionOptions execution) =>
        data.X.Length <= MostRows && execution is { Backend: Backend.Auto or Backend.Simd, Devices.Count: 0 };

    /// <summary>Checks a single fit's arguments, and gives it a single fit's defaults.</summary>
    public static FitRequest Request(DataSet data, Estimator estimator, FitOptions? options)
    {
        ArgumentNullException.ThrowIfNull(data);
        var request = new FitRequest(data, [estimator], (options ?? FitOptions.Default).ForSingleFit());
        request.Options!.Validate(request.Estimators);
        return request;
    }

    public static FitResult Run(FitRequest request)
    {
        // The worker is taken while it runs, so that one which an exception stopped halfway is not used again.
        FitWorker<FitRequest, FitResult[]> worker = t_worker
            ?? new(FitJob.Instance, SimdEvaluator.Create(), evaluatesChunksWhole: false);
        t_worker = null;
        List<FitResult[]> results = new(1);
        worker.Process([request], results, CancellationToken.None);
        t_worker = worker;
        return results[0][0];
    }
}
