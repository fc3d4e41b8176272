using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Polyserial.Kernels.Lanes;

namespace Polyserial.Kernels.Simd;

/// <summary>
/// Stands a few <see cref="ChebyshevNodes"/> in for a category's many points, for rough sums. A range that is too
/// wide for one polynomial, as with outliers, is halved until each part is narrow or holds few points. All this depends
/// on the points alone, so every step of every fit to a sample shares it.
/// </summary>
/// <param name="count">The number of nodes for one range.</param>
internal sealed class Condenser(int count)
{
    private const double WidestInScales = 7.5;
    private const int MostHalvings = 10;

    private readonly ChebyshevNodes _rule = new(count);
    private double[] _widths = [];
    private int[] _counts = [];
    private double[] _x = [];
    private double[] _weights = [];
    private PointSet? _source;
    private long _version;
    private int _length;

    public PointSet Nodes { get; } = new();

    /// <summary>The widest range of x in each category; infinite where it has no nodes.</summary>
    public ReadOnlySpan<double> Widths => _widths;

    /// <summary>
    /// The widest range of z over which the nodes follow p^α·u to about seven digits, as found by trial. That function
    /// turns within 1/√(α(1 + β²)) through p^α, and within about 1/β through the scores.
    /// </summary>
    public double WidestFor(double alpha, double beta) =>
        count / 3.0 / Math.Sqrt(alpha + ((alpha + 0.6) * beta * beta));

    /// <summary>Makes the nodes of these points, unless they are the last ones seen.</summary>
    public void Prepare(PointSet points)
    {
        if (points == _source && points.Version == _version)
        {
            return;
        }

        _source = points;
        _version = points.Version;
        _length = 0;
        Span<double> widths = Buffers.Reserve(ref _widths, points.Categories);
        Span<int> counts = Buffers.Reserve(ref _counts, points.Categories);
        for (int k = 0; k < counts.Length; k++)
        {
            int start = _length;
            widths[k] =
                points.Count(k) > 2 * count
                    ? Add(points.Padded(k), double.MinValue, double.MaxValue, MostHalvings)
                    : double.PositiveInfinity;
            _length = double.IsFinite(widths[k]) ? _length : start;
            counts[k] = _length - start;
        }

        Nodes.Layout(counts);
        for (int k = 0, start = 0; k < counts.Length; start += counts[k++])
        {
            _x.AsSpan(start, counts[k]).CopyTo(Nodes.XOf(k));
            _weights.AsSpan(start, counts[k]).CopyTo(Nodes.WeightsOf(k));
        }

        Nodes.Pad();
    }

    /// <summary>Lets go of the points.</summary>
    public void Forget() => _source = null;

    /// <summary>
    /// Adds nodes for the points in (above, upTo], and returns their widest range; infinite where they are too scattered.
    /// </summary>
    private double Add(PointSpan points, double above, double upTo, int halvings)
    {
        (double min, double max, int within) = Survey(points.X, above, upTo);
        double middle = 0.5 * (min + max);
        if (within > count && max - min > WidestInScales * _source!.Scale)
        {
            return halvings == 0
                ? double.PositiveInfinity
                : Math.Max(Add(points, above, middle, halvings - 1), Add(points, middle, upTo, halvings - 1));
        }

        if (_length + count > _x.Length)
        {
            Array.Resize(ref _x, 2 * (_length + count));
            Array.Resize(ref _weights, _x.Length);
        }

        if (within > count)
        {
            _rule.Write(points, middle, 0.5 * (max - min), _x.AsSpan(_length, count), _weights.AsSpan(_length, count));
            _length += count;
            return max - min;
        }

        for (int i = 0, end = _length + within; _length < end; i++)
        {
            _x[_length] = points.X[i];
            _weights[_length] = points.Weights[i];
            _length += Unsafe.BitCast<bool, byte>((points.X[i] > above) & (points.X[i] <= upTo));
        }

        return 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (double Min, double Max, int Count) Survey(ReadOnlySpan<double> positions, double above, double upTo)
    {
        Vector<double> from = new(above),
            to = new(upTo);
        Vector<double> min = to,
            max = from;
        Vector<long> within = default;
        foreach (Vector<double> x in MemoryMarshal.Cast<double, Vector<double>>(positions))
        {
            Vector<long> isAbove = Vector.GreaterThan(x, from),
                isBelow = Vector.LessThanOrEqual(x, to);
            min = Vector.MinNative(min, Vector.ConditionalSelect(isAbove, x, to));
            max = Vector.MaxNative(max, Vector.ConditionalSelect(isBelow, x, from));
            within -= isAbove & isBelow;
        }

        return (Across.Least(min), Across.Largest(max), (int)Vector.Sum(within));
    }
}
