namespace Polyserial.Data.Tables;

/// <summary>A cursor that is itself the current row.</summary>
internal abstract class RowReader : Row
{
    /// <summary>What separates the cells of text; null for a typed format.</summary>
    public virtual char? Delimiter => null;

    /// <summary>Moves to the next row, passing over blank lines.</summary>
    public abstract bool Next();
}
