namespace Polyserial.Data.Tables;

internal enum CellKind
{
    Empty,
    Missing,
    Number,
    Text,
}

/// <summary>A copy of one of the first rows, from which the layout is worked out.</summary>
internal sealed class PreviewRow : Row
{
    public const int MostRows = 100;

    private const int MostCells = 1_000_000;

    private readonly string[] _texts;
    private readonly double[] _numbers;
    private readonly CellKind[] _kinds;

    private PreviewRow(Row row, MissingValues missing)
    {
        Count = row.Count;
        Line = row.Line;
        StartsQuoted = row.IsQuoted(0);
        _texts = new string[Count];
        _numbers = new double[Count];
        _kinds = new CellKind[Count];
        for (int i = 0; i < Count; i++)
        {
            _texts[i] = row.Text(i).ToString();
            _numbers[i] = row.Number(i);
            _kinds[i] =
                row.IsEmpty(i) ? CellKind.Empty
                : !double.IsNaN(_numbers[i]) || Amounts.Parse(_texts[i], out _, out _) != NumberShape.NotANumber
                    ? CellKind.Number
                : missing.Contains(_texts[i]) ? CellKind.Missing
                : CellKind.Text;
            if (_kinds[i] != CellKind.Empty)
            {
                Extent = i + 1;
                Filled++;
                Words += _kinds[i] == CellKind.Text ? 1 : 0;
                Numbers += _kinds[i] == CellKind.Number ? 1 : 0;
            }
        }
    }

    /// <summary>The number of cells up to the last that holds something.</summary>
    public int Extent { get; }

    public int Filled { get; }

    public int Words { get; }

    public int Numbers { get; }

    public bool StartsQuoted { get; }

    public bool IsComment => Kind(0) == CellKind.Text && _texts[0][0] == '#';

    /// <summary>The first rows, from the first that holds something.</summary>
    public static List<PreviewRow> Take(RowReader reader, MissingValues missing)
    {
        var rows = new List<PreviewRow>();
        for (int cells = 0; rows.Count < MostRows && cells < MostCells && reader.Next();)
        {
            if (rows.Count > 0 || reader.FirstFilled() >= 0)
            {
                rows.Add(new PreviewRow(reader, missing));
                cells += reader.Count;
            }
        }

        return rows;
    }

    public CellKind Kind(int column) => column < Count ? _kinds[column] : CellKind.Empty;

    /// <summary>The number in a cell, typed or written; else NaN.</summary>
    public double Value(int column) =>
        Kind(column) == CellKind.Number
        && Amounts.Parse(Display(column), out double value, out _) != NumberShape.NotANumber
            ? value
            : double.NaN;

    public override ReadOnlySpan<char> Text(int column) => _texts[column];

    public override double Number(int column) => _numbers[column];
}
