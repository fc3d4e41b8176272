namespace Polyserial.Engine;

/// <summary>Columns of equal length, with each row's weight and cluster. Nothing is copied.</summary>
public sealed class MatrixData
{
    /// <summary>Takes the columns in the order that the matrix will have.</summary>
    /// <exception cref="ArgumentException">There are fewer than two, or their lengths differ.</exception>
    public MatrixData(params IEnumerable<MatrixColumn> columns)
    {
        ArgumentNullException.ThrowIfNull(columns);
        Columns = [.. columns];
        if (Columns.Count < 2 || Columns.Contains(null))
        {
            throw new ArgumentException("A correlation needs at least two columns.");
        }

        foreach (MatrixColumn column in Columns)
        {
            Check(column.Length, $"'{column.Name}'");
        }
    }

    /// <summary>The columns.</summary>
    public IReadOnlyList<MatrixColumn> Columns { get; }

    /// <summary>How many times each row was observed, as whole numbers; or empty.</summary>
    public ReadOnlyMemory<double> Frequencies
    {
        get;
        init => field = Optional(value, nameof(Frequencies));
    }

    /// <summary>Each row's survey weight, on any scale; or empty. Not together with frequencies.</summary>
    public ReadOnlyMemory<double> SamplingWeights
    {
        get;
        init => field = Optional(value, nameof(SamplingWeights));
    }

    /// <summary>
    /// Each row's cluster, as any integers; or empty. Standard errors and resamples then take clusters, not rows, as
    /// independent.
    /// </summary>
    public ReadOnlyMemory<int> Clusters
    {
        get;
        init => field = Optional(value, nameof(Clusters));
    }

    /// <summary>What messages call each row; or empty, to count them from 1.</summary>
    public ReadOnlyMemory<int> RowNumbers
    {
        get;
        init => field = Optional(value, nameof(RowNumbers));
    }

    internal int Rows => Columns[0].Length;

    internal int NumberOf(int row) => RowNumbers.IsEmpty ? row + 1 : RowNumbers.Span[row];

    private ReadOnlyMemory<T> Optional<T>(ReadOnlyMemory<T> values, string name)
    {
        Check(values.IsEmpty ? Rows : values.Length, name);
        return values;
    }

    private void Check(int length, string name)
    {
        if (length != Rows)
        {
            throw new ArgumentException(
                $"'{Columns[0].Name}' has {Rows} values, but {name} has {length}. Give one for each row."
            );
        }
    }
}

/// <summary>A column of a correlation matrix. The memory is not copied, so leave it unchanged during the fit.</summary>
public sealed class MatrixColumn
{
    private MatrixColumn(string name) => Name = name ?? throw new ArgumentNullException(nameof(name));

    /// <summary>What results and warnings call the column.</summary>
    public string Name { get; }

    /// <summary>Whether the column is ordinal, and not continuous.</summary>
    public bool IsOrdinal { get; private init; }

    /// <summary>Whether the column is a <see cref="Covariate"/>.</summary>
    public bool IsCovariate { get; private init; }

    internal ReadOnlyMemory<double> Values { get; private init; }

    internal ReadOnlyMemory<int> Codes { get; private init; }

    internal int? MissingLevel { get; private init; }

    internal IReadOnlyList<string>? LevelNames { get; private init; }

    internal int Length => IsOrdinal ? Codes.Length : Values.Length;

    /// <summary>A continuous column.</summary>
    /// <param name="name">Its name.</param>
    /// <param name="values">Finite numbers, and NaN for a missing value.</param>
    public static MatrixColumn Continuous(string name, ReadOnlyMemory<double> values) => new(name) { Values = values };

    /// <summary>
    /// Observed numbers of any distribution, such as a treatment dummy. They are never transformed or screened, and
    /// their pairs are fitted by maximum likelihood, whose ρ does not need them to be normal.
    /// </summary>
    /// <param name="name">Its name.</param>
    /// <param name="values">Finite numbers, and NaN for a missing value.</param>
    public static MatrixColumn Covariate(string name, ReadOnlyMemory<double> values) =>
        new(name) { Values = values, IsCovariate = true };

    /// <summary>An ordinal column, of at most 200 levels.</summary>
    /// <param name="name">Its name.</param>
    /// <param name="codes">Any integers whose order is the order of the levels.</param>
    /// <param name="missingLevel">The code that marks a missing value; null where none does.</param>
    /// <param name="levelNames">What warnings call the codes 0, 1, 2 and so on. Null leaves the numbers.</param>
    public static MatrixColumn Ordinal(
        string name,
        ReadOnlyMemory<int> codes,
        int? missingLevel = null,
        IReadOnlyList<string>? levelNames = null
    ) =>
        new(name)
        {
            IsOrdinal = true,
            Codes = codes,
            MissingLevel = missingLevel,
            LevelNames = levelNames,
        };
}
