namespace Polyserial.Data.Tables.Headers;

/// <summary>The column names of a text file or sheet, and where its data starts.</summary>
/// <param name="Names">One for each column; empty where the file gives none.</param>
/// <param name="FirstDataRow">An index into the preview.</param>
/// <param name="LeastCells">How many cells a row of text must have.</param>
internal sealed record TableLayout(string[] Names, int FirstDataRow, int LeastCells);
