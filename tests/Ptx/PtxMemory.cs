using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Polyserial.Ptx;

/// <summary>A device's memory. An address holds the number of its allocation, so every access is checked.</summary>
internal sealed class PtxMemory
{
    private const int Shift = 32;

    // It sets a device's addresses apart from the host's.
    private const long Mark = 1L << 62;
    private const int SectorShift = 5;

    private readonly Allocation?[] _allocations = new Allocation?[1 << 12];

    public long Bytes { get; private set; }

    public static bool IsOnDevice(long address) => address >= Mark;

    /// <summary>All bits of new memory are set, which is NaN and shows up any read of what no kernel wrote.</summary>
    public long Allocate(int bytes)
    {
        var allocation = new Allocation(new byte[bytes], new int[2 * ((bytes >> SectorShift) + 1)]);
        Array.Fill(allocation.Bytes, byte.MaxValue);
        lock (_allocations)
        {
            int index = Array.IndexOf(_allocations, null);
            _allocations[index] = allocation;
            Bytes += bytes;
            return Mark + ((long)index << Shift);
        }
    }

    public void Free(long address)
    {
        lock (_allocations)
        {
            Bytes -= Find(address).Bytes.Length;
            _allocations[(address - Mark) >> Shift] = null;
        }
    }

    public Span<byte> At(long address, int bytes) => Find(address).Bytes.AsSpan((int)address, bytes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Allocation Find(long address) => _allocations[(address - Mark) >> Shift]!;

    /// <summary>One launch's loads and stores.</summary>
    internal sealed class Access(PtxMemory memory)
    {
        private static int s_warps;
        private int _warp;

        /// <summary>
        /// Each warp's 32-byte sectors, once if it reads them and once if it writes them, and one for each atomic sum.
        /// </summary>
        public long Bytes { get; private set; }

        public void BeginWarp() => _warp = Interlocked.Increment(ref s_warps);

        public T Load<T>(long address)
            where T : unmanaged => At<T>(address, writing: 0);

        public void Store<T>(long address, T value)
            where T : unmanaged => At<T>(address, writing: 1) = value;

        public T Add<T>(long address, T value)
            where T : unmanaged, INumber<T>
        {
            T old = Load<T>(address);
            Store(address, old + value);
            Bytes += 1 << SectorShift;
            return old;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private ref T At<T>(long address, int writing)
            where T : unmanaged
        {
            Allocation allocation = memory.Find(address);
            ref int lastWarp = ref allocation.LastWarps[(2 * ((int)address >> SectorShift)) + writing];
            Bytes += lastWarp == _warp ? 0 : 1 << SectorShift;
            lastWarp = _warp;
            return ref MemoryMarshal.AsRef<T>(allocation.Bytes.AsSpan((int)address));
        }
    }

    private sealed record Allocation(byte[] Bytes, int[] LastWarps);
}
