namespace Polyserial.Data.Variables;

internal enum ColumnKind
{
    Continuous,
    Ordinal,
    Identifier,
    Text,
    Empty,
    Constant,

    /// <summary>Numbers with a fault, such as a stray word or an infinity.</summary>
    Unreadable,
    Group,
    Weight,
    Cluster,
}

internal sealed record ColumnSummary(string Name, ColumnKind Kind, string Detail)
{
    /// <summary>For a column that was left out, how to bring it in.</summary>
    public string? Advice { get; init; }
}
