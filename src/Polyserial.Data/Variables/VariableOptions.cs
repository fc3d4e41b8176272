namespace Polyserial.Data.Variables;

/// <summary>Which columns play which part, as the user typed them.</summary>
internal sealed record VariableOptions
{
    /// <summary>Each item is one name or a list of names. With no items, the columns are inferred.</summary>
    public required string[] X { get; init; }

    public required string[] Y { get; init; }

    public string? By { get; init; }

    public string? Frequencies { get; init; }

    public string? SamplingWeights { get; init; }

    public string? Cluster { get; init; }

    /// <summary>Lists of levels, lowest first.</summary>
    public required string[][] Levels { get; init; }

    /// <summary>Sets of levels that count as one.</summary>
    public required string[][] Merges { get; init; }

    public bool Named => X.Length > 0 && Y.Length > 0;
}
