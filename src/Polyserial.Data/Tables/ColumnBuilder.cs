using System.Runtime.CompilerServices;

namespace Polyserial.Data.Tables;

/// <summary>Collects one column cell by cell, making a string only for a label that it has not seen.</summary>
internal sealed class ColumnBuilder
{
    private const int MostTexts = 10 * Limits.Levels;
    private const double LargestExactKey = 1e15;

    private readonly bool _isKey;
    private readonly MissingValues _missing;
    private readonly DecimalMarks _marks;
    private readonly List<string> _texts = [];
    private readonly Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> _textIndexes = new Dictionary<
        string,
        int
    >(StringComparer.Ordinal).GetAlternateLookup<ReadOnlySpan<char>>();

    private CellStore _cells = new();
    private bool _hasMoreTexts;

    public ColumnBuilder(ColumnRequest request, TableOptions options) =>
        (Index, _isKey, _missing, _marks) = (request.Index, request.IsKey, options.Missing, new(options.DecimalMark));

    public int Index { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(Row row)
    {
        ReadOnlySpan<char> text = Index < row.Count ? row.Text(Index) : default;
        if (text.IsEmpty)
        {
            Add(Index < row.Count ? row.Number(Index) : double.NaN);
        }
        else
        {
            Add(text);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<char> text)
    {
        NumberShape shape = NumberText.Parse(text, out double value);
        bool isNumber =
            shape != NumberShape.NotANumber
            && (_isKey ? IsWholeKey(text, shape, value) : _marks.Accept(shape, _cells.Count, text));
        Add(isNumber ? value : TextCell(text));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double cell) => _cells.Add(cell);

    /// <summary>The first cells, as they were read.</summary>
    public double[] Cells(int count) => _cells.ToArray(count);

    /// <summary>Makes the column, once.</summary>
    public Column Build(
        string name,
        int rowCount,
        DecimalEvidence evidence,
        RowPlaces places,
        List<InputWarning> warnings
    )
    {
        double[] cells = Cells(rowCount);
        _cells = new();
        string? problem = _marks.Settle(cells, evidence, places);
        if (_marks.Assumption is { } assumption)
        {
            warnings.Add("thousands_assumed", $"Column {Labels.Quote(name)} {assumption}");
        }

        foreach (double code in _missing.Numbers)
        {
            for (int row = 0; row < cells.Length; row++)
            {
                cells[row] = cells[row] == code ? double.NaN : cells[row];
            }
        }

        return new Column(name, cells, _texts, _hasMoreTexts, problem, places);
    }

    private static bool IsWholeKey(ReadOnlySpan<char> text, NumberShape shape, double value) =>
        double.IsInteger(value)
        && Math.Abs(value) < LargestExactKey
        && shape is NumberShape.Whole or NumberShape.Point or NumberShape.Comma
        && text is not ['0', >= '0' and <= '9', ..]
        && !text.ContainsAny('e', 'E');

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double TextCell(ReadOnlySpan<char> text)
    {
        if (_textIndexes.TryGetValue(text, out int index))
        {
            return Column.LabelCell(index);
        }

        if (_missing.Contains(text))
        {
            return double.NaN;
        }

        if (_isKey || _texts.Count < MostTexts)
        {
            _texts.Add(text.ToString());
            _textIndexes.Dictionary.Add(_texts[^1], _texts.Count - 1);
        }
        else
        {
            _hasMoreTexts = true;
        }

        return Column.LabelCell(_texts.Count - 1);
    }
}
