using MathNet.Numerics.Statistics;

namespace Polyserial.Engine.Simulation.Measures;

/// <summary>Measures of a stream of values, each with its Monte Carlo error.</summary>
internal static class RunningMoments
{
    public static Measure? MeanOf(this RunningStatistics values, double minus = 0) =>
        values.Count == 0
            ? null
            : new(values.Mean - minus, values.Count > 1 ? values.StandardDeviation / Math.Sqrt(values.Count) : null);

    /// <summary>The root of the mean, for a stream of squares.</summary>
    public static Measure? RootOf(this RunningStatistics squares) =>
        squares.MeanOf() is { } mean
            ? new(Math.Sqrt(mean.Value), mean.Value > 0 ? mean.MonteCarloError / (2 * Math.Sqrt(mean.Value)) : null)
            : null;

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
}
