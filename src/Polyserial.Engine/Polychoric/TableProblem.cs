using Polyserial.Kernels.Bivariate;

namespace Polyserial.Engine.Polychoric;

/// <summary>A table laid out for the kernels, without the levels that are empty or were given up.</summary>
internal sealed class TableProblem
{
    // A cell that counts for less has no pull on ρ that the search could feel.
    private const double Negligible = 1e-10;

    public CrossTable Table { get; } = new();

    public TableMargin First { get; } = new();

    public TableMargin Second { get; } = new();

    public TableEvaluation Evaluation { get; } = new();

    /// <summary>The loss of the last evaluation, over the whole table.</summary>
    public double Loss => Evaluation.Loss + GivenUp().Sum(Evaluation.Limit.LossAtZero);

    public int CellCount => First.Present.Count * Second.Present.Count;

    public bool IsTwoByTwo => First.Present.Count == 2 && Second.Present.Count == 2;

    /// <summary>Whether a continuity correction would give the table an estimate.</summary>
    public bool HasOneEmptyCell => IsTwoByTwo && Evaluation.Shares.Count(0) == 1;

    public bool KeepsAll => First.Kept.Count == First.Present.Count && Second.Kept.Count == Second.Present.Count;

    /// <summary>A rough ρ from the levels' means, which even a staircase has.</summary>
    public double Guess { get; private set; }

    public void Load(OrdinalCodes first, OrdinalCodes second, RowWeights weights)
    {
        Table.Count(first, second, weights);
        First.Load(Table, isFirst: true);
        Second.Load(Table, isFirst: false);
    }

    /// <summary>Lays out every level that occurs, with the margins' thresholds and a first guess at ρ.</summary>
    public void Begin(CellLimit limit)
    {
        First.KeepAll();
        Second.KeepAll();
        Layout();
        TableEvaluation table = Evaluation;
        Span<double> rowMeans = stackalloc double[table.Rows],
            columnMeans = stackalloc double[table.Columns],
            shares = table.Shares;
        First.WriteStart(table.At[1..table.Rows], rowMeans);
        Second.WriteStart(table.At[table.Rows..], columnMeans);

        // To first order in ρ, the covariance of these means is ρ times the product of their variances.
        double covariance = 0;
        for (int row = 0; row < table.Rows; row++)
        {
            covariance += rowMeans[row] * Numerics.Spans.Dot(columnMeans, shares[(row * table.Columns)..]);
        }

        Guess = covariance / (First.VarianceOf(rowMeans) * Second.VarianceOf(columnMeans));
        table.At[0] = Math.Clamp(Guess, -0.9, 0.9);
        table.Limit = limit;
    }

    /// <summary>Gives up a level of each side that has vanished, if any has. The evaluation is then stale.</summary>
    public bool TryGiveUp()
    {
        TableEvaluation table = Evaluation;
        Span<double> inRows = stackalloc double[table.Rows],
            inColumns = stackalloc double[table.Columns],
            probabilities = table.Probabilities;
        for (int row = 0, cell = 0; row < inRows.Length; row++)
        {
            for (int column = 0; column < inColumns.Length; column++, cell++)
            {
                inRows[row] += probabilities[cell];
                inColumns[column] += probabilities[cell];
            }
        }

        // Both sides have their turn, so that the order of the columns changes nothing. The later parameters go first.
        if (!(TryGiveUp(Second, inColumns, table.Rows) | TryGiveUp(First, inRows, 1)))
        {
            return false;
        }

        Layout();
        return true;
    }

    /// <summary>
    /// Whether the cells that count form a staircase. ρ = ±1 then fits them exactly, so there is no minimum inside.
    /// </summary>
    /// <param name="asFitted">Whether a cell counts as in the last evaluation, or with its whole share.</param>
    public bool IsStaircase(bool asFitted)
    {
        TableEvaluation table = Evaluation;
        bool rises = true,
            falls = true;
        for (int row = 0, leftmost = table.Columns, rightmost = -1; row < table.Rows && (rises || falls); row++)
        {
            int left = table.Columns;
            int right = -1;
            for (int column = 0, cell = row * table.Columns; column < table.Columns; column++, cell++)
            {
                if (table.Shares[cell] > 0 && !(asFitted && table.Limit.Of(table.Probabilities[cell]) < Negligible))
                {
                    left = Math.Min(left, column);
                    right = column;
                }
            }

            rises = rises && left >= rightmost;
            falls = falls && right <= leftmost;
            leftmost = Math.Min(leftmost, left);
            rightmost = Math.Max(rightmost, right);
        }

        return rises || falls;
    }

    /// <summary>The share of the table that the last evaluation did not count.</summary>
    public double Discounted()
    {
        ReadOnlySpan<double> shares = Evaluation.Shares,
            probabilities = Evaluation.Probabilities;
        CellLimit limit = Evaluation.Limit;
        double sum = GivenUp().Sum();
        for (int cell = 0; cell < shares.Length; cell++)
        {
            sum += limit.IsPassed(shares[cell], probabilities[cell]) ? shares[cell] - limit.Of(probabilities[cell]) : 0;
        }

        return sum;
    }

    /// <summary>
    /// Whether that is a tenth of the rows, and more than chance can give: half a row a cell, or less where the limit
    /// allows for chance.
    /// </summary>
    public bool DiscountsMuch() =>
        Discounted() > Math.Max(0.1, (Evaluation.Limit.Allowance > 0 ? 0.15 : 0.5) * CellCount / Table.N);

    /// <summary>The cells of the levels that occur, as the last evaluation saw them.</summary>
    public PolychoricCell[] Cells()
    {
        var cells = new PolychoricCell[First.Present.Count * Second.Present.Count];
        ReadOnlySpan<double> probabilities = Evaluation.Probabilities;
        int next = 0;
        int kept = 0;
        foreach (int row in First.Present)
        {
            foreach (int column in Second.Present)
            {
                double share = Table[row, column] / Table.Total;
                double p = Keeps(row, column) ? probabilities[kept++] : 0;
                double observed = (Table[row, column] - Table.AddedTo(row, column)) * (Table.N / Table.Total);
                double expected = Table.N * p;
                double weight = Evaluation.Limit.IsPassed(share, p) ? Evaluation.Limit.Of(p) / share : 1;
                cells[next++] = new(Table.First.Levels[row], Table.Second.Levels[column], observed, expected, weight);
            }
        }

        return cells;
    }

    private bool Keeps(int row, int column) => KeepsAll || (First.Kept.Contains(row) && Second.Kept.Contains(column));

    /// <summary>The shares of the cells in levels that were given up.</summary>
    private IEnumerable<double> GivenUp()
    {
        if (KeepsAll)
        {
            return [];
        }

        return from row in First.Present
               from column in Second.Present
               where !Keeps(row, column)
               select Table[row, column] / Table.Total;
    }

    private bool TryGiveUp(TableMargin margin, ReadOnlySpan<double> probabilities, int firstThreshold)
    {
        for (int k = 0; k < probabilities.Length; k++)
        {
            if (margin.GiveUp(k, probabilities[k], Evaluation.Gradient[firstThreshold..]) is >= 0 and int gone)
            {
                // The buffer shrinks in place, so the parameters stay where they are put.
                Evaluation.At[(firstThreshold + gone + 1)..].CopyTo(Evaluation.At[(firstThreshold + gone)..]);
                return true;
            }
        }

        return false;
    }

    private void Layout()
    {
        Evaluation.Layout(First.Kept.Count, Second.Kept.Count);
        Span<double> shares = Evaluation.Shares;
        int cell = 0;
        double perTotal = 1 / Table.Total;
        foreach (int row in First.Kept)
        {
            foreach (int column in Second.Kept)
            {
                shares[cell++] = Table[row, column] * perTotal;
            }
        }
    }
}
