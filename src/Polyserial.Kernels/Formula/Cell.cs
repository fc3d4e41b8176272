using static Polyserial.Kernels.Formula.Constants;

namespace Polyserial.Kernels.Formula;

/// <summary>
/// A point's density and inverse Mills ratios. With a = lo − βz and b = hi − βz, its category has probability
/// P = Φ(b) − Φ(a), and p = φ(z)·P in units where σ = 1.
/// </summary>
/// <remarks>
/// The cell is mirrored so that its near edge m and far edge n have n ≥ |m|. Where m &gt; 0 the factor exp(−m²/2) stays
/// in the exponent, so all stays right far out in the tails, where P itself underflows.
/// </remarks>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct Cell<T>(T mass, T log2Factor, T a, T b)
    where T : unmanaged, ILane<T>
{
    /// <summary>p = Mass·2^Log2Factor.</summary>
    public readonly T Mass = mass;
    public readonly T Log2Factor = log2Factor;

    /// <summary>φ(a)/P, and 0 at an infinite cut.</summary>
    public readonly T A = a;

    /// <summary>φ(b)/P, and 0 at an infinite cut.</summary>
    public readonly T B = b;

    // Far beyond any weight, and small enough that the tail polynomials cannot overflow.
    private static double LargestZ
    {
        [MethodImpl(AggressiveInlining)]
        get => T.IsSingle ? 200 : 1e9;
    }

    /// <summary>Rounding can leave a narrow cell far from its point with no mass at all.</summary>
    public static double LeastMass
    {
        [MethodImpl(AggressiveInlining)]
        get => T.IsSingle ? 1e-12 : 1e-60;
    }

    [MethodImpl(AggressiveInlining)]
    public static T Bounded(T z) => T.Max(T.Min(z, T.Of(LargestZ)), T.Of(-LargestZ));

    [MethodImpl(AggressiveInlining)]
    public static T Log2Density(T mass, T log2Factor) => Elementary<T>.Log2(mass) + log2Factor;

    /// <summary>An inner category, whose cuts are middle ∓ halfWidth.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Cell<T> Inner(T z, T beta, T middle, T halfWidth) => Inner<Elementary<T>>(z, beta, middle, halfWidth);

    [MethodImpl(AggressiveInlining)]
    public static Cell<T> Inner<TElementary>(T z, T beta, T middle, T halfWidth)
        where TElementary : struct, IElementary<T>
    {
        T zero = T.Of(0);
        T offset = T.NegMulAdd(beta, z, middle);
        T distance = T.Abs(offset);
        T m = distance - halfWidth;
        T n = distance + halfWidth;
        T inside = T.Min(m, zero);
        T nearExponent = inside * inside * T.Of(-0.5 * Log2E);
        T near = TElementary.Exp2(nearExponent);
        T far = TElementary.Exp2(T.MulAdd(distance, halfWidth * T.Of(-2 * Log2E), nearExponent));

        T nearDenominator = Polynomials<T>.TailDenominator(T.Abs(m));
        T farDenominator = Polynomials<T>.TailDenominator(n);
        T denominator = nearDenominator * farDenominator;
        T nearTail = Polynomials<T>.TailNumerator(T.Abs(m)) * farDenominator * near;
        T beyondNear = T.IfLess(m, zero, denominator - nearTail, nearTail);
        T numerator = T.NegMulAdd(Polynomials<T>.TailNumerator(n) * nearDenominator, far, beyondNear);
        T mass = T.Max(numerator / denominator, T.Of(LeastMass));
        T perMass = T.Of(InverseSqrtTwoPi) / mass;
        return new(
            mass,
            Factor(z, m - inside),
            T.IfLess(offset, zero, far, near) * perMass,
            T.IfLess(offset, zero, near, far) * perMass
        );
    }

    /// <summary>The last category (side = 1), which lies above its one cut, or the first (side = −1).</summary>
    [MethodImpl(AggressiveInlining)]
    public static Cell<T> Outer(T z, T beta, T cut, T side)
    {
        T zero = T.Of(0);
        T m = T.NegMulAdd(beta, z, cut) * side;
        T inside = T.Min(m, zero);
        T near = Elementary<T>.Exp2(inside * inside * T.Of(-0.5 * Log2E));
        T denominator = Polynomials<T>.TailDenominator(T.Abs(m));
        T tail = Polynomials<T>.TailNumerator(T.Abs(m)) * near;
        T numerator = T.IfLess(m, zero, denominator - tail, tail);
        T ratio = near * denominator * T.Of(InverseSqrtTwoPi) / numerator;
        return new(
            numerator / denominator,
            Factor(z, m - inside),
            ratio * T.Max(side, zero),
            ratio * T.Max(zero - side, zero)
        );
    }

    [MethodImpl(AggressiveInlining)]
    private static T Factor(T z, T outside) =>
        T.Horner(T.MulAdd(outside, outside, z * z), T.Of(-0.5 * Log2E), -Log2SqrtTwoPi);
}
