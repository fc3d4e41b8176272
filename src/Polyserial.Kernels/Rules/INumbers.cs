using System.Diagnostics;
using System.Runtime.InteropServices;
using MathNet.Numerics;

namespace Polyserial.Kernels.Rules;

/// <summary>
/// Doubles in the host's memory or in a device's. The rules in this folder are written against it, so that each is
/// compiled for both. They therefore keep to what ILGPU compiles, which docs/gpu-kernels.md lists.
/// </summary>
internal interface INumbers
{
    ref double this[int index] { get; }

    /// <summary>Either of the two where one is NaN.</summary>
    static abstract double Max(double left, double right);

    static abstract double Exp(double x);

    static abstract double Log(double x);

    static abstract double NormalQuantile(double p);
}

internal static class Finite
{
    /// <summary>By its bits, because on OpenCL a comparison with NaN may take either branch.</summary>
    [MethodImpl(AggressiveInlining)]
    public static bool Is(double x) => ((int)(BitConverter.DoubleToInt64Bits(x) >> 52) & 0x7FF) != 0x7FF;
}

/// <summary>A span without its bounds checks, which would take a third of a solve's time.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly ref struct HostNumbers(Span<double> values) : INumbers
{
    private readonly Span<double> _values = values;

    public ref double this[int index]
    {
        [MethodImpl(AggressiveInlining)]
        get
        {
            Debug.Assert((uint)index < (uint)_values.Length);
            return ref Unsafe.Add(ref MemoryMarshal.GetReference(_values), index);
        }
    }

    [MethodImpl(AggressiveInlining)]
    public static implicit operator HostNumbers(Span<double> values) => new(values);

    /// <summary>For numbers that a rule only reads.</summary>
    [MethodImpl(AggressiveInlining)]
    public static implicit operator HostNumbers(ReadOnlySpan<double> values) =>
        new(MemoryMarshal.CreateSpan(ref MemoryMarshal.GetReference(values), values.Length));

    [MethodImpl(AggressiveInlining)]
    public static double Max(double left, double right) => double.MaxNative(left, right);

    public static double Exp(double x) => Math.Exp(x);

    public static double Log(double x) => Math.Log(x);

    public static double NormalQuantile(double p) => -Constants.Sqrt2 * SpecialFunctions.ErfcInv(2 * p);
}

/// <summary>The entries of one vector over ψ, or of as many such vectors as the lane is wide.</summary>
internal interface IEntries<TLane>
{
    TLane Get(int index);

    void Set(int index, TLane value);
}

[method: MethodImpl(AggressiveInlining)]
internal readonly ref struct OneVector<T>(T numbers) : IEntries<ScalarLane>
    where T : struct, INumbers, allows ref struct
{
    private readonly T _numbers = numbers;

    [MethodImpl(AggressiveInlining)]
    public ScalarLane Get(int index) => new(_numbers[index]);

    [MethodImpl(AggressiveInlining)]
    public void Set(int index, ScalarLane value) => _numbers[index] = value.Value;
}

/// <summary>Which parameters a solve may move.</summary>
internal interface IHolds
{
    bool IsFree(int parameter);

    /// <summary>Whether a cut moves only together with the next one.</summary>
    bool IsTiedToNext(int parameter);
}

/// <summary>Frees the parameters from one on, and fixes those before it.</summary>
internal readonly struct FreeFrom(int first) : IHolds
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsFree(int parameter) => parameter >= first;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsTiedToNext(int parameter) => false;
}
