namespace Polyserial.Data.Tables;

/// <summary>One row of cells. A cell holds trimmed text or, in a typed format, a number.</summary>
internal abstract class Row
{
    public int Count { get; protected set; }

    /// <summary>The line or sheet row on which it starts, from 1.</summary>
    public long Line { get; protected set; }

    /// <summary>The cell's text, which is empty for a typed number.</summary>
    public abstract ReadOnlySpan<char> Text(int column);

    /// <summary>The cell's typed number, or NaN.</summary>
    public virtual double Number(int column) => double.NaN;

    public virtual bool IsQuoted(int column) => false;

    public bool IsEmpty(int column) => column >= Count || (Text(column).IsEmpty && double.IsNaN(Number(column)));

    /// <summary>The first cell at or after <paramref name="column"/> that holds something, or -1.</summary>
    public int FirstFilled(int column = 0)
    {
        while (column < Count && IsEmpty(column))
        {
            column++;
        }

        return column < Count ? column : -1;
    }

    public string Display(int column) =>
        column >= Count ? ""
        : double.IsNaN(Number(column)) ? Text(column).ToString()
        : NumberText.Format(Number(column));
}

/// <summary>A cursor that is itself the current row.</summary>
internal abstract class RowReader : Row
{
    /// <summary>What separates the cells of text; null for a typed format.</summary>
    public virtual char? Delimiter => null;

    /// <summary>Moves to the next row, passing over blank lines.</summary>
    public abstract bool Next();

    /// <summary>Once all rows are read, warns where the data looks different in the program that shows it.</summary>
    public virtual void WarnOfDisplay(
        long firstLine,
        IReadOnlyList<ColumnRequest> columns,
        List<Warning> warnings
    )
    { }
}
