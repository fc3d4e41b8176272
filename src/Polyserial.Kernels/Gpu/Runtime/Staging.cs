using System.Runtime.InteropServices;
using ILGPU.Runtime;

namespace Polyserial.Kernels.Gpu;

/// <summary>
/// Host memory that the device copies by itself, at the full rate of the bus, while the thread goes on or sleeps.
/// </summary>
internal sealed unsafe class Staging : IDisposable
{
    // Drivers lock whole pages, and refuse to lock one twice.
    private const int Page = 4096;

    private readonly IDisposable? _pageLock;
    private byte* _memory;

    public Staging(Accelerator accelerator, long bytes)
    {
        Bytes = (int)Math.Min(bytes + (bytes / 8) + Page, int.MaxValue) / Page * Page;
        _memory = (byte*)NativeMemory.AlignedAlloc((nuint)Bytes, Page);
        try
        {
            _pageLock = accelerator.CreatePageLockFromPinned<byte>((nint)_memory, Bytes);
        }
        catch (Exception failure) when (failure is AcceleratorException or NotSupportedException)
        {
            // Some systems lock only so much, or nothing. Copies from other memory are slower, and as right.
        }
    }

    public int Bytes { get; }

    /// <summary>Whether a copy from it may still be under way.</summary>
    public bool IsInUse { get; set; }

    public Span<byte> Span => new(_memory, Bytes);

    public void Dispose()
    {
        DriverFailures.Release(_pageLock);
        NativeMemory.AlignedFree(_memory);
        _memory = null;
    }
}
