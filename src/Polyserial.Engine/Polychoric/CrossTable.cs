using Polyserial.Kernels.Bivariate;

namespace Polyserial.Engine.Polychoric;

/// <summary>One of a table's two variables.</summary>
/// <param name="Codes">Its name and levels.</param>
/// <param name="Ranks">Those of its levels that occur in the table.</param>
/// <param name="Uncommon">The share of the rows that lie outside the commonest level.</param>
internal readonly record struct TableSide(OrdinalCodes Codes, ReadOnlyMemory<byte> Ranks, double Uncommon)
{
    public int LevelAt(int index) => Codes.Levels[Ranks.Span[index]];
}

/// <summary>Two ordinal columns counted against each other, without the levels that no complete row has.</summary>
internal sealed class CrossTable : TableCounts
{
    private static readonly byte[] AllRanks = [.. Enumerable.Range(0, ModelParameters.MaxLevels).Select(k => (byte)k)];
    private static readonly OrdinalCodes UnnamedFirst = new("'first'", [.. AllRanks.Select(k => (int)k)], []);
    private static readonly OrdinalCodes UnnamedSecond = new("'second'", UnnamedFirst.Levels, []);

    private CrossTable(TableSide first, TableSide second, double[] weights, double[] squares, double total)
        : base(first.Ranks.Length, second.Ranks.Length, weights, squares, total)
    {
        First = first;
        Second = second;
    }

    /// <summary>The variable of the rows.</summary>
    public TableSide First { get; }

    public TableSide Second { get; }

    public long N { get; private init; }

    /// <summary>
    /// How many independent rows a unit of weight is worth: 1, or Kish's Σw/Σw² for sampling weights.
    /// </summary>
    public double RowsPerWeight { get; private init; }

    /// <summary>The empty cell of a 2 by 2 table, and the weight that it was given; 0 where none was.</summary>
    public (int Cell, double Weight) Correction { get; private init; }

    public bool IsTwoByTwo => Rows == 2 && Columns == 2;

    /// <summary>Whether a continuity correction would give the table an estimate.</summary>
    public bool HasOneEmptyCell => IsTwoByTwo && Weights.Count(0) == 1;

    /// <summary>The variable with fewer rows outside its commonest level.</summary>
    public TableSide Rarer => First.Uncommon <= Second.Uncommon ? First : Second;

    public static CrossTable Count(OrdinalCodes first, OrdinalCodes second, RowWeights weights)
    {
        (double[] cells, double[]? squares, long? n) = CellCounts.Of(first, second, weights);
        return Of(first, second, first.Levels.Length, second.Levels.Length, cells, squares, n);
    }

    /// <summary>From whole counts, row by row. Levels count from 0, and may be empty.</summary>
    public static CrossTable Of(int rows, int columns, ReadOnlySpan<double> counts) =>
        Of(UnnamedFirst, UnnamedSecond, rows, columns, counts[..(rows * columns)].ToArray(), null, null);

    /// <summary>As many rows, with other weights in the cells.</summary>
    public CrossTable With(double[] weights) => Of(UnnamedFirst, UnnamedSecond, Rows, Columns, weights, null, N);

    /// <summary>
    /// Gives the one empty cell of a 2 by 2 table part of a row. The opposite cell gains as much and the other two lose
    /// it, so that the margins stay. The variance is that of the real rows and of this part of one.
    /// </summary>
    public CrossTable Corrected(double part)
    {
        // A row's weight is the mean one, but no more than a neighbour has to give.
        int empty = Weights.IndexOf(0);
        double oneRow = Math.Min(Math.Min(Weights[empty ^ 1], Weights[empty ^ 2]), Total / N);
        double[] weights = [.. Weights];
        double[] squares = [.. Squares];
        var table = new CrossTable(First, Second, weights, squares, Total)
        {
            N = N,
            RowsPerWeight = RowsPerWeight,
            Correction = (empty, part * oneRow),
        };
        squares[empty] = part * oneRow * oneRow;
        for (int cell = 0; cell < weights.Length; cell++)
        {
            weights[cell] += table.AddedTo(cell);
        }

        return table;
    }

    /// <summary>What the correction added to a cell.</summary>
    public double AddedTo(int cell) => (cell ^ Correction.Cell) is 0 or 3 ? Correction.Weight : -Correction.Weight;

    /// <summary>
    /// Whether the cells with a weight form a staircase. ρ = ±1 then fits them exactly, so there is no minimum inside.
    /// </summary>
    public static bool IsStaircase(ReadOnlySpan<double> weights, int columns)
    {
        bool rises = true,
            falls = true;
        for (int start = 0, leftmost = columns, rightmost = -1; start < weights.Length && (rises || falls);)
        {
            int left = 0,
                right = columns - 1;
            while (left < columns && weights[start + left] == 0)
            {
                left++;
            }

            while (right >= 0 && weights[start + right] == 0)
            {
                right--;
            }

            rises = rises && left >= rightmost;
            falls = falls && right <= leftmost;
            leftmost = Math.Min(leftmost, left);
            rightmost = Math.Max(rightmost, right);
            start += columns;
        }

        return rises || falls;
    }

    private static CrossTable Of(
        OrdinalCodes first,
        OrdinalCodes second,
        int rows,
        int columns,
        double[] weights,
        double[]? squares,
        long? n
    )
    {
        Span<double> inRows = stackalloc double[rows],
            inColumns = stackalloc double[columns];
        double total = 0;
        for (int row = 0, cell = 0; row < inRows.Length; row++)
        {
            double inRow = 0;
            for (int column = 0; column < inColumns.Length; column++, cell++)
            {
                inRow += weights[cell];
                inColumns[column] += weights[cell];
            }

            total += inRows[row] = inRow;
        }

        TableSide one = Side(first, inRows, total),
            other = Side(second, inColumns, total);
        if (one.Ranks.Length < rows || other.Ranks.Length < columns)
        {
            weights = Occurring(weights, columns, one, other);
            squares = squares is null ? null : Occurring(squares, columns, one, other);
        }

        return new(one, other, weights, squares ?? weights, total)
        {
            N = n ?? (long)total,
            RowsPerWeight = squares is null ? 1 : total / squares.Sum(),
        };
    }

    private static TableSide Side(OrdinalCodes codes, ReadOnlySpan<double> margin, double total)
    {
        Span<byte> ranks = stackalloc byte[margin.Length];
        int count = 0;
        double commonest = 0;
        for (int rank = 0; rank < margin.Length; rank++)
        {
            ranks[count] = (byte)rank;
            count += margin[rank] > 0 ? 1 : 0;
            commonest = double.MaxNative(commonest, margin[rank]);
        }

        ReadOnlyMemory<byte> own = count == margin.Length ? AllRanks.AsMemory(0, count) : ranks[..count].ToArray();
        return new(codes, own, 1 - (commonest / total));
    }

    private static double[] Occurring(double[] cells, int columns, TableSide first, TableSide second)
    {
        double[] own = new double[first.Ranks.Length * second.Ranks.Length];
        int next = 0;
        foreach (byte row in first.Ranks.Span)
        {
            foreach (byte column in second.Ranks.Span)
            {
                own[next++] = cells[(row * columns) + column];
            }
        }

        return own;
    }
}
