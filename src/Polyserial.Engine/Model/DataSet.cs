namespace Polyserial.Engine;

/// <summary>
/// Paired observations of a continuous x and an ordinal y. The memory is not copied, so leave it unchanged until the
/// data set's results have been returned.
/// </summary>
public sealed class DataSet : Observations
{
    /// <summary>Pairs x with y, row by row.</summary>
    /// <param name="x">The continuous variable. NaN marks a missing value, and its row is left out.</param>
    /// <param name="y">The ordinal variable, as any integers whose order is the order of the levels.</param>
    /// <exception cref="ArgumentException">The lengths differ.</exception>
    public DataSet(ReadOnlyMemory<double> x, ReadOnlyMemory<int> y)
    {
        X = x;
        Untransformed = x;
        Y = y;
        CheckLength(y.Length, nameof(y));
    }

    /// <summary>The continuous variable.</summary>
    public ReadOnlyMemory<double> X { get; }

    /// <summary>The ordinal variable.</summary>
    public ReadOnlyMemory<int> Y { get; }

    /// <summary>The value of y that marks a missing value, whose row is left out; null where none does.</summary>
    public int? MissingLevel { get; init; }

    /// <summary>
    /// The point polyserial correlation's score for each value of y. Null scores the levels that occur 1, 2, 3 and so
    /// on.
    /// </summary>
    public IReadOnlyDictionary<int, double>? Scores { get; init; }

    /// <summary>What warnings call each value of y. Null leaves the numbers.</summary>
    public IReadOnlyDictionary<int, string>? LevelNames { get; init; }

    /// <summary>The transform that gave <see cref="X"/>.</summary>
    public Transform Transform { get; private init; }

    internal ReadOnlyMemory<double> Untransformed { get; private init; }

    /// <summary>The first row whose x has no logarithm, where one was asked for.</summary>
    internal int? RowWithoutLog { get; private init; }

    internal override int Rows => X.Length;

    /// <summary>x, with NaN also where y is missing. It may be a new copy, so read it once.</summary>
    internal ReadOnlySpan<double> CompleteX =>
        MissingLevel is { } missing && Y.Span.Contains(missing) ? Without(missing) : X.Span;

    /// <summary>
    /// The same rows with x transformed. Normal scores rank the complete rows, and the bootstrap ranks each resample
    /// again. The logarithm of an x of 0 or less gives fits with <see cref="FitStatus.InvalidData"/>.
    /// </summary>
    /// <exception cref="ArgumentException">The transform is unknown, or x already has one.</exception>
    public DataSet Transformed(Transform transform)
    {
        if (transform == Transform.None)
        {
            return this;
        }

        if (!Enum.IsDefined(transform) || Transform != Transform.None)
        {
            throw new ArgumentException("Apply one of the transforms, to an x that has had none.", nameof(transform));
        }

        double[] x = CompleteX.ToArray();
        int fault = Transforms.Apply(transform, x, Weights, areFrequencies: !Frequencies.IsEmpty);
        return new(x, Y)
        {
            MissingLevel = MissingLevel,
            Frequencies = Frequencies,
            SamplingWeights = SamplingWeights,
            Clusters = Clusters,
            Scores = Scores,
            LevelNames = LevelNames,
            RowNumbers = RowNumbers,
            Transform = transform,
            Untransformed = X,
            RowWithoutLog = fault < 0 ? null : fault,
        };
    }

    /// <summary>A row's frequency or sampling weight, or 1; and 0 where it lacks a value.</summary>
    internal double CountOf(int row) =>
        double.IsNaN(X.Span[row]) || Y.Span[row] == MissingLevel ? 0
        : Weights.IsEmpty ? 1
        : Weights[row];

    /// <summary>NaN for a level that has no score; null where there are no scores.</summary>
    internal double[]? ScoresOf(int[] levels) =>
        Scores is null ? null : Array.ConvertAll(levels, level => Scores.GetValueOrDefault(level, double.NaN));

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
}
