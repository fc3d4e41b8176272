using System.Runtime.CompilerServices;

namespace Polyserial.Engine.Diagnostics;

/// <summary>
/// Bins of x with equal probability under a fit. A rounded value stands for an interval, and an edge through it would
/// look like misfit, so an edge beside tied values moves halfway between its neighbours. That may leave a bin empty.
/// </summary>
internal sealed class Bins
{
    private readonly double[] _edges;

    public Bins(DataSet data, ModelParameters estimate, long n)
    {
        _edges = new double[Math.Clamp((int)Math.Round(0.75 * Math.Pow(n, 0.4)), 4, 12) - 1];
        for (int j = 0; j < _edges.Length; j++)
        {
            _edges[j] = estimate.Mu + (Math.Sqrt(estimate.Sigma2) * Normal.Quantile((j + 1.0) / Count));
        }

        Range[] ranges = Survey(data);
        for (int j = 0; j < _edges.Length; j++)
        {
            if (
                Array.FindLast(ranges[..(j + 1)], range => range.AtHighest > 0) is { } below
                && Array.Find(ranges[(j + 1)..], range => range.AtLowest > 0) is { } above
                && below.AtHighest + above.AtLowest > 2
            )
            {
                _edges[j] = 0.5 * (below.Highest + above.Lowest);
            }
        }
    }

    public int Count => _edges.Length + 1;

    /// <summary>Where a bin starts, for bins from 0 to <see cref="Count"/>.</summary>
    public double Edge(int bin) =>
        bin == 0 ? double.NegativeInfinity
        : bin == Count ? double.PositiveInfinity
        : _edges[bin - 1];

    public int Of(double x)
    {
        int bin = 0;
        foreach (double edge in _edges)
        {
            bin += Unsafe.BitCast<bool, byte>(x > edge);
        }

        return bin;
    }

    private Range[] Survey(DataSet data)
    {
        Range[] ranges = [.. Enumerable.Range(0, Count).Select(_ => new Range())];
        ReadOnlySpan<double> x = data.CompleteX,
            frequencies = data.Frequencies.Span;
        for (int i = 0; i < x.Length; i++)
        {
            if ((frequencies.IsEmpty ? 1 : frequencies[i]) is > 0 and double count)
            {
                ranges[Of(x[i])].Add(x[i], count);
            }
        }

        return ranges;
    }

    /// <summary>A bin's extreme values, and how often each occurs. NaN is neither.</summary>
    private sealed class Range
    {
        public double Lowest { get; private set; } = double.PositiveInfinity;

        public double Highest { get; private set; } = double.NegativeInfinity;

        public double AtLowest { get; private set; }

        public double AtHighest { get; private set; }

        public void Add(double x, double count)
        {
            if (x <= Lowest)
            {
                AtLowest = count + (x == Lowest ? AtLowest : 0);
                Lowest = x;
            }

            if (x >= Highest)
            {
                AtHighest = count + (x == Highest ? AtHighest : 0);
                Highest = x;
            }
        }
    }
}
