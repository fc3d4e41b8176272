using Polyserial.Engine.Sem;

namespace Polyserial.Engine;

/// <summary>Fits the matrix of polychoric, polyserial and Pearson correlations of many columns.</summary>
public static class MixedCorrelation
{
    /// <summary>
    /// Fits every pair to the rows that have both values. A pair that fails has a status that says why.
    /// </summary>
    /// <param name="data">The columns.</param>
    /// <param name="options">How to fit, and what else to compute. The default is the robust matrix alone.</param>
    /// <param name="progress">Is told on the calling thread how far the work has come.</param>
    /// <param name="cancellation">Stops the work with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="ArgumentException">
    /// An option, a weight or a value cannot be used, or the result would not fit in memory.
    /// </exception>
    /// <exception cref="BackendException">The back end cannot be used.</exception>
    public static CorrelationMatrix Fit(
        MatrixData data,
        MatrixOptions? options = null,
        IProgress<MatrixProgress>? progress = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(data);
        options ??= new();
        options.Validate();
        using var session = new Session(options.Execution);
        return session.FitMatrix(data, options, progress, cancellation);
    }

    /// <summary>
    /// Fits a matrix to each of many data sets, on all cores. Data sets are read as they are needed and results are
    /// returned in order as they are ready. Each is what <see cref="Fit"/> gives, but where that would refuse a value
    /// or a weight, every pair has <see cref="FitStatus.InvalidData"/> and the batch goes on.
    /// </summary>
    /// <param name="data">The data sets, of any sizes and kinds of column.</param>
    /// <param name="options">How to fit each. For speed, turn off <see cref="MatrixOptions.Diagnose"/>.</param>
    /// <param name="cancellation">Stops the batch with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="ArgumentException">An option cannot be used, or a result would not fit in memory.</exception>
    /// <exception cref="BackendException">The back end cannot be used.</exception>
    public static IEnumerable<CorrelationMatrix> FitMany(
        IEnumerable<MatrixData> data,
        MatrixOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(data);
        options?.Validate();
        return Session.Stream(options?.Execution, session => session.FitMatrices(data, options, cancellation));
    }

    /// <summary>
    /// Replaces a correlation matrix that is not positive definite by the nearest that is, as
    /// <see cref="CorrelationMatrix.GetRepaired"/> finds it. One with a missing entry stays as it is.
    /// </summary>
    /// <param name="square">Its entries, row by row.</param>
    /// <param name="cancellation">Stops a repair, which takes long only with hundreds of columns.</param>
    /// <exception cref="ArgumentException">The entries are not those of a square.</exception>
    public static void Repair(Span<double> square, CancellationToken cancellation = default)
    {
        int size = (int)Math.Sqrt(square.Length);
        BadArgument.ThrowIf(size * size != square.Length, $"{square.Length} entries make no square.");
        if (!square.Contains(double.NaN))
        {
            Matrix.Definiteness.NearestTo(square.ToArray(), size, cancellation).CopyTo(square);
        }
    }

    /// <summary>
    /// Estimates all that a structural equation model is fitted to: thresholds, means, slopes, variances and
    /// covariances, with their joint covariance.
    /// </summary>
    /// <param name="data">The columns.</param>
    /// <param name="options">The estimator, the transform and the screening, as for the matrix.</param>
    /// <param name="scope">What the model uses. The default regresses all other columns on the covariates.</param>
    /// <param name="cancellation">Stops the work with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="ArgumentException">
    /// As for the matrix; or some statistic has no estimate, or missing values bias it, and the message names it.
    /// </exception>
    /// <exception cref="BackendException">The back end cannot be used.</exception>
    public static ModelStatistics Statistics(
        MatrixData data,
        MatrixOptions? options = null,
        ModelScope? scope = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(data);
        options ??= new();
        options.Validate();
        using var session = new Session(options.Execution);
        return session.Statistics(data, options, scope, cancellation);
    }

    /// <summary>The statistics of a matrix's own rows and options. Its entries are not fitted again.</summary>
    /// <param name="matrix">The matrix, whose data must not have changed.</param>
    /// <param name="scope">What the model uses. The default regresses all other columns on the covariates.</param>
    /// <param name="cancellation">Stops the work with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="ArgumentException">Some statistic has no estimate, or missing values bias it.</exception>
    public static ModelStatistics StatisticsOf(
        CorrelationMatrix matrix,
        ModelScope? scope = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(matrix);
        using var session = new Session(new() { Threads = matrix.Options.Execution.Threads });
        return StatisticsRun.Of(matrix, scope ?? new(), session.MachineFor(matrix.Options, cancellation));
    }
}
