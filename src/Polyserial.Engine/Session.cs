using Polyserial.Engine.Fitting;
using Polyserial.Engine.Matrix;
using Polyserial.Engine.Offloading;
using Polyserial.Engine.Resampling;
using Polyserial.Engine.Sem;
using Polyserial.Engine.Simulation;

namespace Polyserial.Engine;

/// <summary>
/// A back end, held open for many jobs of any kind, which spares each of them the start of a GPU. It takes the place of
/// the execution options within a job's own. Use it from one thread at a time.
/// </summary>
public sealed class Session : IDisposable
{
    private readonly ExecutionOptions _execution;
    private bool _isDisposed;

    /// <summary>Opens the back end.</summary>
    /// <param name="execution">Where to compute.</param>
    /// <exception cref="BackendException">The back end cannot be used.</exception>
    public Session(ExecutionOptions? execution = null)
    {
        _execution = execution ?? ExecutionOptions.Default;
        _execution.Validate();
        Driver = new(_execution);
    }

    internal Driver Driver { get; }

    /// <summary>Fits one estimator to one data set.</summary>
    /// <param name="data">The observations.</param>
    /// <param name="estimator">The estimator.</param>
    /// <param name="options">How to fit.</param>
    public FitResult Fit(DataSet data, Estimator estimator, FitOptions? options = null)
    {
        ObjectDisposedException.ThrowIf(_isDisposed, this);
        FitRequest request = LoneFit.Request(data, estimator, options);
        return LoneFit.Suits(data, _execution)
            ? LoneFit.Run(request)
            : Driver.Run(FitJob.Instance, [request], 1).Single()[0];
    }

    /// <summary>
    /// Fits each request on all cores. Requests are read as they are needed and results are returned as they are ready,
    /// so memory does not grow with their number.
    /// </summary>
    /// <param name="requests">The data sets, each with its estimators.</param>
    /// <param name="cancellation">Stops the batch with an <see cref="OperationCanceledException"/>.</param>
    /// <returns>For each request in order, the fits in the order of its estimators.</returns>
    public IEnumerable<IReadOnlyList<FitResult>> FitEach(
        IEnumerable<FitRequest> requests,
        CancellationToken cancellation = default
    ) => FitEach(requests, (_, fits) => fits, cancellation);

    /// <summary>Fits each request, and goes on with its fits on the thread that made them.</summary>
    /// <param name="requests">The data sets, each with its estimators.</param>
    /// <param name="then">What to make of a request's fits. Many threads call it at once.</param>
    /// <param name="cancellation">Stops the batch with an <see cref="OperationCanceledException"/>.</param>
    /// <returns>What was made of each request, in order.</returns>
    public IEnumerable<TResult> FitEach<TResult>(
        IEnumerable<FitRequest> requests,
        Func<FitRequest, IReadOnlyList<FitResult>, TResult> then,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(requests);
        ArgumentNullException.ThrowIfNull(then);
        IEnumerable<FitRequest> sound = FitRequest.Checked(requests, FitOptions.Default);
        return FitOffloader<TResult>.Run(Driver, sound, FitRequest.CountOf(requests), then, cancellation);
    }

    /// <inheritdoc cref="Engine.Bootstrap.RunEach"/>
    public IEnumerable<IReadOnlyList<BootstrapResult>> Bootstrap(
        IEnumerable<FitRequest> requests,
        BootstrapOptions? options = null,
        IProgress<long>? progress = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(requests);
        options = (options ?? new()) with { Execution = _execution };
        options.Validate();
        return BootstrapRun.Of(requests, options, Driver, progress, cancellation);
    }

    /// <inheritdoc cref="MixedCorrelation.Fit"/>
    public CorrelationMatrix FitMatrix(
        MatrixData data,
        MatrixOptions? options = null,
        IProgress<MatrixProgress>? progress = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(data);
        return MatrixRun.Of(data, MachineFor(options, cancellation), progress);
    }

    /// <inheritdoc cref="MixedCorrelation.FitMany"/>
    public IEnumerable<CorrelationMatrix> FitMatrices(
        IEnumerable<MatrixData> data,
        MatrixOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(data);
        return MatrixWorker.Run(data, MachineFor(options, cancellation).Options, Driver, cancellation);
    }

    /// <inheritdoc cref="MixedCorrelation.Statistics"/>
    public ModelStatistics Statistics(
        MatrixData data,
        MatrixOptions? options = null,
        ModelScope? scope = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(data);
        options = (options ?? new()) with { Covariance = false, MinusMl = false, Resamples = 0, Seed = null };
        return StatisticsRun.Of(data, scope ?? new(), MachineFor(options, cancellation));
    }

    /// <inheritdoc cref="Sweep.Run"/>
    public SweepSummary? Simulate(
        SimulationDesign design,
        string folder,
        SweepOptions? options = null,
        IProgress<SweepProgress>? progress = null,
        CancellationToken cancellation = default
    )
    {
        options = (options ?? new()) with { Execution = _execution };
        return Sweep.RunOn(Driver, design, folder, options, progress, cancellation);
    }

    /// <summary>The α, to four decimals, that has a wanted efficiency under the model that fits this data.</summary>
    /// <param name="data">The observations.</param>
    /// <param name="efficiency">At most 1, and at least the efficiency of α = 2.</param>
    /// <param name="options">How to make the pilot fits.</param>
    /// <exception cref="ArgumentException">No α from 0 to 2 has that efficiency.</exception>
    public double AlphaFor(DataSet data, double efficiency, FitOptions? options = null)
    {
        options = (options ?? FitOptions.Default) with
        {
            CompareStarts = false,
            Diagnose = false,
            StandardErrors = default,
        };
        ModelParameters? Pilot(double alpha) =>
            Fit(data, Estimator.Robust(alpha), options) is { Status: FitStatus.Converged } fit ? fit.Estimate : null;

        // Efficiency depends a little on θ, and θ on α, so this goes round twice. Without any estimate a plain model
        // gives α, and the fit itself will say what is wrong.
        double alpha = Estimator.UsualAlpha;
        for (int round = 0; round < 2; round++)
        {
            alpha = Math.Round(Efficiency.AlphaFor(Pilot(alpha) ?? Pilot(0) ?? new(0, 0, 1, 0), efficiency), 4);
        }

        return alpha;
    }

    /// <summary>Closes the back end. Results stay valid, and a second call does nothing.</summary>
    public void Dispose()
    {
        _isDisposed = true;
        Driver.Dispose();
    }

    /// <summary>A batch in a session of its own, which is open while the results are read.</summary>
    internal static IEnumerable<T> Stream<T>(ExecutionOptions? execution, Func<Session, IEnumerable<T>> batch)
    {
        using var session = new Session(execution);
        foreach (T result in batch(session))
        {
            yield return result;
        }
    }

    /// <summary>Checks a matrix's options, and gives them this back end and a seed.</summary>
    internal MatrixMachine MachineFor(MatrixOptions? options, CancellationToken cancellation)
    {
        ObjectDisposedException.ThrowIf(_isDisposed, this);
        options = (options ?? new()) with { Execution = _execution };
        options.Validate();
        options = options.Resamples > 0 ? options with { Seed = options.Seed ?? Random.Shared.Next() } : options;
        return new(options, Driver, cancellation);
    }
}
