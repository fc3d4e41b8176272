namespace Polyserial.Data.Tables;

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
