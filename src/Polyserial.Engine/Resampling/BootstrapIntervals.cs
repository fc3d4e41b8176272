using System.Buffers;
using System.Runtime.CompilerServices;

namespace Polyserial.Engine.Resampling;

/// <summary>
/// The intervals of Davison and Hinkley (1997, chapter 5), with their interpolation between order statistics.
/// </summary>
internal static class BootstrapIntervals
{
    /// <summary>A larger share of failed resamples withholds a figure.</summary>
    public const double MostFailedShare = 0.05;

    /// <summary>
    /// Fills in a statistic from its draws. <paramref name="error"/> is the full sample's own standard error.
    /// </summary>
    public static BootstrapStatistic Complete(BootstrapStatistic statistic, double? error, double confidence)
    {
        statistic.FitError = error;

        // Fresh memory for each statistic would cost more in page faults than the arithmetic does.
        int count = statistic.Draws.Length;
        double[] room = ArrayPool<double>.Shared.Rent(count);
        Complete(statistic, error, tail: 0.5 * (1 - confidence), room.AsSpan(0, count));
        ArrayPool<double>.Shared.Return(room);
        return statistic;
    }

    private static void Complete(BootstrapStatistic statistic, double? error, double tail, Span<double> values)
    {
        double estimate = statistic.Estimate;
        statistic.Draws.Span.CopyTo(values);
        if (Known(values) is not { IsEmpty: false } draws)
        {
            return;
        }

        (statistic.Bias, statistic.StandardError, double shareBelow) = Describe(draws, estimate);
        var ordered = new OrderStatistics(draws);
        statistic.Percentile = Between(ordered, tail, 1 - tail);
        statistic.Basic = Reflected(statistic.Percentile, 2 * estimate, 1);
        double bias = Normal.Quantile(shareBelow);
        if (statistic.Acceleration is { } acceleration && double.IsFinite(bias))
        {
            statistic.Bca = Between(
                ordered,
                Adjusted(tail, bias, acceleration),
                Adjusted(1 - tail, bias, acceleration)
            );
        }

        if (error is { } scale && Known(Pivots(statistic, values)) is { IsEmpty: false } pivots)
        {
            statistic.Studentized = Reflected(Between(new(pivots), tail, 1 - tail), estimate, scale);
        }
    }

    private static (double Bias, double Deviation, double ShareBelow) Describe(
        ReadOnlySpan<double> draws,
        double estimate
    )
    {
        double total = 0;
        double squares = 0;
        int below = 0;
        foreach (double draw in draws)
        {
            total += draw - estimate;
            below += Unsafe.BitCast<bool, byte>(draw < estimate);
        }

        double bias = total / draws.Length;
        foreach (double draw in draws)
        {
            squares += (draw - estimate - bias) * (draw - estimate - bias);
        }

        return (bias, Math.Sqrt(squares / (draws.Length - 1)), (double)below / draws.Length);
    }

    private static Span<double> Pivots(BootstrapStatistic statistic, Span<double> pivots)
    {
        ReadOnlySpan<double> draws = statistic.Draws.Span,
            errors = statistic.DrawErrors.Span;
        for (int i = 0; i < pivots.Length; i++)
        {
            pivots[i] = (draws[i] - statistic.Estimate) / errors[i];
        }

        return pivots;
    }

    /// <summary>The values that are numbers, moved to the front; none where too few are.</summary>
    private static Span<double> Known(Span<double> values)
    {
        int known = 0;
        foreach (double value in values)
        {
            values[known] = value;
            known += double.IsFinite(value) ? 1 : 0;
        }

        return values.Length - known > MostFailedShare * values.Length ? [] : values[..known];
    }

    private static double Adjusted(double p, double bias, double acceleration)
    {
        double z = bias + Normal.Quantile(p);
        return acceleration * z < 1 ? Normal.Cdf(bias + (z / (1 - (acceleration * z)))) : double.NaN;
    }

    private static Interval? Reflected(Interval? interval, double about, double scale) =>
        interval is { } ends ? new(about - (scale * ends.Upper), about - (scale * ends.Lower)) : null;

    private static Interval? Between(OrderStatistics values, double low, double high) =>
        Quantile(values, low) is { } lower && Quantile(values, high) is { } upper ? new(lower, upper) : null;

    /// <summary>
    /// The (n+1)p-th smallest value, interpolated on the normal scale; null beyond the extremes.
    /// </summary>
    private static double? Quantile(OrderStatistics values, double p)
    {
        double places = values.Count + 1,
            rank = places * p;
        if (!(rank > 1 - 1e-9 && rank < values.Count + 1e-9))
        {
            return null;
        }

        int below = Math.Clamp((int)rank, 1, values.Count - 1);
        double from = values.At(below),
            to = values.At(below + 1);
        double zFrom = Normal.Quantile(below / places),
            zTo = Normal.Quantile((below + 1) / places);
        return from + ((Normal.Quantile(p) - zFrom) / (zTo - zFrom) * (to - from));
    }
}
