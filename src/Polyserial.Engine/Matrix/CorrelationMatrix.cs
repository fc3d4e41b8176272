using Polyserial.Engine.Matrix;

namespace Polyserial.Engine;

/// <summary>How implausible a row is under the fitted matrix.</summary>
/// <param name="Values">The number of the row's values that the misfit rests on.</param>
/// <param name="Misfit">In standard deviations of rows from the fitted model; NaN for fewer than two values.</param>
/// <param name="PValue">
/// The share of rows from the fitted model that fit at least as badly, by the signals asked for; NaN likewise.
/// </param>
public readonly record struct RowFit(int Values, double Misfit, double PValue)
{
    /// <summary>The signal that speaks most against the row; null where there is no p-value.</summary>
    public RowSignal? Reason { get; init; }

    /// <summary>Whether it gives five or more items one answer, throughout or nearly so.</summary>
    public bool HasOneAnswer { get; init; }
}

/// <summary>A correlation matrix whose entries were each fitted to the rows that have both values.</summary>
public sealed class CorrelationMatrix
{
    private Definiteness? _definiteness;

    internal CorrelationMatrix(MatrixOptions options, MatrixSample sample, PairEstimate[] estimates)
    {
        Options = options;
        Data = sample.Data;
        Fits = [new(sample, estimates)];
        Estimates = estimates;
        Names = [.. sample.Data.Columns.Select(column => column.Name)];
        Pairs = Array.ConvertAll(estimates, estimate => new PairFit(estimate));
        N = sample.Columns == 2 ? estimates[0].N : (long)sample.CountRows().Sum();
        ColumnCounts = sample.CountColumns();
    }

    /// <summary>
    /// The options that it was fitted with. Where there are resamples, they hold the seed that was used.
    /// </summary>
    public MatrixOptions Options { get; }

    /// <summary>The names of the columns.</summary>
    public IReadOnlyList<string> Names { get; }

    /// <summary>The entries below the diagonal, column by column, as R's <c>lower.tri</c> orders them.</summary>
    public IReadOnlyList<PairFit> Pairs { get; }

    /// <summary>
    /// A plain sentence or two on how far the robust entries lie from those of maximum likelihood. Null for the other
    /// estimators, and where no pair has both estimates.
    /// </summary>
    public string? MlSummary =>
        Options.Estimator.Kind == EstimatorKind.Robust ? MlDistance.Summary(Estimates, Names) : null;

    /// <summary>The number of observations that have at least two values, after screening.</summary>
    public long N { get; internal init; }

    /// <summary>For each column, the number of observations that have a value, after screening.</summary>
    public IReadOnlyList<long> ColumnCounts { get; }

    /// <summary>The warnings of all pairs, grouped by code, and those of the columns and the whole matrix.</summary>
    public IReadOnlyList<Warning> Warnings { get; internal set; } = [];

    /// <summary>Null where an entry is missing.</summary>
    public double? SmallestEigenvalue => Definiteness?.SmallestEigenvalue;

    /// <summary>How far <see cref="GetRepaired"/> moves an entry at most; null where there is no repair.</summary>
    public double? LargestChange => Definiteness?.Repaired is null ? null : Definiteness.LargestChange;

    /// <summary>
    /// The covariance of the <see cref="Pairs"/>, row by row, where it was asked for; otherwise empty. An entry without
    /// a standard error has NaN in its row and column.
    /// </summary>
    public ReadOnlyMemory<double> Covariance { get; internal init; }

    /// <summary>
    /// How implausible each row is, where that or screening was asked for; otherwise empty.
    /// </summary>
    public IReadOnlyList<RowFit> Rows { get; internal init; } = [];

    /// <summary>The indexes of the rows that screening left out, in order.</summary>
    public IReadOnlyList<int> ScreenedRows { get; internal init; } = [];

    /// <summary>The number of imputed data sets that were pooled; 0 for ordinary data.</summary>
    public int Imputations => Data.Imputations.IsEmpty ? 0 : Fits.Length;

    internal MatrixData Data { get; init; }

    /// <summary>The data after screening, or each imputed set, with the fits that a model's statistics reuse.</summary>
    internal FittedSample[] Fits { get; init; }

    internal PairEstimate[] Estimates { get; }

    private Definiteness? Definiteness => FindDefiniteness(CancellationToken.None);

    /// <summary>The entry of two different columns, in either order.</summary>
    /// <exception cref="ArgumentOutOfRangeException">They are the same, or one is no column.</exception>
    public PairFit GetPair(int first, int second) =>
        first != second && (uint)first < Names.Count && (uint)second < Names.Count
            ? Pairs[PairOrder.IndexOf(first, second, Names.Count)]
            : throw new ArgumentOutOfRangeException(nameof(second), "Give the indexes of two different columns.");

    /// <summary>A copy of the matrix as it was estimated, with NaN where a pair has no estimate.</summary>
    public double[,] GetCorrelation() =>
        Square(PairOrder.Square(Names.Count, index => Pairs[index].Rho ?? double.NaN), Names.Count);

    /// <summary>
    /// The nearest correlation matrix (Higham 2002) whose eigenvalues are at least 1e-7. Null where the estimated one
    /// is positive definite, or has a missing entry.
    /// </summary>
    public double[,]? GetRepaired() => Definiteness?.Repaired is { } repaired ? Square(repaired, Names.Count) : null;

    /// <summary>The matrix of one bootstrap resample, with NaN where a pair has no estimate in it.</summary>
    /// <param name="index">From 0 to below <see cref="MatrixOptions.Resamples"/>.</param>
    /// <param name="positiveDefinite">
    /// Whether to replace a matrix that is not by the nearest that is. One with a missing entry stays as it is.
    /// </param>
    /// <param name="cancellation">Stops a repair, which takes long only with hundreds of columns.</param>
    /// <exception cref="ArgumentOutOfRangeException">There is no such resample.</exception>
    public double[,] GetResample(int index, bool positiveDefinite = false, CancellationToken cancellation = default)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)index, (uint)Options.Resamples, nameof(index));
        int size = Names.Count;
        double[] square = PairOrder.Square(size, pair => Estimates[pair].Bootstrap?.Draws.Span[index] ?? double.NaN);
        bool repairs = positiveDefinite && !square.AsSpan().Contains(double.NaN);
        return Square(repairs ? Matrix.Definiteness.NearestTo(square, size, cancellation) : square, size);
    }

    /// <summary>Null where an entry is missing. It is computed when it is first asked for.</summary>
    internal Definiteness? FindDefiniteness(CancellationToken cancellation) =>
        _definiteness ??= Array.TrueForAll(Estimates, pair => pair.Rho is not null)
            ? new(PairOrder.Square(Names.Count, index => Estimates[index].Rho!.Value), Names.Count, cancellation)
            : null;

    private static double[,] Square(double[] values, int size)
    {
        double[,] square = new double[size, size];
        Buffer.BlockCopy(values, 0, square, 0, values.Length * sizeof(double));
        return square;
    }
}
