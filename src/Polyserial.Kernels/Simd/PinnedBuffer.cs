using System.Runtime.InteropServices;

namespace Polyserial.Kernels.Simd;

/// <summary>Memory for vectors. It never moves and starts on a cache line, so that no vector straddles two.</summary>
internal sealed unsafe class PinnedBuffer
{
    private const int CacheLine = 64;

    private byte[] _memory = [];
    private void* _first;

    /// <summary>Room for so many items, with whatever they held or garbage. Valid until the next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TItem* Reserve<TItem>(int count)
        where TItem : unmanaged
    {
        int bytes = (count * sizeof(TItem)) + CacheLine;
        return (TItem*)(bytes <= _memory.Length ? _first : Grow(bytes));
    }

    private void* Grow(int bytes)
    {
        _memory = GC.AllocateArray<byte>(bytes, pinned: true);
        return _first = (void*)((Marshal.UnsafeAddrOfPinnedArrayElement(_memory, 0) + CacheLine - 1) & -CacheLine);
    }
}
