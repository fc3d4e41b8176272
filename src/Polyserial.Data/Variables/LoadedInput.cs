namespace Polyserial.Data.Variables;

/// <summary>A file, read and checked: going through its pairs cannot fail.</summary>
internal sealed record LoadedInput
{
    /// <summary>Null for standard input.</summary>
    public string? Path { get; init; }

    public string SourceName => Path is null ? "standard input" : System.IO.Path.GetFileName(Path);

    /// <summary>Made on demand: for each x, each y, and within that each group.</summary>
    public required IEnumerable<Pair> Pairs { get; init; }

    public required int PairCount { get; init; }

    /// <summary>Whether both x and y were asked for by name.</summary>
    public required bool Named { get; init; }

    /// <summary>What each column was taken for; empty if <see cref="Named"/>.</summary>
    public required IReadOnlyList<ColumnSummary> Columns { get; init; }

    public required IReadOnlyList<string> Warnings { get; init; }
}
