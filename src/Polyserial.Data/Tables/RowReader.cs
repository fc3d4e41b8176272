namespace Polyserial.Data.Tables;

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
        List<InputWarning> warnings
    )
    { }
}
