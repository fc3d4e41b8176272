using static Polyserial.Kernels.Gpu.CudaDriver;

namespace Polyserial.Kernels.Gpu;

/// <summary>A stream and its buffers on a CUDA card.</summary>
internal sealed unsafe class CudaStream : DeviceStream
{
    // It does not wait for the default stream, which other libraries in the process use.
    private const uint NonBlocking = 1;

    // A thread that waits for such an event sleeps. In cuStreamSynchronize it would spin, on a core that is needed.
    private const uint BlockingSync = 1;

    private readonly CudaCard _card;
    private readonly nint _stream;
    private readonly nint _started;
    private readonly nint _finished;

    // The bytes of DeviceMemory, as a kernel takes it.
    private readonly View[] _views = new View[DeviceMemory.Buffers];

    public CudaStream(CudaCard card)
    {
        _card = card;
        using CudaCard.Current current = card.Enter();
        int error = cuStreamCreate(out _stream, NonBlocking);
        error = error != 0 ? error : cuEventCreate(out _started, BlockingSync);
        error = error != 0 ? error : cuEventCreate(out _finished, BlockingSync);
        if (error != 0)
        {
            Close();
            card.Check(error, "make a stream");
        }
    }

    public override void Launch(DeviceKernel kernel, int threads)
    {
        const int Size = KernelCompiler.GroupSize;
        int groups = Math.Max((int)((threads + (Size - 1L)) / Size), 1);
        using CudaCard.Current current = _card.Enter();
        fixed (View* views = _views)
        {
            void** arguments = stackalloc void*[] { &threads, views };
            _card.Check(
                cuLaunchKernel(_card.FunctionOf(kernel), groups, 1, 1, Size, 1, 1, 0, _stream, arguments, null),
                "run a kernel"
            );
        }
    }

    /// <summary>By the card's own clock, which leaves out the waking of this thread.</summary>
    public override double SecondsOf(Action work)
    {
        using CudaCard.Current current = _card.Enter();
        _card.Check(cuEventRecord(_started, _stream), "be timed");
        work();
        Wait();
        _card.Check(cuEventElapsedTime(out float milliseconds, _started, _finished), "be timed");
        return milliseconds / 1000.0;
    }

    protected override void Allocate(DeviceBuffer buffer, int length)
    {
        using CudaCard.Current current = _card.Enter();
        Free(ref _views[(int)buffer]);
        _card.Check(cuMemAlloc_v2(out long address, Bytes(buffer, length)), "allocate memory");
        _views[(int)buffer] = new(address, length);
    }

    protected override nint AllocatePageLocked(int bytes)
    {
        using CudaCard.Current current = _card.Enter();
        return cuMemHostAlloc(out nint memory, bytes, 0) == 0 ? memory : 0;
    }

    protected override void FreePageLocked(nint memory)
    {
        using CudaCard.Current current = _card.Enter();
        _ = cuMemFreeHost(memory);
    }

    protected override void CopyToDevice(DeviceBuffer buffer, nint from, int length)
    {
        using CudaCard.Current current = _card.Enter();
        _card.Check(cuMemcpyHtoDAsync_v2(Address(buffer), from, Bytes(buffer, length), _stream), "take the data");
    }

    protected override void CopyToHost(DeviceBuffer buffer, nint to, int length)
    {
        using CudaCard.Current current = _card.Enter();
        _card.Check(cuMemcpyDtoHAsync_v2(to, Address(buffer), Bytes(buffer, length), _stream), "return its results");
    }

    protected override void SetToZero(DeviceBuffer buffer, int length)
    {
        using CudaCard.Current current = _card.Enter();
        _card.Check(cuMemsetD8Async(Address(buffer), 0, Bytes(buffer, length), _stream), "clear memory");
    }

    protected override void Synchronize()
    {
        using CudaCard.Current current = _card.Enter();
        int error = cuEventRecord(_finished, _stream);
        _card.Check(error != 0 ? error : cuEventSynchronize(_finished), "finish its work");
    }

    protected override void Close()
    {
        using CudaCard.Current current = _card.Enter();
        foreach (ref View view in _views.AsSpan())
        {
            Free(ref view);
        }

        _ = _started == 0 ? 0 : cuEventDestroy_v2(_started);
        _ = _finished == 0 ? 0 : cuEventDestroy_v2(_finished);
        _ = _stream == 0 ? 0 : cuStreamDestroy_v2(_stream);
    }

    private static void Free(ref View view)
    {
        _ = view.Address == 0 ? 0 : cuMemFree_v2(view.Address);
        view = default;
    }

    private long Address(DeviceBuffer buffer) => _views[(int)buffer].Address;

    private readonly record struct View(long Address, long Length);
}
