using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Polyserial.Kernels.Gpu;

/// <summary>A device with the kernels loaded, through whichever driver.</summary>
internal interface IOpenDevice : IDisposable
{
    long MemoryBytes { get; }

    DeviceStream CreateStream();
}

/// <summary>
/// A driver's stream, with buffers that only grow: on the device, and on the host for the copies to and from it. It
/// outlives the <see cref="IDeviceQueue"/>s that borrow it. Failures are <see cref="DeviceException"/>s.
/// </summary>
internal abstract unsafe class DeviceStream : IDisposable
{
    private const int Downloads = DeviceMemory.Buffers;

    private readonly int[] _lengths = new int[DeviceMemory.Buffers];
    private readonly Staging[] _staging = new Staging[Downloads + 1];

    public bool HasRoom(DeviceBuffer buffer, int length) => _lengths[(int)buffer] >= length;

    /// <summary>Replaces a buffer by a larger one.</summary>
    public void Grow(DeviceBuffer buffer, int length)
    {
        if (_lengths[(int)buffer] > 0)
        {
            Wait();
        }

        int room = RoomFor(length, had: _lengths[(int)buffer]);
        _lengths[(int)buffer] = 0;
        Allocate(buffer, room);
        _lengths[(int)buffer] = room;
    }

    public Span<byte> Stage(DeviceBuffer buffer, int length) => StagingFor((int)buffer, Bytes(buffer, length));

    public void Send(DeviceBuffer buffer, int length)
    {
        if (length > 0)
        {
            _staging[(int)buffer].IsInUse = true;
            CopyToDevice(buffer, _staging[(int)buffer].Memory, length);
        }
    }

    public void Clear(DeviceBuffer buffer, int length)
    {
        if (length > 0)
        {
            SetToZero(buffer, length);
        }
    }

    public abstract void Launch(DeviceKernel kernel, int threads);

    /// <summary>Starts to copy a buffer to the host, where it is <see cref="Fetched"/> after a wait.</summary>
    public void Fetch(DeviceBuffer buffer, int length)
    {
        if (!StagingFor(Downloads, Bytes(buffer, length)).IsEmpty)
        {
            CopyToHost(buffer, _staging[Downloads].Memory, length);
        }
    }

    public ReadOnlySpan<byte> Fetched(DeviceBuffer buffer, int length) =>
        new((void*)_staging[Downloads].Memory, (int)Bytes(buffer, length));

    public void Wait()
    {
        Synchronize();
        foreach (ref Staging staging in _staging.AsSpan())
        {
            staging.IsInUse = false;
        }
    }

    /// <summary>The time that the device takes for what <paramref name="work"/> gives an idle stream.</summary>
    public virtual double SecondsOf(Action work)
    {
        long start = Stopwatch.GetTimestamp();
        work();
        Wait();
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }

    /// <summary>Call it after a wait, since a copy must not outlive its memory.</summary>
    public void Dispose()
    {
        foreach (ref Staging staging in _staging.AsSpan())
        {
            Free(ref staging);
        }

        Close();
    }

    protected static long Bytes(DeviceBuffer buffer, int length) => (long)length * DeviceMemory.ItemBytes(buffer);

    /// <summary>It frees the old buffer first.</summary>
    protected abstract void Allocate(DeviceBuffer buffer, int length);

    /// <summary>
    /// Host memory that the device copies by itself, at the full rate of the bus; or 0. Some systems lock only so
    /// much. Copies from other memory are slower, and as right.
    /// </summary>
    protected virtual nint AllocatePageLocked(int bytes) => 0;

    protected virtual void FreePageLocked(nint memory) { }

    protected abstract void CopyToDevice(DeviceBuffer buffer, nint from, int length);

    protected abstract void CopyToHost(DeviceBuffer buffer, nint to, int length);

    protected abstract void SetToZero(DeviceBuffer buffer, int length);

    protected abstract void Synchronize();

    /// <summary>Frees the device's buffers and the stream, and throws nothing even if the device has failed.</summary>
    protected abstract void Close();

    // Allocating stalls every stream of a card, so it must be rare even while batches creep up in size.
    private static int RoomFor(long size, long had) =>
        (int)Math.Min(Math.Max(size + (size / 8) + 1, had + (had / 2)), int.MaxValue);

    private Span<byte> StagingFor(int index, long bytes)
    {
        ref Staging staging = ref _staging[index];
        if (staging.IsInUse)
        {
            Wait();
        }

        if (staging.Bytes < bytes)
        {
            int room = RoomFor(bytes, had: staging.Bytes);
            Free(ref staging);
            nint locked = AllocatePageLocked(room);
            staging = new(locked != 0 ? locked : (nint)NativeMemory.Alloc((nuint)room), room, locked != 0);
        }

        return new((void*)staging.Memory, checked((int)bytes));
    }

    private void Free(ref Staging staging)
    {
        if (staging.IsPageLocked)
        {
            FreePageLocked(staging.Memory);
        }
        else
        {
            NativeMemory.Free((void*)staging.Memory);
        }

        staging = default;
    }

    private record struct Staging(nint Memory, int Bytes, bool IsPageLocked)
    {
        /// <summary>Whether a copy from it may still be under way.</summary>
        public bool IsInUse { get; set; }
    }
}
