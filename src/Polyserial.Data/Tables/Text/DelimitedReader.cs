using System.Runtime.CompilerServices;

namespace Polyserial.Data.Tables.Text;

/// <summary>Splits text into rows and cells. A quote counts only at a cell's start, so 5'11" is plain text.</summary>
internal sealed class DelimitedReader(TextWindow window, char delimiter, bool isTrial = false) : RowReader
{
    private const int Incomplete = -1;

    private Cell[] _cells = new Cell[16];
    private ArraySegment<char> _row;
    private int _lines;
    private bool _hasDoubledQuotes;

    public override char? Delimiter => delimiter;

    public override bool Next()
    {
        int previousCount = Count;
        while (!window.Unread.IsEmpty || !window.IsFinal)
        {
            Line = window.Line;
            int length = Split(window.Unread);
            if (length == Incomplete)
            {
                window.Extend();
                continue;
            }

            _row = window.Take(length, _lines);
            if (_lines > 1 && !isTrial)
            {
                RefuseSwallowedRows(previousCount > 1 ? Math.Min(previousCount, Count) : Count);
            }

            if (_hasDoubledQuotes)
            {
                UndoubleQuotes();
            }

            if (Count > 1 || !Text(0).IsEmpty)
            {
                return true;
            }
        }

        return false;
    }

    public override ReadOnlySpan<char> Text(int column) =>
        Labels.Trim(_row.AsSpan(_cells[column].Start, _cells[column].Length));

    public override bool IsQuoted(int column) => _cells[column].IsQuoted;

    /// <summary>Finds the cells of the first row, and returns its length with its line end.</summary>
    private int Split(ReadOnlySpan<char> text)
    {
        Count = 0;
        _lines = 1;
        _hasDoubledQuotes = false;
        char first = delimiter,
            second = delimiter == ' ' ? '\t' : delimiter;
        for (int at = 0; ; at++)
        {
            while (at < text.Length && (text[at] == ' ' || (text[at] == '\t' && first != '\t')))
            {
                at++;
            }

            int start = at;
            int close = at < text.Length && text[at] == '"' ? FindClosingQuote(text, at) : 0;
            if (close == Incomplete)
            {
                return Incomplete;
            }

            at = close > 0 ? close + 1 : at;
            while (at < text.Length && text[at] is var c && c != first && c != second && c != '\n' && c != '\r')
            {
                at++;
            }

            // The character after a CR has to be in sight too.
            if (at + 1 >= text.Length && !window.IsFinal)
            {
                return Incomplete;
            }

            if (close > 0)
            {
                AddQuoted(text, start, close, at);
            }
            else if (at > start || first != ' ' || Count == 0)
            {
                Add(new Cell(start, at - start, false));
            }

            if (at == text.Length)
            {
                return at;
            }

            if (text[at] is '\n' or '\r')
            {
                return at + (text[at..] is ['\r', '\n', ..] ? 2 : 1);
            }
        }
    }

    private int FindClosingQuote(ReadOnlySpan<char> text, int open)
    {
        for (int at = open + 1; at < text.Length; at++)
        {
            if (text[at] == '"')
            {
                if (at + 1 == text.Length || text[at + 1] != '"')
                {
                    return at;
                }

                _hasDoubledQuotes = true;
                at++;
            }
            else if (text[at] == '\n' ? text[at - 1] != '\r' : text[at] == '\r')
            {
                _lines++;
            }
        }

        return window.IsFinal ? throw StrayQuote() : Incomplete;
    }

    private void AddQuoted(ReadOnlySpan<char> text, int open, int close, int end) =>
        Add(
            Labels.Trim(text[(close + 1)..end]).IsEmpty ? new Cell(open + 1, close - open - 1, true)
            : text[open..close].ContainsAny('\r', '\n') ? throw StrayQuote()
            : new Cell(open, end - open, false)
        );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(Cell cell)
    {
        if (Count == _cells.Length)
        {
            Grow();
        }

        _cells[Count++] = cell;
    }

    private void Grow() =>
        Array.Resize(
            ref _cells,
            Count < Limits.Columns
                ? Math.Min(2 * Count, Limits.Columns)
                : throw new InputException(
                    $"Line {Line} has more than {Limits.Columns:N0} columns. "
                        + "The table needs a row for each observation and a column for each variable."
                )
        );

    private void UndoubleQuotes()
    {
        for (int column = 0; column < Count; column++)
        {
            if (_cells[column] is { IsQuoted: true } cell)
            {
                Span<char> text = _row.AsSpan(cell.Start, cell.Length);
                int kept = 0;
                for (int at = 0; at < text.Length; at += text[kept - 1] == '"' ? 2 : 1)
                {
                    text[kept++] = text[at];
                }

                _cells[column] = cell with { Length = kept };
            }
        }
    }

    /// <summary>
    /// Two stray quotes, such as ditto marks, make one cell of all the rows between them. Its lines then have the
    /// delimiters of whole rows, which those of a written answer do not.
    /// </summary>
    private void RefuseSwallowedRows(int width)
    {
        // Prose has a space after its commas, so those count only where the table has one too.
        bool isPadded = Count > 1 && _row.AsSpan(0, _cells[1].Start).TrimEnd('"').EndsWith(' ');
        bool IsRow(string line) =>
            delimiter == ' '
                ? line.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries).Length == width
                    && line.Any(char.IsAsciiDigit)
                : line.Count(delimiter) - (isPadded ? 0 : line.AsSpan().Count([delimiter, ' '])) >= width - 1;

        char[] text = [.. _row];
        foreach (Cell cell in _cells.AsSpan(0, Count))
        {
            Span<char> content = text.AsSpan(cell.Start, cell.Length);
            content.Replace(delimiter, content.ContainsAny('\r', '\n') ? delimiter : '_');
        }

        string[] lines = new string(text).Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries);
        if (width > 1 && lines.Length > 1 && 3 * lines.Count(IsRow) > 2 * lines.Length)
        {
            throw new InputException(
                $"A quote on line {Line} is not closed until line {Line + _lines - 1}, which would make one cell of "
                    + $"{lines.Length} rows. Remove both quotes or, if they enclose one cell, save the table as xlsx."
            );
        }
    }

    private InputException StrayQuote() =>
        new($"A quote in the row on line {Line} is not closed at the end of its cell. Close it or remove it.");

    private readonly record struct Cell(int Start, int Length, bool IsQuoted);
}
