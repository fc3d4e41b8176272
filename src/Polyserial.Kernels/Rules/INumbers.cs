using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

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
