using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Polyserial.Engine.Numerics;

/// <summary>Arithmetic on vectors of hundreds of numbers. The first span sets the length.</summary>
internal static class LongSpans
{
    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        ReadOnlySpan<Vector<double>> a = Vectors(left),
            b = Vectors(right);
        Vector<double> sum = default;
        for (int i = 0; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        int done = a.Length * Vector<double>.Count;
        return Vector.Sum(sum) + Spans.Dot(left[done..], right[done..]);
    }

    /// <summary>target += factor·source.</summary>
    public static void AddScaled(Span<double> target, double factor, ReadOnlySpan<double> source)
    {
        Span<Vector<double>> a = MemoryMarshal.Cast<double, Vector<double>>(target);
        ReadOnlySpan<Vector<double>> b = Vectors(source);
        for (int i = 0; i < a.Length; i++)
        {
            a[i] += factor * b[i];
        }

        int done = a.Length * Vector<double>.Count;
        Spans.AddScaled(target[done..], factor, source[done..]);
    }

    /// <summary>(x, y) becomes (c·x + s·y, c·y − s·x).</summary>
    public static void Rotate(Span<double> x, Span<double> y, double c, double s)
    {
        Span<Vector<double>> a = MemoryMarshal.Cast<double, Vector<double>>(x),
            b = MemoryMarshal.Cast<double, Vector<double>>(y);
        for (int i = 0; i < a.Length; i++)
        {
            (a[i], b[i]) = ((c * a[i]) + (s * b[i]), (c * b[i]) - (s * a[i]));
        }

        for (int i = a.Length * Vector<double>.Count; i < x.Length; i++)
        {
            (x[i], y[i]) = ((c * x[i]) + (s * y[i]), (c * y[i]) - (s * x[i]));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ReadOnlySpan<Vector<double>> Vectors(ReadOnlySpan<double> values) =>
        MemoryMarshal.Cast<double, Vector<double>>(values);
}
