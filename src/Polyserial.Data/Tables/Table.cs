namespace Polyserial.Data.Tables;

/// <summary>An open table: its column names are known, and its rows can be read once.</summary>
internal abstract class Table
{
    /// <summary>The names as the file gives them: empty where it gives none, and not always unique.</summary>
    public abstract IReadOnlyList<string> Header { get; }

    /// <summary>Reads all rows, and makes the requested columns one at a time, in the order asked.</summary>
    public abstract IEnumerable<Column> Read(IReadOnlyList<ColumnRequest> requests);
}
