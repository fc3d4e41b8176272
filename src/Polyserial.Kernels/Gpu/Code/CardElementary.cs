using ILGPU.Algorithms;
using Polyserial.Kernels.Formula;

namespace Polyserial.Kernels.Gpu;

/// <summary>A card's own instructions for floats: 2^x to two units in the last place, and log₂ x to 2^−22.</summary>
internal readonly struct CardElementary : IElementary<SingleLane>
{
    [MethodImpl(AggressiveInlining)]
    public static SingleLane Exp2(SingleLane x) => new(XMath.Exp2(x.Value));

    [MethodImpl(AggressiveInlining)]
    public static SingleLane Log2(SingleLane x) => new(XMath.Log2(x.Value));
}
