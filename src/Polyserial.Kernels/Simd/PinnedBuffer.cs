using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Polyserial.Kernels.Simd;

/// <summary>Memory for vectors. It never moves and starts on a cache line, so that no vector straddles two.</summary>
internal sealed unsafe class PinnedBuffer<TItem>
    where TItem : unmanaged
{
    private const int CacheLine = 64;

    private byte[] _memory = [];
    private TItem* _first;
    private int _capacity;

    /// <summary>Room for so many items, with whatever they held or garbage. Valid until the next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TItem* Reserve(int count) => count <= _capacity ? _first : Grow(count);

    private TItem* Grow(int count)
    {
        (_memory, _capacity) = (GC.AllocateArray<byte>((count * sizeof(TItem)) + CacheLine, pinned: true), count);
        return _first = (TItem*)((Marshal.UnsafeAddrOfPinnedArrayElement(_memory, 0) + CacheLine - 1) & -CacheLine);
    }
}
