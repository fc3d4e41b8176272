namespace Polyserial.Kernels.Lanes;

/// <summary>
/// One float: the lane of a GPU's thread in a rough evaluation, under <see cref="ScalarLane"/>'s limits.
/// </summary>
internal readonly struct SingleLane(float value) : IScalarLane<SingleLane>
{
    // See ScalarLane.
    private const float Shifter = 3 << 22;

    public readonly float Value = value;

    public static bool IsSingle => true;

    public double AsDouble => Value;

    [MethodImpl(AggressiveInlining)]
    public static SingleLane Of(double value) => new((float)value);

    [MethodImpl(AggressiveInlining)]
    public static SingleLane OfWhole(int value) => new(value);

    [MethodImpl(AggressiveInlining)]
    public static SingleLane operator +(SingleLane left, SingleLane right) => new(left.Value + right.Value);

    [MethodImpl(AggressiveInlining)]
    public static SingleLane operator -(SingleLane left, SingleLane right) => new(left.Value - right.Value);

    [MethodImpl(AggressiveInlining)]
    public static SingleLane operator *(SingleLane left, SingleLane right) => new(left.Value * right.Value);

    [MethodImpl(AggressiveInlining)]
    public static SingleLane operator /(SingleLane left, SingleLane right) => new(left.Value / right.Value);

    [MethodImpl(AggressiveInlining)]
    public static SingleLane MulAdd(SingleLane a, SingleLane b, SingleLane c) => (a * b) + c;

    [MethodImpl(AggressiveInlining)]
    public static SingleLane NegMulAdd(SingleLane a, SingleLane b, SingleLane c) => c - (a * b);

    [MethodImpl(AggressiveInlining)]
    public static SingleLane Horner(SingleLane sum, SingleLane x, double coefficient) => (sum * x) + Of(coefficient);

    [MethodImpl(AggressiveInlining)]
    public static SingleLane Abs(SingleLane x) => new(Math.Abs(x.Value));

    [MethodImpl(AggressiveInlining)]
    public static SingleLane Sqrt(SingleLane x) => new(MathF.Sqrt(x.Value));

    [MethodImpl(AggressiveInlining)]
    public static SingleLane Min(SingleLane left, SingleLane right) => new(Math.Min(left.Value, right.Value));

    [MethodImpl(AggressiveInlining)]
    public static SingleLane Max(SingleLane left, SingleLane right) => new(Math.Max(left.Value, right.Value));

    [MethodImpl(AggressiveInlining)]
    public static SingleLane Round(SingleLane x) =>
        new(BitConverter.Int32BitsToSingle(BitConverter.SingleToInt32Bits(x.Value + Shifter) + 127) - (Shifter + 127));

    [MethodImpl(AggressiveInlining)]
    public static SingleLane PowerOfTwo(SingleLane k) =>
        new(BitConverter.Int32BitsToSingle(BitConverter.SingleToInt32Bits(k.Value + (Shifter + 127)) << 23));

    [MethodImpl(AggressiveInlining)]
    public static SingleLane Exponent(SingleLane x) => new((BitConverter.SingleToInt32Bits(x.Value) >> 23) - 127);

    [MethodImpl(AggressiveInlining)]
    public static SingleLane IfLess(SingleLane left, SingleLane right, SingleLane then, SingleLane otherwise) =>
        new(left.Value < right.Value ? then.Value : otherwise.Value);
}
