using System.Runtime.CompilerServices;
using Polyserial.Kernels.Lanes;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Polyserial.Kernels.Rules;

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
