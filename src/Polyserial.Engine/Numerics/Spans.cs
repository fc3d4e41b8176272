namespace Polyserial.Engine.Numerics;

/// <summary>Arithmetic on vectors as short as θ, where a plain loop is fastest.</summary>
internal static class Spans
{
    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        double sum = 0;
        for (int i = 0; i < left.Length; i++)
        {
            sum += left[i] * right[i];
        }

        return sum;
    }

    /// <summary>target += factor·source.</summary>
    public static void AddScaled(Span<double> target, double factor, ReadOnlySpan<double> source)
    {
        for (int i = 0; i < target.Length; i++)
        {
            target[i] += factor * source[i];
        }
    }

    /// <summary>LINQ's sum over structs would have to be compiled at start-up, which takes milliseconds.</summary>
    public static double Total<T>(this T[] items, Func<T, double> part)
    {
        double total = 0;
        foreach (T item in items)
        {
            total += part(item);
        }

        return total;
    }
}
