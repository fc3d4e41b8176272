using Polyserial.Engine.Fitting;
using Polyserial.Engine.Inference;

namespace Polyserial.Engine.Matrix;

/// <summary>
/// A kind of pair. It gives ρ and each row's influence on it, from which the matrix makes the standard error, the
/// interval and the covariance.
/// </summary>
internal interface IPairModel
{
    /// <summary>Fits the tasks in order. Their number decides whether a GPU is worth it.</summary>
    IEnumerable<PairEstimate> Fit(IEnumerable<PairTask> tasks, long count, MatrixMachine machine);
}

/// <summary>
/// A pair of a sample's columns. For a resample, <paramref name="Parent"/> is the fit to start from, and only ρ is
/// read.
/// </summary>
internal sealed record PairTask(MatrixSample Sample, int First, int Second, PairEstimate? Parent = null)
{
    /// <summary>
    /// Whether it is fitted by maximum likelihood, whatever the options say. That holds with a covariate: ML's ρ is
    /// that of a probit regression on x, and the other estimators take x for normal.
    /// </summary>
    public bool ByMl { get; init; } = Sample.Data.Columns[First].IsCovariate || Sample.Data.Columns[Second].IsCovariate;

    public int Index => PairOrder.IndexOf(First, Second, Sample.Columns);

    public PairKind Kind =>
        (Sample.Ordinal[First], Sample.Ordinal[Second]) switch
        {
            (null, null) => PairKind.Pearson,
            (not null, not null) => PairKind.Polychoric,
            _ => PairKind.Polyserial,
        };

    /// <summary>The continuous column of a polyserial pair.</summary>
    public int X => Sample.Ordinal[First] is null ? First : Second;

    /// <summary>The ordinal column of a polyserial pair.</summary>
    public int Y => First + Second - X;
}

/// <summary>
/// A row's influence on a statistic. It is a function of the row's values, so no column of them is kept.
/// </summary>
/// <param name="total">The weight of the rows that have those values.</param>
internal abstract class PairInfluence(double total)
{
    public double PerTotal { get; } = 1 / total;

    /// <summary>
    /// Variance that no row carries and no other statistic shares, as that of a continuity correction.
    /// </summary>
    public virtual double OwnVariance => 0;

    /// <summary>Writes the influence of each of these rows, and NaN where one is incomplete.</summary>
    public abstract void Write(ReadOnlySpan<int> rows, Span<double> values);
}

/// <summary>What is known of a pair while the matrix is made. The <see cref="PairFit"/> is made from it last.</summary>
internal sealed record PairEstimate(PairTask Task, double? Rho)
{
    public FitStatus Status { get; init; }

    public long N { get; init; }

    public IReadOnlyList<Warning> Warnings { get; init; } = [];

    /// <summary>What a model of all columns takes for ρ where there is no estimate.</summary>
    public double Guess { get; init; }

    /// <summary>Beside a robust ρ, that of maximum likelihood, to three decimals or better.</summary>
    public double? MlRho { get; init; }

    public MlDifference? MinusMl { get; init; }

    /// <summary>Whatever the model starts its resamples from.</summary>
    public object? Start { get; init; }

    /// <summary>The location and scale of each of the two columns that is continuous.</summary>
    public (Spread First, Spread Second) Margins { get; init; }

    public IReadOnlyList<PolychoricCell> Cells { get; init; } = [];

    /// <summary>Null where there is no standard error.</summary>
    public PairInfluence? Influence { get; init; }

    public double? StandardError { get; init; }

    public Interval? Interval { get; init; }

    public double? PValue { get; init; }

    public bool IsOneCluster { get; init; }

    public BootstrapStatistic? Bootstrap { get; init; }

    /// <summary>Adds the influence and all that follows from it.</summary>
    /// <param name="influence">Each row's influence on ρ.</param>
    /// <param name="options">How to form the interval.</param>
    /// <param name="byRows">The standard error for independent rows, where the model has a quicker way to it.</param>
    /// <param name="widening">What the interval and the p-value multiply the standard error by.</param>
    public PairEstimate With(PairInfluence influence, MatrixOptions options, double? byRows = null, double widening = 1)
    {
        (double error, int clusters, double worth) =
            byRows is { } known && !Task.Sample.HasClusters ? (known, 0, 0) : Task.Sample.Units.ErrorOf(influence);
        IReadOnlyList<Warning> warnings = ClusterErrors.IfFew(clusters, worth) is { } few
            ? [.. Warnings, few]
            : Warnings;
        double wide = widening * error;
        return clusters == 1
            ? this with { Warnings = warnings, IsOneCluster = true }
            : this with
            {
                Warnings = warnings,
                Influence = influence,
                StandardError = error,
                Interval = RhoInterval.Around(Rho!.Value, wide, options.Interval, options.Confidence, worth),
                PValue = RhoInterval.PValue(Rho.Value, wide, options.Interval, worth),
            };
    }
}

/// <summary>Entries go below the diagonal, column by column.</summary>
internal static class PairOrder
{
    public static long Count(int columns) => (long)columns * (columns - 1) / 2;

    public static int IndexOf(int one, int other, int columns)
    {
        int first = Math.Min(one, other);
        int second = Math.Max(one, other);
        return (int)(Count(columns) - Count(columns - first)) + second - first - 1;
    }

    /// <summary>The square matrix, row by row, with 1 on its diagonal.</summary>
    public static double[] Square(int columns, Func<int, double> entry)
    {
        double[] square = new double[columns * columns];
        for (int first = 0, index = 0; first < columns; first++)
        {
            square[first * (columns + 1)] = 1;
            for (int second = first + 1; second < columns; second++)
            {
                square[(first * columns) + second] = square[(second * columns) + first] = entry(index++);
            }
        }

        return square;
    }
}
