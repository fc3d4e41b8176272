namespace Polyserial.Engine;

/// <summary>
/// Paired observations of a continuous x and an ordinal y. The memory is not copied, so leave it unchanged until the
/// data set's results have been returned.
/// </summary>
public sealed class DataSet
{
    private double[]? _completeX;

    /// <summary>Pairs x with y, row by row.</summary>
    /// <param name="x">The continuous variable. NaN marks a missing value, and its row is left out.</param>
    /// <param name="y">The ordinal variable, as any integers whose order is the order of the levels.</param>
    /// <exception cref="ArgumentException">The lengths differ.</exception>
    public DataSet(ReadOnlyMemory<double> x, ReadOnlyMemory<int> y)
    {
        X = x;
        Y = OnePerRow(y, x.Length, nameof(y));
    }

    /// <summary>The continuous variable.</summary>
    public ReadOnlyMemory<double> X { get; }

    /// <summary>The ordinal variable.</summary>
    public ReadOnlyMemory<int> Y { get; }

    /// <summary>The value of y that marks a missing value, whose row is left out; null where none does.</summary>
    public int? MissingLevel { get; init; }

    /// <summary>How many times each row was observed, as whole numbers; or empty.</summary>
    public ReadOnlyMemory<double> Frequencies
    {
        get;
        init => field = Optional(value, nameof(Frequencies));
    }

    /// <summary>
    /// Each row's survey weight, on any scale; or empty. Not together with <see cref="Frequencies"/>.
    /// </summary>
    public ReadOnlyMemory<double> SamplingWeights
    {
        get;
        init => field = Optional(value, nameof(SamplingWeights));
    }

    /// <summary>
    /// Each row's cluster, as any integers; or empty. A fit's own standard errors ignore it; the cluster bootstrap uses
    /// it.
    /// </summary>
    public ReadOnlyMemory<int> Clusters
    {
        get;
        init => field = Optional(value, nameof(Clusters));
    }

    /// <summary>
    /// The point polyserial correlation's score for each value of y. Null scores the levels that occur 1, 2, 3 and so
    /// on.
    /// </summary>
    public IReadOnlyDictionary<int, double>? Scores { get; init; }

    /// <summary>x, with NaN also where y is missing.</summary>
    internal ReadOnlySpan<double> CompleteX =>
        _completeX
        ?? (MissingLevel is { } missing && Y.Span.Contains(missing) ? _completeX = Without(missing) : X.Span);

    /// <summary>A row's frequency or sampling weight, or 1; and 0 where it lacks a value.</summary>
    internal double CountOf(int row) =>
        double.IsNaN(X.Span[row]) || Y.Span[row] == MissingLevel ? 0
        : !Frequencies.IsEmpty ? Frequencies.Span[row]
        : !SamplingWeights.IsEmpty ? SamplingWeights.Span[row]
        : 1;

    private double[] Without(int level)
    {
        double[] x = X.ToArray();
        ReadOnlySpan<int> y = Y.Span;
        for (int row = 0; row < x.Length; row++)
        {
            x[row] = y[row] == level ? double.NaN : x[row];
        }

        return x;
    }

    private static ReadOnlyMemory<T> OnePerRow<T>(ReadOnlyMemory<T> values, int rows, string name) =>
        values.Length == rows
            ? values
            : throw new ArgumentException(
                $"x has {rows} values, but {name} has {values.Length}. Give one for each row.",
                name
            );

    private ReadOnlyMemory<T> Optional<T>(ReadOnlyMemory<T> values, string name) =>
        values.IsEmpty ? values : OnePerRow(values, X.Length, name);
}
