using System.Numerics;
using System.Runtime.InteropServices;

namespace Polyserial.Engine.Resampling;

internal static class Skewness
{
    /// <summary>ΣL³/(6·(ΣL²)^1.5), with each L centred within its stratum; null where the values do not vary.</summary>
    /// <param name="values">The L of each unit.</param>
    /// <param name="counts">How many units each stands for; empty for one.</param>
    /// <param name="starts">Where each stratum after the first begins.</param>
    public static double? Acceleration(
        ReadOnlySpan<double> values,
        ReadOnlySpan<double> counts = default,
        ReadOnlySpan<int> starts = default
    )
    {
        counts = counts.IsEmpty ? Enumerable.Repeat(1.0, values.Length).ToArray() : counts;

        // In units of the root sum of squares no cube overflows, whatever the scale of x.
        double perScale = 1 / Math.Sqrt(LongSpans.Dot(values, values));
        double second = 0;
        double third = 0;
        double rounding = 0;
        for (int stratum = 0; stratum <= starts.Length; stratum++)
        {
            Range own = (stratum == 0 ? 0 : starts[stratum - 1])..(stratum == starts.Length ? ^0 : starts[stratum]);
            (double n, double sum, double squares, double cubes) = PowerSums(values[own], counts[own], perScale);
            double mean = sum / n;
            second += squares - (mean * sum);
            rounding += 1e-12 * squares;
            third += cubes - (3 * mean * squares) + (2 * mean * mean * sum);
        }

        return second > rounding ? third / (6 * Math.Pow(second, 1.5)) : null;
    }

    /// <summary>Σ count·(scale·value)ᵏ for k from 0 to 3.</summary>
    private static (double, double, double, double) PowerSums(
        ReadOnlySpan<double> values,
        ReadOnlySpan<double> counts,
        double scale
    )
    {
        ReadOnlySpan<Vector<double>> whole = MemoryMarshal.Cast<double, Vector<double>>(values);
        ReadOnlySpan<Vector<double>> times = MemoryMarshal.Cast<double, Vector<double>>(counts);
        Vector<double> n = default, sum = default, squares = default, cubes = default;
        for (int i = 0; i * Vector<double>.Count < values.Length; i++)
        {
            Vector<double> value = scale * (i < whole.Length ? whole[i] : Rest(values));
            Vector<double> count = i < whole.Length ? times[i] : Rest(counts);
            n += count;
            sum += count * value;
            squares += count * value * value;
            cubes += count * value * value * value;
        }

        return (Vector.Sum(n), Vector.Sum(sum), Vector.Sum(squares), Vector.Sum(cubes));
    }

    /// <summary>The values after the last whole vector, and then 0.</summary>
    private static Vector<double> Rest(ReadOnlySpan<double> values)
    {
        Span<double> rest = stackalloc double[Vector<double>.Count];
        values[^(values.Length % rest.Length)..].CopyTo(rest);
        return new(rest);
    }
}
