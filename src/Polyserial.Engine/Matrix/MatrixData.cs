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
