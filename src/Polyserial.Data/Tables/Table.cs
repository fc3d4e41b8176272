namespace Polyserial.Data.Tables;

/// <summary>An open table: its column names are known, and its rows can be read once.</summary>
internal abstract class Table
{
    /// <summary>The names as the file gives them: empty where it gives none, and not always unique.</summary>
    public abstract IReadOnlyList<string> Header { get; }

    /// <summary>Reads all rows, and makes the requested columns one at a time, in the order asked.</summary>
    public abstract IEnumerable<Column> Read(IReadOnlyList<ColumnRequest> requests);
}

/// <summary>A column to keep.</summary>
/// <param name="Index">Its place in the table, from 0.</param>
/// <param name="Name">Unique within its table.</param>
/// <param name="Handle">A short way to name it in an option.</param>
/// <param name="IsKey">Whether it names groups, so that 1.1 and 1.10, or two 20-digit numbers, stay apart.</param>
/// <param name="Missing">What counts as missing in it.</param>
internal sealed record ColumnRequest(int Index, string Name, string Handle, bool IsKey, MissingValues Missing);

/// <summary>Where in the file each data row is, for messages.</summary>
/// <param name="unit">What the file counts in, such as "line"; null where it has only rows.</param>
internal sealed class RowPlaces(string? unit)
{
    private readonly List<int> _rows = [];
    private readonly List<long> _offsets = [];
    private long _offset = -1;

    public void Add(int row, long line)
    {
        if (line - row != _offset)
        {
            _offset = line - row;
            _rows.Add(row);
            _offsets.Add(_offset);
        }
    }

    /// <summary>Names the row with this 0-based index, as in "row 4 (line 5)".</summary>
    public string Describe(int row)
    {
        int found = _rows.BinarySearch(row);
        found = found < 0 ? ~found - 1 : found;
        return unit is null || found < 0 ? $"row {row + 1}" : $"row {row + 1} ({unit} {row + _offsets[found]})";
    }
}
