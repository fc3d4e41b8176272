using System.Text;

namespace Polyserial.Data.Tables.Text;

/// <summary>The part of a text that is in memory and not yet used.</summary>
internal sealed class TextWindow(TextReader reader, int capacity = 1 << 16)
{
    private char[] _buffer = new char[capacity];
    private int _start;
    private int _end;

    public Span<char> Unread => _buffer.AsSpan(_start, _end - _start);

    /// <summary>Whether nothing follows <see cref="Unread"/>.</summary>
    public bool IsFinal { get; private set; }

    /// <summary>The line on which <see cref="Unread"/> starts.</summary>
    public long Line { get; private set; } = 1;

    /// <summary>Counts LF, CR and CRLF as one line end each.</summary>
    public static int CountLineEnds(ReadOnlySpan<char> text) =>
        text.Count('\n') + text.Count('\r') - text.Count("\r\n");

    /// <summary>Uses up characters. They stay valid until the next <see cref="Extend"/>.</summary>
    public ArraySegment<char> Take(int length, int lines)
    {
        _start += length;
        Line += lines;
        return new ArraySegment<char>(_buffer, _start - length, length);
    }

    public void Extend()
    {
        int length = _end - _start;
        if (length >= Limits.RowLength)
        {
            throw new InputException(
                $"The row that starts on line {Line} is longer than {Limits.RowLength:N0} "
                    + "characters. Look for a quote that is never closed, and check that this is a table."
            );
        }

        char[] target =
            length > _buffer.Length / 2 ? new char[Math.Min(2 * _buffer.Length, Limits.RowLength)] : _buffer;
        Unread.CopyTo(target);
        _buffer = target;
        _start = 0;
        try
        {
            _end = length + reader.ReadBlock(_buffer, length, _buffer.Length - length);
        }
        catch (DecoderFallbackException failure)
        {
            throw TextDecoding.Invalid(failure, Line);
        }

        IsFinal = _end < _buffer.Length;
    }

    /// <summary>The next line with its line end, which is empty at the end of the text.</summary>
    public ReadOnlySpan<char> PeekLine()
    {
        int end;
        while (((end = Unread.IndexOfAny('\r', '\n')) < 0 || end == Unread.Length - 1) && !IsFinal)
        {
            Extend();
        }

        return end < 0 ? Unread : Unread[..(end + (Unread[end..].StartsWith("\r\n") ? 2 : 1))];
    }

    public void SkipLine() => Take(PeekLine().Length, 1);
}
