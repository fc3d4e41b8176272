namespace Polyserial.Engine;

/// <summary>Columns of equal length, with each row's weight and cluster. Nothing is copied.</summary>
public sealed class MatrixData : Observations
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
            CheckLength(column.Length, $"'{column.Name}'");
        }
    }

    /// <summary>The columns.</summary>
    public IReadOnlyList<MatrixColumn> Columns { get; }

    /// <summary>
    /// Where the rows are several imputed data sets, the one that each belongs to, as any integers; or empty. Each set
    /// is fitted by itself, and the results are pooled by Rubin's rules.
    /// </summary>
    public ReadOnlyMemory<int> Imputations
    {
        get;
        init
        {
            CheckLength(value.IsEmpty ? Rows : value.Length, nameof(Imputations));
            field = value;
        }
    }

    internal override int Rows => Columns[0].Length;

    /// <summary>A copy of some rows, as one data set.</summary>
    internal MatrixData Part(int[] rows) =>
        new(Columns.Select(column => column.Part(rows)))
        {
            Frequencies = Pick(Frequencies, rows),
            SamplingWeights = Pick(SamplingWeights, rows),
            Clusters = Pick(Clusters, rows),
            RowNumbers = Array.ConvertAll(rows, NumberOf),
        };

    internal static T[] Pick<T>(ReadOnlyMemory<T> values, int[] rows) =>
        values.IsEmpty ? [] : Array.ConvertAll(rows, row => values.Span[row]);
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

    internal MatrixColumn Part(int[] rows) =>
        IsOrdinal
            ? Ordinal(Name, MatrixData.Pick(Codes, rows), MissingLevel, LevelNames)
            : new(Name) { Values = MatrixData.Pick(Values, rows), IsCovariate = IsCovariate };
}
