using Polyserial.Kernels.Formula;
using Polyserial.Kernels.Grids;
using static Polyserial.Kernels.Formula.Constants;

namespace Polyserial.Kernels.Bivariate;

/// <summary>A node of the integral over ρ, with the factors of (a − b)² and (a + b)² in its exponent.</summary>
internal readonly record struct CornerNode<T>(T Weight, T OnDifference, T OnSum);

/// <summary>The standard bivariate normal distribution function F(a, b) and its first derivatives.</summary>
/// <remarks>
/// ∂F/∂ρ is the density, so F = Φ(a)Φ(b) + ∫₀^ρ φ₂(a, b; r) dr. With r = 2t/(1 + t²) the integral is
/// ∫ exp(−(1 + t²)·((a − b)²/(1 − t)² + (a + b)²/(1 + t)²)/4) dt/(π(1 + t²)), in which nothing cancels and no node
/// needs a sine. It ends at t = ρ/(1 + s), with s = √(1 − ρ²), and its only trouble is at t = ±1.
/// </remarks>
internal static class NormalCorner<T>
    where T : unmanaged, ILane<T>
{
    [MethodImpl(AggressiveInlining)]
    public static CornerNode<T> Node(T t, T weight)
    {
        T one = T.Of(1),
            square = T.MulAdd(t, t, one),
            scale = square * T.Of(-0.25 * Log2E);
        return new(weight / (square * T.Of(Math.PI)), scale / ((one - t) * (one - t)), scale / ((one + t) * (one + t)));
    }

    /// <summary>F − Φ(a)Φ(b).</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Integral(ReadOnlySpan<CornerNode<T>> nodes, T a, T b)
    {
        T difference = (a - b) * (a - b),
            sum = (a + b) * (a + b),
            integral = T.Of(0);
        foreach (ref readonly CornerNode<T> node in nodes)
        {
            T exponent = T.MulAdd(difference, node.OnDifference, sum * node.OnSum);
            integral = T.MulAdd(Elementary<T>.Exp2(exponent), node.Weight, integral);
        }

        return integral;
    }

    /// <summary>
    /// Returns the density. ∂F/∂a = φ(a)·Φ(u) with u = (b − ρa)/s, and ∂F/∂b = φ(b)·Φ(v) likewise. As φ(a)φ(u) and
    /// φ(b)φ(v) are both s times the density, one exponential serves all three.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static T Slopes(T a, T b, T heightA, T heightB, T rho, T perS, out T alongA, out T alongB)
    {
        T u = T.NegMulAdd(rho, a, b) * perS,
            v = T.NegMulAdd(rho, b, a) * perS,
            bell = heightA * NormalMargin<T>.Bell(u),
            tailU = bell * NormalMargin<T>.Mills(T.Abs(u)),
            tailV = bell * NormalMargin<T>.Mills(T.Abs(v));
        alongA = T.IfLess(u, T.Of(0), tailU, heightA - tailU);
        alongB = T.IfLess(v, T.Of(0), tailV, heightB - tailV);
        return bell * perS * T.Of(InverseSqrtTwoPi);
    }
}

/// <summary>The Gauss–Legendre rules of the bivariate normal, which all vector widths share.</summary>
internal static class LegendreRules
{
    /// <summary>One panel reaches this far in t, which is ρ = 12/13.</summary>
    public const double OnePanel = 2.0 / 3;

    public const int MostNodes = 20;

    public static Rule Twelve { get; } = Rule.Legendre(12);

    /// <summary>The rules that hold F to 2e-14 on the way from 0 to any t below their end, shortest first.</summary>
    public static (double End, Rule Rule)[] Precise { get; } =
        [(0.13, Rule.Legendre(6)), (0.24, Rule.Legendre(8)), (0.45, Twelve), (1, Rule.Legendre(MostNodes))];

    /// <summary>The same for single precision.</summary>
    public static (double End, Rule Rule)[] Rough { get; } =
        [(0.24, Rule.Legendre(4)), (0.45, Precise[0].Rule), (1, Rule.Legendre(10))];

    public static Rule For(double t)
    {
        int rung = 0;
        while (t >= Precise[rung].End)
        {
            rung++;
        }

        return Precise[rung].Rule;
    }
}
