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
        int most = (int)Math.Min(possible, used.Length) + 1;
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

    public int Count { get; private set; }

    public int[] Cells { get; }

    public double[] Weights { get; }

    /// <summary>By the sample's row; −1 where that is not used.</summary>
    public int[] PointOf { get; }

    public ReadOnlySpan<double> X(int point) =>
        _examples[point] < 0 ? new double[_rows.Predictors] : _rows.X(_examples[point]);

    /// <summary>Adds a last point that no row stands behind, at the predictors' means.</summary>
    public void AddPseudoCount(int cell, double weight)
    {
        (_examples[Count], Cells[Count], Weights[Count]) = (-1, cell, weight);
        Count++;
    }
}
