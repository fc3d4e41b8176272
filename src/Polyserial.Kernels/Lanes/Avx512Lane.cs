using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static System.Runtime.CompilerServices.MethodImplOptions;
using static System.Runtime.CompilerServices.Unsafe;

namespace Polyserial.Kernels.Lanes;

/// <summary>Eight doubles. <see cref="VectorLane"/> stops at four unless an environment variable widens it.</summary>
internal readonly struct Avx512Lane(Vector512<double> v) : IVectorLane<Avx512Lane>
{
    private readonly Vector512<double> _v = v;

    public static int Width => Vector512<double>.Count;

    [MethodImpl(AggressiveInlining)]
    public static Avx512Lane Of(double value) =>
        BitCast<Vector512<double>, Avx512Lane>(Vector512.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Avx512Lane operator +(Avx512Lane left, Avx512Lane right) =>
        BitCast<Vector512<double>, Avx512Lane>(left._v + right._v);

    [MethodImpl(AggressiveInlining)]
    public static Avx512Lane operator -(Avx512Lane left, Avx512Lane right) =>
        BitCast<Vector512<double>, Avx512Lane>(left._v - right._v);

    [MethodImpl(AggressiveInlining)]
    public static Avx512Lane operator *(Avx512Lane left, Avx512Lane right) =>
        BitCast<Vector512<double>, Avx512Lane>(left._v * right._v);

    [MethodImpl(AggressiveInlining)]
    public static Avx512Lane operator /(Avx512Lane left, Avx512Lane right) =>
        BitCast<Vector512<double>, Avx512Lane>(left._v / right._v);

    [MethodImpl(AggressiveInlining)]
    public static Avx512Lane MulAdd(Avx512Lane a, Avx512Lane b, Avx512Lane c) =>
        BitCast<Vector512<double>, Avx512Lane>(Vector512.MultiplyAddEstimate(a._v, b._v, c._v));

    [MethodImpl(AggressiveInlining)]
    public static Avx512Lane NegMulAdd(Avx512Lane a, Avx512Lane b, Avx512Lane c) =>
        BitCast<Vector512<double>, Avx512Lane>(Vector512.MultiplyAddEstimate(-a._v, b._v, c._v));

    [MethodImpl(AggressiveInlining)]
    public static Avx512Lane Horner(Avx512Lane sum, Avx512Lane x, double coefficient) =>
        BitCast<Vector512<double>, Avx512Lane>(
            Vector512.MultiplyAddEstimate(sum._v, x._v, Vector512.Create(coefficient)));

    [MethodImpl(AggressiveInlining)]
    public static Avx512Lane Abs(Avx512Lane x) =>
        BitCast<Vector512<double>, Avx512Lane>(Vector512.Abs(x._v));

    [MethodImpl(AggressiveInlining)]
    public static Avx512Lane Min(Avx512Lane left, Avx512Lane right) =>
        BitCast<Vector512<double>, Avx512Lane>(Vector512.MinNative(left._v, right._v));

    [MethodImpl(AggressiveInlining)]
    public static Avx512Lane Max(Avx512Lane left, Avx512Lane right) =>
        BitCast<Vector512<double>, Avx512Lane>(Vector512.MaxNative(left._v, right._v));

    [MethodImpl(AggressiveInlining)]
    public static Avx512Lane Round(Avx512Lane x) =>
        BitCast<Vector512<double>, Avx512Lane>(Vector512.Round(x._v));

    [MethodImpl(AggressiveInlining)]
    public static Avx512Lane PowerOfTwo(Avx512Lane k) =>
        BitCast<Vector512<double>, Avx512Lane>(Avx512F.Scale(Vector512<double>.One, k._v));

    [MethodImpl(AggressiveInlining)]
    public static Avx512Lane Exponent(Avx512Lane x) =>
        BitCast<Vector512<double>, Avx512Lane>(Avx512F.GetExponent(x._v));

    [MethodImpl(AggressiveInlining)]
    public static Avx512Lane IfLess(Avx512Lane left, Avx512Lane right, Avx512Lane then, Avx512Lane otherwise) =>
        BitCast<Vector512<double>, Avx512Lane>(
            Vector512.ConditionalSelect(Vector512.LessThan(left._v, right._v), then._v, otherwise._v));

    [MethodImpl(AggressiveInlining)]
    public static double Sum(Avx512Lane x) => Vector512.Sum(x._v);
}
