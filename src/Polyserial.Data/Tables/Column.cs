namespace Polyserial.Data.Tables;

/// <summary>Why a column's values cannot be used: in a few words, and as the rest of a sentence about it.</summary>
internal sealed record Refusal(string Brief, Phrase Predicate)
{
    /// <summary>Whether it may well hold numbers or labels, which could not be read.</summary>
    public bool IsFailure { get; init; }

    public static Refusal OfType(string what) =>
        new(what, $"holds {what}, which cannot be analysed. Convert it to plain numbers or text.");
}

/// <summary>One column, eight bytes a cell: a number, NaN if missing, or a NaN that carries a label's index.</summary>
/// <param name="Request">What was asked for.</param>
/// <param name="Cells">One for each data row.</param>
/// <param name="Texts">The distinct labels, as the file spells them.</param>
/// <param name="Places">Where its rows are in the file.</param>
internal sealed record Column(ColumnRequest Request, double[] Cells, IReadOnlyList<string> Texts, RowPlaces Places)
{
    private const long LabelTag = 0x7ff8_0001_0000_0000;

    public string Name => Request.Name;

    /// <summary>Whether there were too many labels to keep; the rest share the last index.</summary>
    public bool HasMoreTexts { get; init; }

    /// <summary>Why its numbers cannot be trusted, as the rest of a sentence about it.</summary>
    public Phrase? NumberProblem { get; init; }

    public Refusal? Refusal { get; init; }

    /// <summary>What any variable that is made of it should repeat.</summary>
    public Warning[] Doubts { get; init; } = [];

    /// <summary>Its levels from the lowest, where the file states their order.</summary>
    public IReadOnlyList<string>? StoredOrder { get; init; }

    /// <summary>The levels of a factor that is not called ordered, where someone evidently arranged them.</summary>
    public IReadOnlyList<string>? FactorLevels { get; init; }

    /// <summary>Whether <see cref="Texts"/> are the stored levels themselves, which are then never joined.</summary>
    public bool HasOnlyStoredTexts { get; init; }

    /// <summary>The labels that are attached to some of its numbers.</summary>
    public IReadOnlyDictionary<double, string>? ValueLabels { get; init; }

    /// <summary>The indexes of the rows of one imputed data set, where the table stacks several.</summary>
    public int[]? RowsOfOneSet { get; init; }

    public static Column Unusable(ColumnRequest request, int rowCount, Refusal refusal) =>
        new(request, [.. Enumerable.Repeat(double.NaN, rowCount)], [], new RowPlaces(null)) { Refusal = refusal };

    public static double LabelCell(int index) => BitConverter.Int64BitsToDouble(LabelTag | (uint)index);

    /// <summary>The index of the cell's label, or -1 for a number or a missing value.</summary>
    public static int LabelIndex(double cell)
    {
        long bits = BitConverter.DoubleToInt64Bits(cell);
        return bits >> 32 == LabelTag >> 32 ? (int)bits : -1;
    }

    public static bool IsLabel(double cell) => LabelIndex(cell) >= 0;

    public static bool IsMissing(double cell) => double.IsNaN(cell) && !IsLabel(cell);

    /// <summary>Each respondent's cell once. A lone 99 is no spike for recurring in twenty imputed data sets.</summary>
    public double[] OfOneSet(double[] cells) =>
        RowsOfOneSet is null ? cells : Array.ConvertAll(RowsOfOneSet, row => cells[row]);

    public string Display(double cell) =>
        LabelIndex(cell) is >= 0 and int label ? Texts[label] : NumberText.Format(cell);

    /// <summary>A cell and its place, as in "'abc' in row 4 (line 5)".</summary>
    public string Describe(int row) => $"{Labels.Quote(Display(Cells[row]))} in {Places.Describe(row)}";

    /// <summary>The option that declares these values missing in this column alone.</summary>
    public Remedy AsMissing(params IEnumerable<string> codes) => Remedy.Use(Setting.Missing, codes).For(Request.Handle);

    public Phrase Sentence(Phrase predicate) => $"Column {Labels.Quote(Name)} " + predicate;

    public InputException Error(Phrase predicate) => new(Sentence(predicate));
}
