namespace Polyserial.Engine;

/// <summary>A column of a correlation matrix. The memory is not copied, so leave it unchanged during the fit.</summary>
public sealed class MatrixColumn
{
    private MatrixColumn(string name) => Name = name ?? throw new ArgumentNullException(nameof(name));

    /// <summary>What results and warnings call the column.</summary>
    public string Name { get; }

    /// <summary>Whether the column is ordinal, and not continuous.</summary>
    public bool IsOrdinal { get; private init; }

    internal ReadOnlyMemory<double> Values { get; private init; }

    internal ReadOnlyMemory<int> Codes { get; private init; }

    internal int? MissingLevel { get; private init; }

    internal IReadOnlyList<string>? LevelNames { get; private init; }

    internal int Length => IsOrdinal ? Codes.Length : Values.Length;

    /// <summary>A continuous column.</summary>
    /// <param name="name">Its name.</param>
    /// <param name="values">Finite numbers, and NaN for a missing value.</param>
    public static MatrixColumn Continuous(string name, ReadOnlyMemory<double> values) => new(name) { Values = values };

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
