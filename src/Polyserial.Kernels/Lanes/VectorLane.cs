using System.Numerics;
using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;
using static System.Runtime.CompilerServices.Unsafe;

namespace Polyserial.Kernels.Lanes;

/// <summary>
/// The runtime's portable vector, at whatever width it has. Results are built with <c>BitCast</c> because each
/// constructor call costs the JIT a tracked local, and the formulas run several times slower once those run out.
/// </summary>
internal readonly struct VectorLane(Vector<double> v) : IVectorLane<VectorLane>
{
    // Adding 2⁵² to a small whole number leaves that number in the low bits of the sum.
    private const double Biased = (1L << 52) + 1023;
    private const long TwoTo52Bits = 0x4330_0000_0000_0000;

    private readonly Vector<double> _v = v;

    public static int Width => Vector<double>.Count;

    [MethodImpl(AggressiveInlining)]
    public static VectorLane Of(double value) =>
        BitCast<Vector<double>, VectorLane>(Vector.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static VectorLane operator +(VectorLane left, VectorLane right) =>
        BitCast<Vector<double>, VectorLane>(left._v + right._v);

    [MethodImpl(AggressiveInlining)]
    public static VectorLane operator -(VectorLane left, VectorLane right) =>
        BitCast<Vector<double>, VectorLane>(left._v - right._v);

    [MethodImpl(AggressiveInlining)]
    public static VectorLane operator *(VectorLane left, VectorLane right) =>
        BitCast<Vector<double>, VectorLane>(left._v * right._v);

    [MethodImpl(AggressiveInlining)]
    public static VectorLane operator /(VectorLane left, VectorLane right) =>
        BitCast<Vector<double>, VectorLane>(left._v / right._v);

    [MethodImpl(AggressiveInlining)]
    public static VectorLane MulAdd(VectorLane a, VectorLane b, VectorLane c) =>
        BitCast<Vector<double>, VectorLane>(Vector.MultiplyAddEstimate(a._v, b._v, c._v));

    [MethodImpl(AggressiveInlining)]
    public static VectorLane NegMulAdd(VectorLane a, VectorLane b, VectorLane c) =>
        BitCast<Vector<double>, VectorLane>(Vector.MultiplyAddEstimate(-a._v, b._v, c._v));

    [MethodImpl(AggressiveInlining)]
    public static VectorLane Horner(VectorLane sum, VectorLane x, double coefficient) =>
        BitCast<Vector<double>, VectorLane>(Vector.MultiplyAddEstimate(sum._v, x._v, Vector.Create(coefficient)));

    [MethodImpl(AggressiveInlining)]
    public static VectorLane Abs(VectorLane x) =>
        BitCast<Vector<double>, VectorLane>(Vector.Abs(x._v));

    [MethodImpl(AggressiveInlining)]
    public static VectorLane Min(VectorLane left, VectorLane right) =>
        BitCast<Vector<double>, VectorLane>(Vector.MinNative(left._v, right._v));

    [MethodImpl(AggressiveInlining)]
    public static VectorLane Max(VectorLane left, VectorLane right) =>
        BitCast<Vector<double>, VectorLane>(Vector.MaxNative(left._v, right._v));

    [MethodImpl(AggressiveInlining)]
    public static VectorLane Round(VectorLane x) =>
        BitCast<Vector<double>, VectorLane>(Vector.Round(x._v));

    [MethodImpl(AggressiveInlining)]
    public static VectorLane PowerOfTwo(VectorLane k) =>
        BitCast<Vector<double>, VectorLane>(
            Vector.AsVectorDouble(Vector.AsVectorInt64(k._v + Vector.Create(Biased)) << 52));

    [MethodImpl(AggressiveInlining)]
    public static VectorLane Exponent(VectorLane x) =>
        BitCast<Vector<double>, VectorLane>(
            Vector.AsVectorDouble((Vector.AsVectorInt64(x._v) >>> 52) | Vector.Create(TwoTo52Bits))
            - Vector.Create(Biased));

    [MethodImpl(AggressiveInlining)]
    public static VectorLane IfLess(VectorLane left, VectorLane right, VectorLane then, VectorLane otherwise) =>
        BitCast<Vector<double>, VectorLane>(
            Vector.ConditionalSelect(Vector.LessThan(left._v, right._v), then._v, otherwise._v));

    [MethodImpl(AggressiveInlining)]
    public static double Sum(VectorLane x) => Vector.Sum(x._v);
}
