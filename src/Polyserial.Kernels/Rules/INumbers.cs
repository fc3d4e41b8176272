using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Polyserial.Kernels.Rules;

/// <summary>
/// Doubles in the host's memory or in a device's. The rules in this folder are written against it, so that each is
/// compiled for both. They therefore keep to what ILGPU compiles, which docs/gpu-kernels.md lists.
/// </summary>
internal interface INumbers
{
    ref double this[int index] { get; }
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

    /// <summary>For numbers that a rule only reads.</summary>
    [MethodImpl(AggressiveInlining)]
    public static HostNumbers Reading(ReadOnlySpan<double> values) =>
        new(MemoryMarshal.CreateSpan(ref MemoryMarshal.GetReference(values), values.Length));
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
