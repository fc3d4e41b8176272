using System.Numerics;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static System.Runtime.CompilerServices.Unsafe;

namespace Polyserial.Kernels.Lanes;

/// <summary>
/// The runtime's portable vector, at whatever width it has. Results are built with <c>BitCast</c> because each
/// constructor call costs the JIT a tracked local, and the formulas run several times slower once those run out.
/// </summary>
internal readonly struct VectorLane<TElement>(Vector<TElement> v) : IVectorLane<VectorLane<TElement>>
    where TElement : unmanaged
{
    // Adding 2⁵² (or 2²³) to a small whole number leaves that number in the low bits of the sum.
    private const double DoubleBias = (1L << 52) + 1023;
    private const float SingleBias = (1 << 23) + 127;

    private readonly Vector<TElement> _v = v;

    public static int Width
    {
        [MethodImpl(AggressiveInlining)]
        get => Vector<TElement>.Count;
    }

    public static bool IsSingle
    {
        [MethodImpl(AggressiveInlining)]
        get => typeof(TElement) == typeof(float);
    }

    [MethodImpl(AggressiveInlining)]
    public static VectorLane<TElement> Of(double value) =>
        typeof(TElement) == typeof(float)
            ? BitCast<Vector<float>, VectorLane<TElement>>(Vector.Create((float)value))
            : BitCast<Vector<double>, VectorLane<TElement>>(Vector.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static VectorLane<TElement> operator +(VectorLane<TElement> left, VectorLane<TElement> right) =>
        BitCast<Vector<TElement>, VectorLane<TElement>>(left._v + right._v);

    [MethodImpl(AggressiveInlining)]
    public static VectorLane<TElement> operator -(VectorLane<TElement> left, VectorLane<TElement> right) =>
        BitCast<Vector<TElement>, VectorLane<TElement>>(left._v - right._v);

    [MethodImpl(AggressiveInlining)]
    public static VectorLane<TElement> operator *(VectorLane<TElement> left, VectorLane<TElement> right) =>
        BitCast<Vector<TElement>, VectorLane<TElement>>(left._v * right._v);

    [MethodImpl(AggressiveInlining)]
    public static VectorLane<TElement> operator /(VectorLane<TElement> left, VectorLane<TElement> right) =>
        BitCast<Vector<TElement>, VectorLane<TElement>>(left._v / right._v);

    [MethodImpl(AggressiveInlining)]
    public static VectorLane<TElement> MulAdd(VectorLane<TElement> a, VectorLane<TElement> b, VectorLane<TElement> c) =>
        typeof(TElement) == typeof(float)
            ? BitCast<Vector<float>, VectorLane<TElement>>(
                Vector.MultiplyAddEstimate(
                    a._v.As<TElement, float>(),
                    b._v.As<TElement, float>(),
                    c._v.As<TElement, float>()
                )
            )
            : BitCast<Vector<double>, VectorLane<TElement>>(
                Vector.MultiplyAddEstimate(
                    a._v.As<TElement, double>(),
                    b._v.As<TElement, double>(),
                    c._v.As<TElement, double>()
                )
            );

    [MethodImpl(AggressiveInlining)]
    public static VectorLane<TElement> NegMulAdd(
        VectorLane<TElement> a,
        VectorLane<TElement> b,
        VectorLane<TElement> c
    ) =>
        // The JIT would negate a factor with an instruction of its own.
        !Fma.IsSupported || Vector<byte>.Count != Vector256<byte>.Count
            ? MulAdd(BitCast<Vector<TElement>, VectorLane<TElement>>(-a._v), b, c)
        : typeof(TElement) == typeof(float)
            ? BitCast<Vector256<float>, VectorLane<TElement>>(
                Fma.MultiplyAddNegated(
                    a._v.AsVector256().AsSingle(),
                    b._v.AsVector256().AsSingle(),
                    c._v.AsVector256().AsSingle()
                )
            )
        : BitCast<Vector256<double>, VectorLane<TElement>>(
            Fma.MultiplyAddNegated(
                a._v.AsVector256().AsDouble(),
                b._v.AsVector256().AsDouble(),
                c._v.AsVector256().AsDouble()
            )
        );

    [MethodImpl(AggressiveInlining)]
    public static VectorLane<TElement> Horner(VectorLane<TElement> sum, VectorLane<TElement> x, double coefficient) =>
        typeof(TElement) == typeof(float)
            ? BitCast<Vector<float>, VectorLane<TElement>>(
                Vector.MultiplyAddEstimate(
                    sum._v.As<TElement, float>(),
                    x._v.As<TElement, float>(),
                    Vector.Create((float)coefficient)
                )
            )
            : BitCast<Vector<double>, VectorLane<TElement>>(
                Vector.MultiplyAddEstimate(
                    sum._v.As<TElement, double>(),
                    x._v.As<TElement, double>(),
                    Vector.Create(coefficient)
                )
            );

    [MethodImpl(AggressiveInlining)]
    public static VectorLane<TElement> Abs(VectorLane<TElement> x) =>
        BitCast<Vector<TElement>, VectorLane<TElement>>(Vector.Abs(x._v));

    [MethodImpl(AggressiveInlining)]
    public static VectorLane<TElement> Sqrt(VectorLane<TElement> x) =>
        BitCast<Vector<TElement>, VectorLane<TElement>>(Vector.SquareRoot(x._v));

    [MethodImpl(AggressiveInlining)]
    public static VectorLane<TElement> Min(VectorLane<TElement> left, VectorLane<TElement> right) =>
        BitCast<Vector<TElement>, VectorLane<TElement>>(Vector.MinNative(left._v, right._v));

    [MethodImpl(AggressiveInlining)]
    public static VectorLane<TElement> Max(VectorLane<TElement> left, VectorLane<TElement> right) =>
        BitCast<Vector<TElement>, VectorLane<TElement>>(Vector.MaxNative(left._v, right._v));

    [MethodImpl(AggressiveInlining)]
    public static VectorLane<TElement> Round(VectorLane<TElement> x) =>
        typeof(TElement) == typeof(float)
            ? BitCast<Vector<float>, VectorLane<TElement>>(Vector.Round(x._v.As<TElement, float>()))
            : BitCast<Vector<double>, VectorLane<TElement>>(Vector.Round(x._v.As<TElement, double>()));

    [MethodImpl(AggressiveInlining)]
    public static VectorLane<TElement> PowerOfTwo(VectorLane<TElement> k) =>
        typeof(TElement) == typeof(float)
            ? BitCast<Vector<float>, VectorLane<TElement>>(
                Vector.AsVectorSingle(
                    Vector.AsVectorInt32(k._v.As<TElement, float>() + Vector.Create(SingleBias)) << 23
                )
            )
            : BitCast<Vector<double>, VectorLane<TElement>>(
                Vector.AsVectorDouble(
                    Vector.AsVectorInt64(k._v.As<TElement, double>() + Vector.Create(DoubleBias)) << 52
                )
            );

    [MethodImpl(AggressiveInlining)]
    public static VectorLane<TElement> Exponent(VectorLane<TElement> x) =>
        typeof(TElement) == typeof(float)
            ? BitCast<Vector<float>, VectorLane<TElement>>(
                Vector.ConvertToSingle((x._v.As<TElement, int>() >>> 23) - Vector.Create(127))
            )
            : BitCast<Vector<double>, VectorLane<TElement>>(
                (Vector.AsVectorDouble(x._v.As<TElement, long>() >>> 52) | Vector.Create((double)(1L << 52)))
                    - Vector.Create(DoubleBias)
            );

    [MethodImpl(AggressiveInlining)]
    public static VectorLane<TElement> IfLess(
        VectorLane<TElement> left,
        VectorLane<TElement> right,
        VectorLane<TElement> then,
        VectorLane<TElement> otherwise
    ) =>
        BitCast<Vector<TElement>, VectorLane<TElement>>(
            Vector.ConditionalSelect(Vector.LessThan(left._v, right._v), then._v, otherwise._v)
        );

    [MethodImpl(AggressiveInlining)]
    public static double Sum(VectorLane<TElement> x) =>
        typeof(TElement) == typeof(float)
            ? Vector.Sum(x._v.As<TElement, float>())
            : Vector.Sum(x._v.As<TElement, double>());

    [MethodImpl(AggressiveInlining)]
    public static unsafe VectorLane<TElement> Load(double* source, int available, double origin, double scale)
    {
        Vector<double> lower = (Vector.Load(source) - Vector.Create(origin)) * scale;
        if (typeof(TElement) == typeof(double))
        {
            return BitCast<Vector<double>, VectorLane<TElement>>(lower);
        }

        // Without a branch, which would be a coin toss at the end of each category.
        long hasUpper = BitCast<bool, byte>(available >= Width);
        Vector<double> upper = (Vector.Load(source + (hasUpper * (Width / 2))) - Vector.Create(origin)) * scale;
        upper &= Vector.AsVectorDouble(Vector.Create(-hasUpper));
        return BitCast<Vector<float>, VectorLane<TElement>>(Vector.Narrow(lower, upper));
    }
}
