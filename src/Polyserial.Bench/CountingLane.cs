using Polyserial.Kernels.Lanes;

namespace Polyserial.Bench;

/// <summary>
/// A lane that computes nothing and counts vector operations. The kernels never branch on a lane's value.
/// </summary>
internal readonly struct CountingLane : IVectorLane<CountingLane>
{
    public static long MultiplyAdds { get; private set; }

    /// <summary>Additions, multiplications and divisions.</summary>
    public static long Arithmetic { get; private set; }

    /// <summary>Comparisons, selections, roundings and the like, which use the same execution ports.</summary>
    public static long Others { get; private set; }

    public static int Width => Kernels.Simd.SimdEvaluator.Bits / 64;

    public static bool IsSingle => false;

    public static CountingLane operator +(CountingLane left, CountingLane right) => Count(Arithmetic++);

    public static CountingLane operator -(CountingLane left, CountingLane right) => Count(Arithmetic++);

    public static CountingLane operator *(CountingLane left, CountingLane right) => Count(Arithmetic++);

    public static CountingLane operator /(CountingLane left, CountingLane right) => Count(Arithmetic++);

    public static CountingLane Of(double value) => default;

    public static CountingLane MulAdd(CountingLane a, CountingLane b, CountingLane c) => Count(MultiplyAdds++);

    public static CountingLane NegMulAdd(CountingLane a, CountingLane b, CountingLane c) => Count(MultiplyAdds++);

    public static CountingLane Horner(CountingLane sum, CountingLane x, double coefficient) => Count(MultiplyAdds++);

    public static CountingLane Abs(CountingLane x) => Count(Others++);

    public static CountingLane Sqrt(CountingLane x) => Count(Arithmetic++);

    public static CountingLane Min(CountingLane left, CountingLane right) => Count(Others++);

    public static CountingLane Max(CountingLane left, CountingLane right) => Count(Others++);

    public static CountingLane Round(CountingLane x) => Count(Others++);

    public static CountingLane PowerOfTwo(CountingLane k) => Count(Others++);

    public static CountingLane Exponent(CountingLane x) => Count(Others++);

    public static CountingLane IfLess(
        CountingLane left,
        CountingLane right,
        CountingLane then,
        CountingLane otherwise
    ) => Count(Others += 2);

    public static double Sum(CountingLane x) => Arithmetic += (long)Math.Log2(Width);

    public static unsafe CountingLane Load(double* source, int available, double origin, double scale) =>
        Count(Arithmetic += 2);

    private static CountingLane Count(long _) => default;
}
