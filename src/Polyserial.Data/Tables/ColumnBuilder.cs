using System.Runtime.CompilerServices;

namespace Polyserial.Data.Tables;

/// <summary>Collects one column cell by cell, making a string only for a label that it has not seen.</summary>
internal sealed class ColumnBuilder(ColumnRequest request, char? decimalMark)
{
    private const int MostTexts = 10 * Limits.Levels;
    private const double LargestExactKey = 1e15;

    /// <summary>Mplus's missing value, or one star of several: only the whole column can tell.</summary>
    private static readonly double Star = Column.LabelCell(1 << 30);

    private readonly DecimalMarks _marks = new(decimalMark);
    private readonly UnitWatch _units = new();
    private readonly ChoiceLists? _lists = request.IsKey || decimalMark == ',' ? null : new();
    private readonly List<string> _texts = [];
    private readonly Dictionary<string, double>.AlternateLookup<ReadOnlySpan<char>> _cellOfText = new Dictionary<
        string,
        double
    >(StringComparer.Ordinal).GetAlternateLookup<ReadOnlySpan<char>>();

    private CellStore _cells = new();
    private bool _hasMoreTexts;

    public int Index { get; } = request.Index;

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

    public void Add(ReadOnlySpan<char> text)
    {
        NumberShape shape = NumberText.Parse(text, out double value);
        if (
            shape != NumberShape.Whole
            && _cellOfText.Dictionary.Count > 0
            && _cellOfText.TryGetValue(text, out double known)
        )
        {
            _cells.Add(known);
        }
        else if (request.IsKey)
        {
            _cells.Add(IsWholeKey(text, shape, value) ? value : TextCell(text));
        }
        else
        {
            shape = shape == NumberShape.Whole ? shape : Examine(text, shape, ref value);
            _cells.Add(
                shape != NumberShape.NotANumber && _marks.Accept(shape, _cells.Count, text) ? value : TextCell(text)
            );
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double cell)
    {
        _units.AddBare(cell, _cells.Count);
        _cells.Add(cell);
    }

    /// <summary>The first cells, as they were read.</summary>
    public double[] Cells(int count) => _cells.ToArray(count);

    /// <summary>Makes the column, once.</summary>
    public Column Build(int rowCount, DecimalEvidence evidence, RowPlaces places, List<Warning> warnings)
    {
        double[] cells = Cells(rowCount);
        _cells = new();
        Phrase? problem = _marks.Settle(cells, evidence, Amounts.MayGroupByPoints(_units.Unit), places);
        if (_marks.Assumption is { } assumption)
        {
            warnings.Add("thousands_assumed", $"Column {Labels.Quote(request.Name)} {assumption}");
        }

        request.Missing.RemoveFrom(cells);
        SettleStars(cells);
        return new Column(request, cells, _texts, places)
        {
            HasMoreTexts = _hasMoreTexts,
            NumberProblem = _units.Problem(places) ?? problem,
            Refusal = _lists?.Judge(cells, evidence, places),
            Doubts = _lists?.Doubt(request.Name, places) is { } doubt ? [doubt] : [],
        };
    }

    private static bool IsWholeKey(ReadOnlySpan<char> text, NumberShape shape, double value) =>
        double.IsInteger(value)
        && Math.Abs(value) < LargestExactKey
        && shape is NumberShape.Whole or NumberShape.Point or NumberShape.Comma
        && text is not ['0', >= '0' and <= '9', ..]
        && !text.ContainsAny('e', 'E');

    /// <summary>Looks for a unit or a list of choices in what is not a whole number.</summary>
    private NumberShape Examine(ReadOnlySpan<char> text, NumberShape shape, ref double value)
    {
        if (shape != NumberShape.NotANumber)
        {
            _units.AddBare(value, _cells.Count);
        }
        else if ((shape = Amounts.Parse(text, out value, out ReadOnlySpan<char> unit)) != NumberShape.NotANumber)
        {
            _units.Add(unit, _cells.Count, text);
        }

        if (_lists is { IsRuledOut: false } && text is [<= '9', ..])
        {
            _lists.Add(text, shape != NumberShape.NotANumber, _cells.Count);
        }

        return shape;
    }

    private void SettleStars(double[] cells)
    {
        if (!_cellOfText.Dictionary.ContainsKey("*"))
        {
            return;
        }

        bool isRating = _texts.Exists(text => text.Contains('*'));
        double cell = isRating ? Column.LabelCell(_texts.Count) : double.NaN;
        _texts.AddRange(isRating ? ["*"] : []);
        for (int row = 0; row < cells.Length; row++)
        {
            cells[row] = Column.LabelIndex(cells[row]) == Column.LabelIndex(Star) ? cell : cells[row];
        }
    }

    private double TextCell(ReadOnlySpan<char> text)
    {
        if (_cellOfText.TryGetValue(text, out double known))
        {
            return known;
        }

        if (text is "*" && !request.Missing.IsDeclared(text))
        {
            return _cellOfText.Dictionary["*"] = Star;
        }

        bool isMissing = request.Missing.Contains(text);
        if (!request.IsKey && _cellOfText.Dictionary.Count >= MostTexts && (isMissing || _texts.Count > 0))
        {
            _hasMoreTexts |= !isMissing;
            return isMissing ? double.NaN : Column.LabelCell(_texts.Count - 1);
        }

        string label = text.ToString();
        if (!isMissing)
        {
            _texts.Add(label);
        }

        return _cellOfText.Dictionary[label] = isMissing ? double.NaN : Column.LabelCell(_texts.Count - 1);
    }
}
