using Polyserial.Engine.Inference;

namespace Polyserial.Engine.Matrix;

/// <summary>
/// A kind of pair. It gives ρ, each row's influence on it and its rule for few rows. From those come the standard
/// error, the interval, the difference from ML, the covariance and the BCa interval.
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

/// <summary>What is known of a pair while the matrix is made. A <see cref="PairFit"/> shows it.</summary>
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

    public RhoInference? Inference { get; init; }

    public Interval? Interval => Inference?.Interval;

    public double? PValue => Inference?.PValue;

    /// <inheritdoc cref="SmallSample.RareRows"/>
    public double RareRows { get; init; }

    public bool IsOneCluster { get; init; }

    public BootstrapStatistic? Bootstrap { get; init; }

    /// <summary>Adds the influence and all that follows from it.</summary>
    /// <param name="influence">Each row's influence on ρ.</param>
    /// <param name="options">How to form the interval.</param>
    /// <param name="byRows">The standard error for independent rows, where the model has a quicker way to it.</param>
    /// <param name="rule">The model's rule for few rows.</param>
    public PairEstimate With(
        PairInfluence influence,
        MatrixOptions options,
        double? byRows = null,
        SmallSample rule = default
    )
    {
        RowVariance? variance =
            byRows is null || Task.Sample.HasClusters ? RowVariance.Of(influence, Task.Sample.Units) : null;
        IReadOnlyList<Warning> warnings = variance?.IfFewClusters() is { } few ? [.. Warnings, few] : Warnings;
        if (variance?.Clusters == 1)
        {
            return this with { Warnings = warnings, IsOneCluster = true };
        }

        double error = variance is null ? byRows!.Value : Math.Sqrt(variance.Variance);
        double clusters = variance?.ClustersForTests ?? 0;
        return this with
        {
            Warnings = warnings,
            Influence = influence,
            StandardError = error,
            Inference = rule.Infer(Rho!.Value, error, clusters, options.Interval, options.Confidence),
            RareRows = rule.RareRows,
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
