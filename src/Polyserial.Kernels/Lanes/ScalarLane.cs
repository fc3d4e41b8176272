namespace Polyserial.Kernels.Lanes;

/// <summary>
/// One double: the lane of a GPU thread, and of row-by-row work on the host. It keeps to what ILGPU compiles to plain
/// instructions, so no fused multiply-add call, no <c>Math.Round</c> and no <c>Unsafe.BitCast</c>.
/// </summary>
internal readonly struct ScalarLane(double value) : IScalarLane<ScalarLane>
{
    // A sum with it is rounded to a whole number, which stands in its lowest bits. A GPU adds faster than it converts.
    private const double Shifter = 3L << 51;

    public readonly double Value = value;

    public static bool IsSingle => false;

    public double AsDouble => Value;

    [MethodImpl(AggressiveInlining)]
    public static ScalarLane Of(double value) => new(value);

    [MethodImpl(AggressiveInlining)]
    public static ScalarLane OfWhole(int value) => new(value);

    [MethodImpl(AggressiveInlining)]
    public static ScalarLane operator +(ScalarLane left, ScalarLane right) => new(left.Value + right.Value);

    [MethodImpl(AggressiveInlining)]
    public static ScalarLane operator -(ScalarLane left, ScalarLane right) => new(left.Value - right.Value);

    [MethodImpl(AggressiveInlining)]
    public static ScalarLane operator *(ScalarLane left, ScalarLane right) => new(left.Value * right.Value);

    [MethodImpl(AggressiveInlining)]
    public static ScalarLane operator /(ScalarLane left, ScalarLane right) => new(left.Value / right.Value);

    [MethodImpl(AggressiveInlining)]
    public static ScalarLane MulAdd(ScalarLane a, ScalarLane b, ScalarLane c) => new((a.Value * b.Value) + c.Value);

    [MethodImpl(AggressiveInlining)]
    public static ScalarLane NegMulAdd(ScalarLane a, ScalarLane b, ScalarLane c) => new(c.Value - (a.Value * b.Value));

    [MethodImpl(AggressiveInlining)]
    public static ScalarLane Horner(ScalarLane sum, ScalarLane x, double coefficient) =>
        new((sum.Value * x.Value) + coefficient);

    [MethodImpl(AggressiveInlining)]
    public static ScalarLane Abs(ScalarLane x) => new(Math.Abs(x.Value));

    [MethodImpl(AggressiveInlining)]
    public static ScalarLane Sqrt(ScalarLane x) => new(Math.Sqrt(x.Value));

    [MethodImpl(AggressiveInlining)]
    public static ScalarLane Min(ScalarLane left, ScalarLane right) => new(Math.Min(left.Value, right.Value));

    [MethodImpl(AggressiveInlining)]
    public static ScalarLane Max(ScalarLane left, ScalarLane right) => new(Math.Max(left.Value, right.Value));

    // The exponent's bias is added to the bits, or ILGPU would cancel the two constants.
    [MethodImpl(AggressiveInlining)]
    public static ScalarLane Round(ScalarLane x) =>
        new(
            BitConverter.Int64BitsToDouble(BitConverter.DoubleToInt64Bits(x.Value + Shifter) + 1023) - (Shifter + 1023)
        );

    [MethodImpl(AggressiveInlining)]
    public static ScalarLane PowerOfTwo(ScalarLane k) =>
        new(BitConverter.Int64BitsToDouble(BitConverter.DoubleToInt64Bits(k.Value + (Shifter + 1023)) << 52));

    [MethodImpl(AggressiveInlining)]
    public static ScalarLane Exponent(ScalarLane x) => new((int)(BitConverter.DoubleToInt64Bits(x.Value) >> 52) - 1023);

    [MethodImpl(AggressiveInlining)]
    public static ScalarLane IfLess(ScalarLane left, ScalarLane right, ScalarLane then, ScalarLane otherwise) =>
        new(left.Value < right.Value ? then.Value : otherwise.Value);
}
