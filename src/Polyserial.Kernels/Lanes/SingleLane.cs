namespace Polyserial.Kernels.Lanes;

/// <summary>
/// One float: the lane of a GPU's thread in a rough evaluation, under <see cref="ScalarLane"/>'s limits.
/// </summary>
internal readonly struct SingleLane(float value) : IScalarLane<SingleLane>
{
    // See ScalarLane.
    private const float Shifter = 3 << 22;

    private readonly float _value = value;

    public static bool IsSingle => true;

    public double AsDouble => _value;

    [MethodImpl(AggressiveInlining)]
    public static SingleLane Of(double value) => new((float)value);

    [MethodImpl(AggressiveInlining)]
    public static SingleLane operator +(SingleLane left, SingleLane right) => new(left._value + right._value);

    [MethodImpl(AggressiveInlining)]
    public static SingleLane operator -(SingleLane left, SingleLane right) => new(left._value - right._value);

    [MethodImpl(AggressiveInlining)]
    public static SingleLane operator *(SingleLane left, SingleLane right) => new(left._value * right._value);

    [MethodImpl(AggressiveInlining)]
    public static SingleLane operator /(SingleLane left, SingleLane right) => new(left._value / right._value);

    [MethodImpl(AggressiveInlining)]
    public static SingleLane MulAdd(SingleLane a, SingleLane b, SingleLane c) => (a * b) + c;

    [MethodImpl(AggressiveInlining)]
    public static SingleLane NegMulAdd(SingleLane a, SingleLane b, SingleLane c) => c - (a * b);

    [MethodImpl(AggressiveInlining)]
    public static SingleLane Horner(SingleLane sum, SingleLane x, double coefficient) => (sum * x) + Of(coefficient);

    [MethodImpl(AggressiveInlining)]
    public static SingleLane Abs(SingleLane x) => new(Math.Abs(x._value));

    [MethodImpl(AggressiveInlining)]
    public static SingleLane Sqrt(SingleLane x) => new(MathF.Sqrt(x._value));

    [MethodImpl(AggressiveInlining)]
    public static SingleLane Min(SingleLane left, SingleLane right) => new(Math.Min(left._value, right._value));

    [MethodImpl(AggressiveInlining)]
    public static SingleLane Max(SingleLane left, SingleLane right) => new(Math.Max(left._value, right._value));

    [MethodImpl(AggressiveInlining)]
    public static SingleLane Round(SingleLane x) =>
        new(BitConverter.Int32BitsToSingle(BitConverter.SingleToInt32Bits(x._value + Shifter) + 127) - (Shifter + 127));

    [MethodImpl(AggressiveInlining)]
    public static SingleLane PowerOfTwo(SingleLane k) =>
        new(BitConverter.Int32BitsToSingle(BitConverter.SingleToInt32Bits(k._value + (Shifter + 127)) << 23));

    [MethodImpl(AggressiveInlining)]
    public static SingleLane Exponent(SingleLane x) => new((BitConverter.SingleToInt32Bits(x._value) >> 23) - 127);

    [MethodImpl(AggressiveInlining)]
    public static SingleLane IfLess(SingleLane left, SingleLane right, SingleLane then, SingleLane otherwise) =>
        new(left._value < right._value ? then._value : otherwise._value);
}
