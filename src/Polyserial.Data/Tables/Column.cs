namespace Polyserial.Data.Tables;

/// <summary>One column, eight bytes a cell: a number, NaN if missing, or a NaN that carries a label's index.</summary>
/// <param name="Name">Unique within its table.</param>
/// <param name="Cells">One for each data row.</param>
/// <param name="Texts">The distinct labels, as the file spells them.</param>
/// <param name="HasMoreTexts">Whether there were too many labels to keep; the rest share the last index.</param>
/// <param name="NumberProblem">Why its numbers cannot be trusted, as the rest of a sentence about it.</param>
/// <param name="Places">Where its rows are in the file.</param>
internal sealed record Column(
    string Name,
    double[] Cells,
    IReadOnlyList<string> Texts,
    bool HasMoreTexts,
    string? NumberProblem,
    RowPlaces Places
)
{
    private const long LabelTag = 0x7ff8_0001_0000_0000;

    public static double LabelCell(int index) => BitConverter.Int64BitsToDouble(LabelTag | (uint)index);

    /// <summary>The index of the cell's label, or -1 for a number or a missing value.</summary>
    public static int LabelIndex(double cell)
    {
        long bits = BitConverter.DoubleToInt64Bits(cell);
        return bits >> 32 == LabelTag >> 32 ? (int)bits : -1;
    }

    public string Display(double cell) =>
        LabelIndex(cell) is >= 0 and int label ? Texts[label] : NumberText.Format(cell);

    /// <summary>A cell and its place, as in "'abc' in row 4 (line 5)".</summary>
    public string Describe(int row) => $"{Labels.Quote(Display(Cells[row]))} in {Places.Describe(row)}";

    public InputException Error(string predicate) => new($"Column {Labels.Quote(Name)} {predicate}");
}
