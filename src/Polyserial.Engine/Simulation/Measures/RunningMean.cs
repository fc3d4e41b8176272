using MathNet.Numerics.Statistics;

namespace Polyserial.Engine.Simulation.Measures;

/// <summary>
/// The mean and variance of a stream, with no division for each value, since a GPU's fits pass through here. Sums
/// are taken about the first value, so they do not cancel.
/// </summary>
internal struct RunningMean
{
    private double _origin,
        _sum,
        _squares;

    public long Count { get; private set; }

    /// <summary>Exact for a stream of 0s and 1s.</summary>
    public readonly double Mean => ((_origin * Count) + _sum) / Count;

    public readonly double? Variance => Count > 1 ? Math.Max(_squares - (_sum * _sum / Count), 0) / (Count - 1) : null;

    public static void Merge(RunningMean[] wholes, RunningMean[] parts)
    {
        for (int i = 0; i < wholes.Length; i++)
        {
            ref RunningMean whole = ref wholes[i];
            RunningMean part = parts[i];
            whole._origin = whole.Count == 0 ? part._origin : whole._origin;
            double shift = part._origin - whole._origin;
            whole._squares += part._squares + (shift * ((2 * part._sum) + (part.Count * shift)));
            whole._sum += part._sum + (part.Count * shift);
            whole.Count += part.Count;
        }
    }

    public void Push(double value)
    {
        _origin = Count++ == 0 ? value : _origin;
        _sum += value - _origin;
        _squares += (value - _origin) * (value - _origin);
    }

    public readonly Measure? ToMeasure() =>
        Count == 0 ? null : new(Mean, Variance is { } variance ? Math.Sqrt(variance / Count) : null);
}

/// <summary>Measures that follow from others, each with its Monte Carlo error.</summary>
internal static class DerivedMeasures
{
    public static Measure? MeanOf(this RunningStatistics values, double minus = 0) =>
        values.Count == 0
            ? null
            : new(values.Mean - minus, values.Count > 1 ? values.StandardDeviation / Math.Sqrt(values.Count) : null);

    /// <summary>The error uses the fourth moment, since estimates that break down are far from normal.</summary>
    public static Measure? DeviationOf(this RunningStatistics values) =>
        values.Count < 2
            ? null
            : new(
                values.StandardDeviation,
                values.Count > 3 && values.Variance > 0
                    ? values.StandardDeviation
                        * Math.Sqrt(Math.Max(values.PopulationKurtosis + 2, 0) / (4 * values.Count))
                    : null
            );

    /// <summary>By the delta method, the root of m has the error of m over 2√m.</summary>
    public static Measure? Root(this Measure? square) =>
        square is { } mean
            ? new(Math.Sqrt(mean.Value), mean.Value > 0 ? mean.MonteCarloError / (2 * Math.Sqrt(mean.Value)) : null)
            : null;

    /// <summary>The error takes the two as independent.</summary>
    public static Measure? Minus(this Measure? left, Measure? right) =>
        left is { } a && right is { } b
            ? new(
                a.Value - b.Value,
                a.MonteCarloError is { } one && b.MonteCarloError is { } other ? double.Hypot(one, other) : null
            )
            : null;
}
