using Polyserial.Kernels.Formula;
using static Polyserial.Kernels.Formula.Constants;

namespace Polyserial.Kernels.Bivariate;

/// <summary>The standard normal distribution on lanes.</summary>
internal static class NormalMargin<T>
    where T : unmanaged, ILane<T>
{
    /// <summary>exp(−x²/2).</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Bell(T x) => Elementary<T>.Exp2(x * x * T.Of(-0.5 * Log2E));

    /// <summary>Φ(x), given its <see cref="Bell"/>.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Below(T x, T bell)
    {
        T tail = bell * Mills(T.Abs(x));
        return T.IfLess(x, T.Of(0), tail, T.Of(1) - tail);
    }

    /// <summary>(1 − Φ(x))/exp(−x²/2), for x ≥ 0.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Mills(T x) => Polynomials<T>.TailNumerator(x) / Polynomials<T>.TailDenominator(x);

    /// <summary>Writes Φ and φ of each x.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Write(ReadOnlySpan<T> x, Span<T> below, Span<T> heights)
    {
        for (int i = 0; i < x.Length; i++)
        {
            T bell = Bell(x[i]);
            below[i] = Below(x[i], bell);
            heights[i] = bell * T.Of(InverseSqrtTwoPi);
        }
    }

    /// <summary>
    /// Writes Φ⁻¹ of each p, taken as at least 1e-16 from 0 and 1, to an error of 1e-13 (floats: 1e-5).
    /// </summary>
    /// <remarks>
    /// Newton's method solves log(Mills(x)/q) − x²/2 = 0 for the smaller tail q. The slope is −1/(√(2π)·Mills(x)). The
    /// function is concave, and √(−2·log 2q) lies above its root, so no step overshoots.
    /// </remarks>
    [MethodImpl(AggressiveOptimization)]
    public static void WriteQuantiles(ReadOnlySpan<T> p, Span<T> x)
    {
        for (int i = 0; i < p.Length; i++)
        {
            x[i] = T.Sqrt(T.Abs(Elementary<T>.Log2(Tail(p[i]) * T.Of(2)) * T.Of(2 * Ln2)));
        }

        for (int round = 0; round < (T.IsSingle ? 3 : 5); round++)
        {
            for (int i = 0; i < p.Length; i++)
            {
                T mills = Mills(x[i]),
                    miss = T.MulAdd(Elementary<T>.Log2(mills / Tail(p[i])), T.Of(Ln2), x[i] * x[i] * T.Of(-0.5));
                x[i] = T.MulAdd(miss, mills * T.Of(1 / InverseSqrtTwoPi), x[i]);
            }
        }

        for (int i = 0; i < p.Length; i++)
        {
            x[i] = T.IfLess(p[i], T.Of(0.5), T.Of(0) - x[i], x[i]);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static T Tail(T p) => T.Max(T.Min(p, T.Of(1) - p), T.Of(1e-16));
}
