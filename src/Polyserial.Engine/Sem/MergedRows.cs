namespace Polyserial.Engine.Sem;

/// <summary>
/// Rows as weighted points. Those with the same predictors and the same cell are one point, so a dummy costs two tables
/// however many rows there are.
/// </summary>
internal sealed class MergedRows
{
    private readonly ModelRows _rows;
    private readonly int[] _examples;

    public MergedRows(ModelRows rows, int[] used, int cells, Func<int, int> cellOf)
    {
        _rows = rows;
        long possible = (long)rows.Patterns * cells;
        int[]? found = possible <= 4L * used.Length ? new int[possible] : null;
        found?.AsSpan().Fill(-1);
        int most = (int)Math.Min(possible, used.Length);
        _examples = new int[most];
        Cells = new int[most];
        Weights = new double[most];
        PointOf = new int[rows.Sample.Rows];
        Array.Fill(PointOf, -1);
        foreach (int row in used)
        {
            int cell = cellOf(row);
            ref int point = ref found is null ? ref PointOf[row] : ref found[(rows.PatternOf(row) * cells) + cell];
            if (point < 0)
            {
                point = Count++;
                _examples[point] = row;
                Cells[point] = cell;
            }

            PointOf[row] = point;
            Weights[point] += rows.Weight(row);
        }
    }

    public int Count { get; }

    public int[] Cells { get; }

    public double[] Weights { get; }

    /// <summary>By the sample's row; −1 where that is not used.</summary>
    public int[] PointOf { get; }

    public ReadOnlySpan<double> X(int point) => _rows.X(_examples[point]);
}
