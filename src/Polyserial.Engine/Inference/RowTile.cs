using Polyserial.Engine.Samples;

namespace Polyserial.Engine.Inference;

/// <summary>Walks through the rows that a sample was loaded from, a few at a time and in their own order.</summary>
internal sealed class RowTile(DataSet data, Sample sample)
{
    private readonly int[] _rows = new int[RowDensities.Capacity],
        _categories = new int[RowDensities.Capacity];
    private readonly double[] _x = new double[RowDensities.Capacity],
        _counts = new double[RowDensities.Capacity];
    private readonly bool _isPlain = data.Weights.IsEmpty && sample.Dropped == 0 && HasNoGaps(sample.Levels);
    private int _next;

    public int Count { get; private set; }

    /// <summary>Each row's index in the data set.</summary>
    public ReadOnlySpan<int> Rows => _rows.AsSpan(0, Count);

    public ReadOnlySpan<int> Categories => _categories.AsSpan(0, Count);

    /// <summary>x, centred as the sample's is.</summary>
    public ReadOnlySpan<double> X => _x.AsSpan(0, Count);

    /// <summary>Each row's frequency or sampling weight, or 1.</summary>
    public ReadOnlySpan<double> Counts => _counts.AsSpan(0, Count);

    public bool MoveNext() => _isPlain ? TakeAll() : TakeThoseThatCount();

    private static bool HasNoGaps(ReadOnlySpan<int> levels) => (long)levels[^1] - levels[0] == levels.Length - 1;

    private bool TakeAll()
    {
        int first = _next;
        Count = Math.Min(_rows.Length, data.Rows - first);
        _next += Count;
        ReadOnlySpan<double> x = data.X.Span.Slice(first, Count);
        ReadOnlySpan<int> y = data.Y.Span.Slice(first, x.Length);
        Span<int> rows = _rows.AsSpan(0, x.Length);
        Span<int> categories = _categories.AsSpan(0, x.Length);
        Span<double> centred = _x.AsSpan(0, x.Length);
        (int lowest, double center) = (sample.Levels[0], sample.Center);
        for (int i = 0; i < x.Length; i++)
        {
            rows[i] = first + i;
            categories[i] = y[i] - lowest;
            centred[i] = x[i] - center;
        }

        _counts.AsSpan().Fill(1);
        return Count > 0;
    }

    private bool TakeThoseThatCount()
    {
        ReadOnlySpan<double> x = data.X.Span,
            weights = data.Weights;
        ReadOnlySpan<int> y = data.Y.Span,
            levels = sample.Levels;
        bool hasNoGaps = HasNoGaps(levels);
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
