using System.Runtime.CompilerServices;

namespace Polyserial.Engine.Polychoric;

/// <summary>
/// Two ordinal columns counted against each other. A last row and column take the missing values, so that counting
/// needs no branch. Its memory is reused for the next pair.
/// </summary>
internal sealed class CrossTable
{
    // Each cell takes a step for every 64 rows, where a tally takes one for each row.
    private const int MostCellsByBits = 64;

    private double[] _weights = [];
    private double[] _squares = [];
    private double[] _counts = [];
    private int[] _tally = [];
    private bool _areSampling;
    private bool _hasSquares;

    public OrdinalCodes First { get; private set; } = null!;

    public OrdinalCodes Second { get; private set; } = null!;

    public int Width => Second.Levels.Length + 1;

    public int Length => (First.Levels.Length + 1) * Width;

    /// <summary>The weight of the complete rows.</summary>
    public double Total { get; private set; }

    public long N { get; private set; }

    /// <summary>
    /// How many independent rows a unit of weight is worth: 1, or Kish's Σw/Σw² for sampling weights.
    /// </summary>
    public double RowsPerWeight { get; private set; }

    /// <summary>The empty cell of a 2 by 2 table, and the weight that it was given; 0 where none was.</summary>
    public (int Row, int Column, double Weight) Correction { get; private set; }

    public double this[int row, int column] => _weights[(row * Width) + column];

    /// <summary>What a cell's squared influence counts for in a variance, times the square of the total.</summary>
    public double VarianceWeight(int row, int column) => (_hasSquares ? _squares : _weights)[(row * Width) + column];

    public void Count(OrdinalCodes first, OrdinalCodes second, RowWeights weights)
    {
        First = first;
        Second = second;
        _areSampling = weights.AreSampling;
        _hasSquares = _areSampling;
        Correction = default;
        Buffers.Reserve(ref _weights, Length).Clear();
        if (weights.Values.Length == 0 && first.Levels.Length * second.Levels.Length <= MostCellsByBits)
        {
            CountBits();
        }
        else if (weights.Values.Length == 0)
        {
            CountOnes();
        }
        else if (_areSampling)
        {
            AddSamplingWeights(weights.Values);
        }
        else
        {
            AddFrequencies(weights.Values);
        }

        double total = 0;
        double squares = 0;
        double n = 0;
        for (int row = 0; row < first.Levels.Length; row++)
        {
            for (int cell = row * Width; cell < ((row + 1) * Width) - 1; cell++)
            {
                total += _weights[cell];
                squares += (_hasSquares ? _squares : _weights)[cell];
                n += (_areSampling ? _counts : _weights)[cell];
            }
        }

        Total = total;
        RowsPerWeight = total / squares;
        N = (long)n;
    }

    /// <summary>
    /// Gives the one empty cell of a 2 by 2 table part of a row. The opposite cell gains as much and the other two lose
    /// it, so that the margins stay. The variance is that of the real rows and of this part of one.
    /// </summary>
    public void Correct(IReadOnlyList<int> rows, IReadOnlyList<int> columns, double part)
    {
        (int Row, int Column)[] cells = [.. from row in rows from column in columns select (row, column)];
        (int emptyRow, int emptyColumn) = cells.First(cell => this[cell.Row, cell.Column] == 0);

        // A row's weight is the mean one, but no more than a neighbour has to give.
        double oneRow = cells
            .Where(cell => (cell.Row == emptyRow) != (cell.Column == emptyColumn))
            .Min(cell => Math.Min(this[cell.Row, cell.Column], Total / N));
        if (!_hasSquares)
        {
            _weights.AsSpan(0, Length).CopyTo(Buffers.Reserve(ref _squares, Length));
            _hasSquares = true;
        }

        Correction = (emptyRow, emptyColumn, part * oneRow);
        _squares[(emptyRow * Width) + emptyColumn] = part * oneRow * oneRow;
        foreach ((int row, int column) in cells)
        {
            _weights[(row * Width) + column] += AddedTo(row, column);
        }
    }

    /// <summary>What the correction added to a cell of the levels that occur.</summary>
    public double AddedTo(int row, int column) =>
        (row == Correction.Row) == (column == Correction.Column) ? Correction.Weight : -Correction.Weight;

    private void CountBits()
    {
        ulong[][] rows = First.Bits;
        ulong[][] columns = Second.Bits;
        for (int row = 0; row < rows.Length; row++)
        {
            for (int column = 0; column < columns.Length; column++)
            {
                ReadOnlySpan<ulong> one = rows[row];
                ReadOnlySpan<ulong> other = columns[column].AsSpan(0, one.Length);
                ulong count = 0;
                for (int i = 0; i < one.Length; i++)
                {
                    count += ulong.PopCount(one[i] & other[i]);
                }

                _weights[(row * Width) + column] = (long)count;
            }
        }
    }

    private void CountOnes()
    {
        Span<int> tally = Buffers.Reserve(ref _tally, Length);
        tally.Clear();
        ReadOnlySpan<byte> rows = First.Ranks,
            columns = Second.Ranks.AsSpan(0, rows.Length);
        int width = Width;
        for (int i = 0; i < rows.Length; i++)
        {
            tally[(rows[i] * width) + columns[i]]++;
        }

        for (int cell = 0; cell < tally.Length; cell++)
        {
            _weights[cell] = tally[cell];
        }
    }

    private void AddFrequencies(ReadOnlySpan<double> frequencies)
    {
        ReadOnlySpan<byte> rows = First.Ranks.AsSpan(0, frequencies.Length),
            columns = Second.Ranks.AsSpan(0, frequencies.Length);
        double[] sums = _weights;
        int width = Width;
        for (int i = 0; i < frequencies.Length; i++)
        {
            sums[(rows[i] * width) + columns[i]] += frequencies[i];
        }
    }

    private void AddSamplingWeights(ReadOnlySpan<double> weights)
    {
        Buffers.Reserve(ref _squares, Length).Clear();
        Buffers.Reserve(ref _counts, Length).Clear();
        byte[] rows = First.Ranks;
        byte[] columns = Second.Ranks;
        int width = Width;
        for (int i = 0; i < weights.Length; i++)
        {
            int cell = (rows[i] * width) + columns[i];
            _weights[cell] += weights[i];
            _squares[cell] += weights[i] * weights[i];
            _counts[cell] += Unsafe.BitCast<bool, byte>(weights[i] > 0);
        }
    }
}
