using Polyserial.Data;

namespace Polyserial.Cli.Formatting;

/// <summary>The columns of a text table that are shown, and how much room each gets.</summary>
internal sealed class ColumnWidths
{
    private const int NarrowestWords = 20;

    private readonly TextTable _table;
    private readonly int[] _widths;
    private readonly bool[] _shortens;
    private readonly List<int> _shown;

    public ColumnWidths(TextTable table)
    {
        _table = table;
        _shown = [.. Enumerable.Range(0, table.Rows.Max(row => row.Length))];
        _widths = [.. _shown.Select(column => Cells(column).Max(cell => cell.Length))];
        _shortens = new bool[_widths.Length];
    }

    /// <summary>By how much the table is wider than the screen.</summary>
    public int Excess =>
        _shown.Sum(column => _widths[column] + _table.Gap) - _table.Gap is > Screen.LeastWidth and int width
            ? width - Screen.OutputWidth
            : 0;

    public bool Hide(int column) => _shown.Remove(column);

    /// <summary>
    /// Takes from the widest words until the table fits, or they can give no more. Numbers stay whole.
    /// </summary>
    public void Narrow()
    {
        int excess = Excess;
        if (excess <= 0)
        {
            return;
        }

        int Least(int column) =>
            Cells(column)
                .Skip(1)
                .Where(_ => !_table.IsLeftAligned(column))
                .Select(cell => cell.Length)
                .Append(NarrowestWords)
                .Max();
        Dictionary<int, int> least = _shown.ToDictionary(column => column, Least);
        for (; excess > 0 && _shown.FindAll(column => _widths[column] > least[column]) is [_, ..] wide; excess--)
        {
            _widths[wide.MaxBy(column => _widths[column])]--;
        }

        // A long name loses its middle, unless it could then be taken for another. Any other long cell is wrapped.
        foreach (int column in _shown.SkipLast(1))
        {
            _shortens[column] = Cells(column)
                .Distinct()
                .CountBy(cell => Labels.Shorten(cell, _widths[column]))
                .All(shortened => shortened.Value == 1);
        }
    }

    public IEnumerable<string> Lines(string[] row)
    {
        List<List<string>> cells = _shown.ConvertAll(column =>
            column >= row.Length ? []
            : _shortens[column] ? [Labels.Shorten(row[column], _widths[column])]
            : Screen.Wrap(row[column], _widths[column])
        );
        string Pad(int column, string text) =>
            _table.IsLeftAligned(column) ? text.PadRight(_widths[column]) : text.PadLeft(_widths[column]);
        for (int line = 0; line == 0 || cells.Exists(cell => line < cell.Count); line++)
        {
            IEnumerable<string> padded = cells.Select((cell, i) => Pad(_shown[i], cell.ElementAtOrDefault(line) ?? ""));
            yield return string.Join(new string(' ', _table.Gap), padded).TrimEnd();
        }
    }

    private IEnumerable<string> Cells(int column) => _table.Rows.Select(row => column < row.Length ? row[column] : "");
}
