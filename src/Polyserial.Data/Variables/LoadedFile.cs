namespace Polyserial.Data.Variables;

/// <summary>What is known of a file once it is read and checked.</summary>
internal abstract class LoadedFile(TableVariables table, VariableOptions options, string? path)
{
    /// <summary>Null for standard input.</summary>
    public string? Path => path;

    public string SourceName => Path is null ? "standard input" : System.IO.Path.GetFileName(Path);

    /// <summary>Whether every column was asked for by name.</summary>
    public bool Named { get; } = options.Named;

    /// <summary>What each column was taken for; empty if <see cref="Named"/>.</summary>
    public IReadOnlyList<ColumnSummary> Columns { get; } = table.Summaries;

    /// <summary>What concerns the file as a whole.</summary>
    public IReadOnlyList<InputWarning> CodedWarnings { get; } = table.Warnings;
}
