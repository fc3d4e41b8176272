namespace Polyserial.Data.Tables;

/// <summary>A column to keep.</summary>
/// <param name="Index">Its place in the table, from 0.</param>
/// <param name="Name">Unique within its table.</param>
/// <param name="Handle">A short way to name it in an option.</param>
/// <param name="IsKey">Whether it names groups, so that 1.1 and 1.10, or two 20-digit numbers, stay apart.</param>
/// <param name="Missing">What counts as missing in it.</param>
internal sealed record ColumnRequest(int Index, string Name, string Handle, bool IsKey, MissingValues Missing);
