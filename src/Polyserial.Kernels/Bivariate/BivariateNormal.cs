using System.Runtime.InteropServices;
using Polyserial.Kernels.Formula;
using Polyserial.Kernels.Grids;
using static Polyserial.Kernels.Formula.Constants;

namespace Polyserial.Kernels.Bivariate;

/// <summary>
/// The standard bivariate normal distribution function F(a, b) and its first derivatives, at many points that share
/// one ρ. For |ρ| ≤ 0.9999 and |a|, |b| ≤ 40 the absolute error of F is below 2e-14.
/// </summary>
/// <remarks>
/// ∂F/∂ρ is the density, so F = Φ(a)Φ(b) + ∫₀^ρ φ₂(a, b; r) dr. With r = 2t/(1 + t²) the integral is
/// ∫ exp(−(1 + t²)·((a − b)²/(1 − t)² + (a + b)²/(1 + t)²)/4) dt/(π(1 + t²)), in which nothing cancels and no node
/// needs a sine. Its only trouble is at t = ±1, so Gauss–Legendre panels shrink geometrically toward there.
/// </remarks>
internal sealed class BivariateNormal<T>
    where T : unmanaged, IVectorLane<T>
{
    // Each panel ends at this share of its start's distance from |t| = 1.
    private const double Shrinkage = 1.0 / 3;

    private readonly (double Weight, double OnDifference, double OnSum)[] _nodes = new (double, double, double)[128];
    private double[] _values = [];
    private int _length;

    public Span<double> A => Part(0);

    public Span<double> B => Part(1);

    public Span<double> Cdf => Part(2);

    /// <summary>∂F/∂a.</summary>
    public Span<double> AlongA => Part(3);

    /// <summary>∂F/∂b.</summary>
    public Span<double> AlongB => Part(4);

    public Span<double> Density => Part(5);

    /// <summary>Makes room for so many points. Fill <see cref="A"/> and <see cref="B"/>, then evaluate.</summary>
    public void Layout(int points)
    {
        _length = (points + T.Width - 1) / T.Width * T.Width;
        Buffers.Reserve(ref _values, 6 * _length)[..(2 * _length)].Clear();
    }

    [MethodImpl(AggressiveOptimization)]
    public void Evaluate(double rho)
    {
        double s = Math.Sqrt((1 - rho) * (1 + rho));
        Span<T> a = Lanes(A),
            b = Lanes(B),
            cdf = Lanes(Cdf),
            alongA = Lanes(AlongA),
            alongB = Lanes(AlongB),
            density = Lanes(Density);

        // Φ(a) and Φ(b) wait in the places of F and of the density.
        WriteSide(a, b, rho, s, cdf, alongA);
        WriteSide(b, a, rho, s, density, alongB);
        ReadOnlySpan<(double Weight, double OnDifference, double OnSum)> nodes = PlaceNodes(rho / (1 + s));
        T densityOnDifference = T.Of(-0.25 * Log2E / (1 - rho)),
            densityOnSum = T.Of(-0.25 * Log2E / (1 + rho)),
            peak = T.Of(0.5 / (Math.PI * s));
        for (int i = 0; i < a.Length; i++)
        {
            T difference = (a[i] - b[i]) * (a[i] - b[i]),
                sum = (a[i] + b[i]) * (a[i] + b[i]),
                integral = T.Of(0);
            foreach (ref readonly var node in nodes)
            {
                T exponent = T.MulAdd(difference, T.Of(node.OnDifference), sum * T.Of(node.OnSum));
                integral = T.MulAdd(Elementary<T>.Exp2(exponent), T.Of(node.Weight), integral);
            }

            cdf[i] = T.MulAdd(cdf[i], density[i], integral);
            density[i] = peak * Elementary<T>.Exp2(T.MulAdd(difference, densityOnDifference, sum * densityOnSum));
        }
    }

    /// <summary>exp(−x²/2).</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Bell(T x) => Elementary<T>.Exp2(x * x * T.Of(-0.5 * Log2E));

    /// <summary>Φ(x), given its <see cref="Bell"/>.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Below(T x, T bell)
    {
        T tail = bell * Polynomials<T>.TailNumerator(T.Abs(x)) / Polynomials<T>.TailDenominator(T.Abs(x));
        return T.IfLess(x, T.Of(0), tail, T.Of(1) - tail);
    }

    /// <summary>Writes Φ(a), and ∂F/∂a = φ(a)·Φ((b − ρa)/s).</summary>
    [MethodImpl(AggressiveOptimization)]
    private static void WriteSide(Span<T> a, Span<T> b, double rho, double s, Span<T> margin, Span<T> along)
    {
        for (int i = 0; i < a.Length; i++)
        {
            T bell = Bell(a[i]),
                given = T.NegMulAdd(T.Of(rho), a[i], b[i]) * T.Of(1 / s);
            margin[i] = Below(a[i], bell);
            along[i] = T.Of(InverseSqrtTwoPi) * bell * Below(given, Bell(given));
        }
    }

    private static Span<T> Lanes(Span<double> values) => MemoryMarshal.Cast<double, T>(values);

    private Span<double> Part(int index) => _values.AsSpan(index * _length, _length);

    private ReadOnlySpan<(double, double, double)> PlaceNodes(double end)
    {
        int count = 0;
        Rule rule = LegendreRules.For(Math.Abs(end));
        for (double from = 0, to; from < Math.Abs(end); from = to)
        {
            to = Math.Min(1 - (Shrinkage * (1 - from)), Math.Abs(end));
            double middle = Math.CopySign(0.5 * (from + to), end),
                half = Math.CopySign(0.5 * (to - from), end);
            for (int k = 0; k < rule.Nodes.Length; k++)
            {
                double t = middle + (half * rule.Nodes[k]),
                    scale = -0.25 * Log2E * (1 + (t * t));
                _nodes[count++] = (
                    half * rule.Weights[k] / (Math.PI * (1 + (t * t))),
                    scale / ((1 - t) * (1 - t)),
                    scale / ((1 + t) * (1 + t))
                );
            }
        }

        return _nodes.AsSpan(0, count);
    }
}

/// <summary>The Gauss–Legendre rules of the bivariate normal, which all vector widths share.</summary>
internal static class LegendreRules
{
    private static readonly Rule Six = Rule.Legendre(6);
    private static readonly Rule Twenty = Rule.Legendre(20);

    public static Rule Twelve { get; } = Rule.Legendre(12);

    /// <summary>The shortest rule that holds the error bound on the way from 0 to this t.</summary>
    public static Rule For(double t) =>
        t < 0.13 ? Six
        : t < 0.45 ? Twelve
        : Twenty;
}
