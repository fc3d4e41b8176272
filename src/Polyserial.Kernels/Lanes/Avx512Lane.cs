using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static System.Runtime.CompilerServices.Unsafe;

namespace Polyserial.Kernels.Lanes;

/// <summary>
/// 512 bits. <see cref="VectorLane{TElement}"/> stops at 256 unless an environment variable widens it.
/// </summary>
internal readonly struct Avx512Lane<TElement>(Vector512<TElement> v) : IVectorLane<Avx512Lane<TElement>>
    where TElement : unmanaged
{
    private readonly Vector512<TElement> _v = v;

    public static int Width
    {
        [MethodImpl(AggressiveInlining)]
        get => Vector512<TElement>.Count;
    }

    public static bool IsSingle
    {
        [MethodImpl(AggressiveInlining)]
        get => typeof(TElement) == typeof(float);
    }

    [MethodImpl(AggressiveInlining)]
    public static Avx512Lane<TElement> Of(double value) =>
        typeof(TElement) == typeof(float)
            ? BitCast<Vector512<float>, Avx512Lane<TElement>>(Vector512.Create((float)value))
            : BitCast<Vector512<double>, Avx512Lane<TElement>>(Vector512.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Avx512Lane<TElement> operator +(Avx512Lane<TElement> left, Avx512Lane<TElement> right) =>
        BitCast<Vector512<TElement>, Avx512Lane<TElement>>(left._v + right._v);

    [MethodImpl(AggressiveInlining)]
    public static Avx512Lane<TElement> operator -(Avx512Lane<TElement> left, Avx512Lane<TElement> right) =>
        BitCast<Vector512<TElement>, Avx512Lane<TElement>>(left._v - right._v);

    [MethodImpl(AggressiveInlining)]
    public static Avx512Lane<TElement> operator *(Avx512Lane<TElement> left, Avx512Lane<TElement> right) =>
        BitCast<Vector512<TElement>, Avx512Lane<TElement>>(left._v * right._v);

    [MethodImpl(AggressiveInlining)]
    public static Avx512Lane<TElement> operator /(Avx512Lane<TElement> left, Avx512Lane<TElement> right) =>
        BitCast<Vector512<TElement>, Avx512Lane<TElement>>(left._v / right._v);

    [MethodImpl(AggressiveInlining)]
    public static Avx512Lane<TElement> MulAdd(Avx512Lane<TElement> a, Avx512Lane<TElement> b, Avx512Lane<TElement> c) =>
        typeof(TElement) == typeof(float)
            ? BitCast<Vector512<float>, Avx512Lane<TElement>>(
                Vector512.MultiplyAddEstimate(
                    a._v.As<TElement, float>(),
                    b._v.As<TElement, float>(),
                    c._v.As<TElement, float>()
                )
            )
            : BitCast<Vector512<double>, Avx512Lane<TElement>>(
                Vector512.MultiplyAddEstimate(
                    a._v.As<TElement, double>(),
                    b._v.As<TElement, double>(),
                    c._v.As<TElement, double>()
                )
            );

    [MethodImpl(AggressiveInlining)]
    public static Avx512Lane<TElement> NegMulAdd(
        Avx512Lane<TElement> a,
        Avx512Lane<TElement> b,
        Avx512Lane<TElement> c
    ) =>
        typeof(TElement) == typeof(float)
            ? BitCast<Vector512<float>, Avx512Lane<TElement>>(
                Avx512F.FusedMultiplyAddNegated(
                    a._v.As<TElement, float>(),
                    b._v.As<TElement, float>(),
                    c._v.As<TElement, float>()
                )
            )
            : BitCast<Vector512<double>, Avx512Lane<TElement>>(
                Avx512F.FusedMultiplyAddNegated(
                    a._v.As<TElement, double>(),
                    b._v.As<TElement, double>(),
                    c._v.As<TElement, double>()
                )
            );

    [MethodImpl(AggressiveInlining)]
    public static Avx512Lane<TElement> Horner(Avx512Lane<TElement> sum, Avx512Lane<TElement> x, double coefficient) =>
        typeof(TElement) == typeof(float)
            ? BitCast<Vector512<float>, Avx512Lane<TElement>>(
                Vector512.MultiplyAddEstimate(
                    sum._v.As<TElement, float>(),
                    x._v.As<TElement, float>(),
                    Vector512.Create((float)coefficient)
                )
            )
            : BitCast<Vector512<double>, Avx512Lane<TElement>>(
                Vector512.MultiplyAddEstimate(
                    sum._v.As<TElement, double>(),
                    x._v.As<TElement, double>(),
                    Vector512.Create(coefficient)
                )
            );

    [MethodImpl(AggressiveInlining)]
    public static Avx512Lane<TElement> Abs(Avx512Lane<TElement> x) =>
        BitCast<Vector512<TElement>, Avx512Lane<TElement>>(Vector512.Abs(x._v));

    [MethodImpl(AggressiveInlining)]
    public static Avx512Lane<TElement> Sqrt(Avx512Lane<TElement> x) =>
        BitCast<Vector512<TElement>, Avx512Lane<TElement>>(Vector512.Sqrt(x._v));

    [MethodImpl(AggressiveInlining)]
    public static Avx512Lane<TElement> Min(Avx512Lane<TElement> left, Avx512Lane<TElement> right) =>
        BitCast<Vector512<TElement>, Avx512Lane<TElement>>(Vector512.MinNative(left._v, right._v));

    [MethodImpl(AggressiveInlining)]
    public static Avx512Lane<TElement> Max(Avx512Lane<TElement> left, Avx512Lane<TElement> right) =>
        BitCast<Vector512<TElement>, Avx512Lane<TElement>>(Vector512.MaxNative(left._v, right._v));

    [MethodImpl(AggressiveInlining)]
    public static Avx512Lane<TElement> Round(Avx512Lane<TElement> x) =>
        typeof(TElement) == typeof(float)
            ? BitCast<Vector512<float>, Avx512Lane<TElement>>(Vector512.Round(x._v.As<TElement, float>()))
            : BitCast<Vector512<double>, Avx512Lane<TElement>>(Vector512.Round(x._v.As<TElement, double>()));

    [MethodImpl(AggressiveInlining)]
    public static Avx512Lane<TElement> PowerOfTwo(Avx512Lane<TElement> k) =>
        typeof(TElement) == typeof(float)
            ? BitCast<Vector512<float>, Avx512Lane<TElement>>(
                Avx512F.Scale(Vector512<float>.One, k._v.As<TElement, float>())
            )
            : BitCast<Vector512<double>, Avx512Lane<TElement>>(
                Avx512F.Scale(Vector512<double>.One, k._v.As<TElement, double>())
            );

    [MethodImpl(AggressiveInlining)]
    public static Avx512Lane<TElement> Exponent(Avx512Lane<TElement> x) =>
        typeof(TElement) == typeof(float)
            ? BitCast<Vector512<float>, Avx512Lane<TElement>>(Avx512F.GetExponent(x._v.As<TElement, float>()))
            : BitCast<Vector512<double>, Avx512Lane<TElement>>(Avx512F.GetExponent(x._v.As<TElement, double>()));

    [MethodImpl(AggressiveInlining)]
    public static Avx512Lane<TElement> IfLess(
        Avx512Lane<TElement> left,
        Avx512Lane<TElement> right,
        Avx512Lane<TElement> then,
        Avx512Lane<TElement> otherwise
    ) =>
        BitCast<Vector512<TElement>, Avx512Lane<TElement>>(
            Vector512.ConditionalSelect(Vector512.LessThan(left._v, right._v), then._v, otherwise._v)
        );

    [MethodImpl(AggressiveInlining)]
    public static double Sum(Avx512Lane<TElement> x)
    {
        // Vector512.Sum would add up each quarter on its own.
        Vector256<TElement> half = x._v.GetLower() + x._v.GetUpper();
        Vector128<TElement> quarter = half.GetLower() + half.GetUpper();
        return typeof(TElement) == typeof(float)
            ? Vector128.Sum(quarter.AsSingle())
            : Vector128.Sum(quarter.AsDouble());
    }

    [MethodImpl(AggressiveInlining)]
    public static unsafe Avx512Lane<TElement> Load(double* source, int available, double origin, double scale)
    {
        Vector512<double> lower = (Vector512.Load(source) - Vector512.Create(origin)) * scale;
        if (typeof(TElement) == typeof(double))
        {
            return BitCast<Vector512<double>, Avx512Lane<TElement>>(lower);
        }

        // Without a branch, which would be a coin toss at the end of each category.
        long hasUpper = BitCast<bool, byte>(available >= Width);
        Vector512<double> upper =
            (Vector512.Load(source + (hasUpper * (Width / 2))) - Vector512.Create(origin)) * scale;
        upper &= Vector512.Create(-hasUpper).AsDouble();
        return BitCast<Vector512<float>, Avx512Lane<TElement>>(Vector512.Narrow(lower, upper));
    }
}
