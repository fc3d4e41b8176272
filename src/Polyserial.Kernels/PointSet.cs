namespace Polyserial.Kernels;

/// <summary>
/// Weighted points, grouped by category. Each group is padded with weightless copies of its first point to a whole
/// number of the widest vectors, so that no loop needs a remainder.
/// </summary>
internal sealed class PointSet
{
    public const int Padding = 8;

    private double[] _x = [];
    private double[] _weights = [];
    private int[] _starts = [0];
    private int[] _counts = [];

    public int Categories { get; private set; }

    /// <summary>Changes with every <see cref="Layout"/>, so that a device knows when its copy is stale.</summary>
    public long Version { get; private set; }

    /// <summary>All positions, with padding.</summary>
    public Span<double> X => _x.AsSpan(0, _starts[Categories]);

    /// <summary>All weights, with padding.</summary>
    public Span<double> Weights => _weights.AsSpan(0, _starts[Categories]);

    public int Start(int category) => _starts[category];

    public int Count(int category) => _counts[category];

    public int PaddedCount(int category) => _starts[category + 1] - _starts[category];

    public Span<double> XOf(int category) => _x.AsSpan(_starts[category], _counts[category]);

    public Span<double> WeightsOf(int category) => _weights.AsSpan(_starts[category], _counts[category]);

    /// <summary>Makes room for so many points in each category. Fill them, then call <see cref="Pad"/>.</summary>
    public void Layout(ReadOnlySpan<int> counts)
    {
        Version++;
        Categories = counts.Length;
        counts.CopyTo(Buffers.Reserve(ref _counts, Categories));
        Buffers.Reserve(ref _starts, Categories + 1);
        for (int k = 0; k < Categories; k++)
        {
            _starts[k + 1] = _starts[k] + ((counts[k] + Padding - 1) / Padding * Padding);
        }

        Buffers.Reserve(ref _x, _starts[Categories]);
        Buffers.Reserve(ref _weights, _starts[Categories]);
    }

    public void Pad()
    {
        for (int k = 0; k < Categories; k++)
        {
            for (int i = _starts[k] + _counts[k]; i < _starts[k + 1]; i++)
            {
                _x[i] = _x[_starts[k]];
                _weights[i] = 0;
            }
        }
    }
}
