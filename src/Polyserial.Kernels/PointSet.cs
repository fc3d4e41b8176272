using System.Numerics;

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

    public static int PaddedLength(int count) => (count + Padding - 1) & -Padding;

    public int Start(int category) => _starts[category];

    public int Count(int category) => _counts[category];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int PaddedCount(int category) => _starts[category + 1] - _starts[category];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public PointSpan Padded(int category)
    {
        int start = _starts[category],
            length = _starts[category + 1] - start;
        return new(_x.AsSpan(start, length), _weights.AsSpan(start, length));
    }

    public Span<double> XOf(int category) => _x.AsSpan(_starts[category], _counts[category]);

    public Span<double> WeightsOf(int category) => _weights.AsSpan(_starts[category], _counts[category]);

    /// <summary>Memory to fill before the counts are known. A <see cref="Layout"/> within it keeps it.</summary>
    public void Reserve(int length, out Span<double> x, out Span<double> weights)
    {
        x = Buffers.Reserve(ref _x, length);
        weights = Buffers.Reserve(ref _weights, length);
    }

    /// <summary>Makes room for so many points in each category. Fill them, then call <see cref="Pad"/>.</summary>
    public void Layout(ReadOnlySpan<int> counts)
    {
        Version++;
        Categories = counts.Length;
        counts.CopyTo(Buffers.Reserve(ref _counts, Categories));
        Buffers.Reserve(ref _starts, Categories + 1);
        for (int k = 0; k < Categories; k++)
        {
            _starts[k + 1] = _starts[k] + PaddedLength(counts[k]);
        }

        Buffers.Reserve(ref _x, _starts[Categories]);
        Buffers.Reserve(ref _weights, _starts[Categories]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Pad()
    {
        // All of a category's last few places are rewritten, because a loop over only the empty ones mispredicts.
        for (int k = 0; k < Categories; k++)
        {
            int start = _starts[k],
                end = _starts[k + 1];
            for (int i = end - Padding; i < end && i >= start; i += Vector<double>.Count)
            {
                Vector<long> isPoint = Vector.LessThan(Vector<long>.Indices, new Vector<long>(start + _counts[k] - i));
                Vector
                    .ConditionalSelect(isPoint, new Vector<double>(_x, i), new Vector<double>(_x[start]))
                    .CopyTo(_x, i);
                (new Vector<double>(_weights, i) & Vector.AsVectorDouble(isPoint)).CopyTo(_weights, i);
            }
        }
    }
}

/// <summary>Positions and their weights, padded as in a <see cref="PointSet"/>.</summary>
internal readonly ref struct PointSpan(ReadOnlySpan<double> x, ReadOnlySpan<double> weights)
{
    public ReadOnlySpan<double> X { get; } = x;

    public ReadOnlySpan<double> Weights { get; } = weights;
}
