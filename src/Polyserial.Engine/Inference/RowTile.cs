using Polyserial.Engine.Samples;

namespace Polyserial.Engine.Inference;

/// <summary>Walks through the rows that a sample was loaded from, a few at a time and in their own order.</summary>
internal sealed class RowTile(DataSet data, Sample sample)
{
    private readonly int[] _rows = new int[RowDensities.Capacity],
        _categories = new int[RowDensities.Capacity];
    private readonly double[] _x = new double[RowDensities.Capacity],
        _counts = new double[RowDensities.Capacity];
    private int _next;

    public int Count { get; private set; }

    /// <summary>Each row's index in the data set.</summary>
    public ReadOnlySpan<int> Rows => _rows.AsSpan(0, Count);

    public ReadOnlySpan<int> Categories => _categories.AsSpan(0, Count);

    /// <summary>x, centred as the sample's is.</summary>
    public ReadOnlySpan<double> X => _x.AsSpan(0, Count);

    /// <summary>Each row's frequency or sampling weight, or 1.</summary>
    public ReadOnlySpan<double> Counts => _counts.AsSpan(0, Count);

    public bool MoveNext()
    {
        ReadOnlySpan<double> x = data.X.Span,
            weights = data.Weights;
        ReadOnlySpan<int> y = data.Y.Span,
            levels = sample.Levels;
        bool hasNoGaps = (long)levels[^1] - levels[0] == levels.Length - 1;
        long missing = data.MissingLevel ?? long.MaxValue;
        int lowest = levels[0];
        double center = sample.Center;
        Span<int> rows = _rows;
        Span<int> categories = _categories.AsSpan(0, rows.Length);
        Span<double> centred = _x.AsSpan(0, rows.Length);
        Span<double> counts = _counts.AsSpan(0, rows.Length);
        int count = 0;
        int row = _next;
        for (; row < x.Length && count < rows.Length; row++)
        {
            double weight = weights.IsEmpty ? 1 : weights[row];
            if (weight > 0 && !double.IsNaN(x[row]) && y[row] != missing)
            {
                categories[count] = hasNoGaps ? y[row] - lowest : levels.BinarySearch(y[row]);
                rows[count] = row;
                centred[count] = x[row] - center;
                counts[count] = weight;
                count++;
            }
        }

        Count = count;
        _next = row;
        return count > 0;
    }
}
