namespace Polyserial.Data.Tables;

/// <summary>A column to keep.</summary>
/// <param name="Index">Its place in the table, from 0.</param>
/// <param name="IsKey">Whether it names groups, so that 1.1 and 1.10, or two 20-digit numbers, stay apart.</param>
internal sealed record ColumnRequest(int Index, bool IsKey);
