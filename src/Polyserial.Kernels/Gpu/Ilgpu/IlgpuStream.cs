using ILGPU;
using ILGPU.Runtime;

namespace Polyserial.Kernels.Gpu;

/// <summary>A stream and its buffers on an ILGPU accelerator.</summary>
internal sealed unsafe class IlgpuStream(IlgpuDevice device) : DeviceStream
{
    private readonly MemoryBuffer?[] _buffers = new MemoryBuffer?[DeviceMemory.Buffers];
    private AcceleratorStream? _stream;
    private DeviceMemory? _memory;

    private AcceleratorStream Stream => _stream ??= device.Accelerator.CreateStream();

    public override void Launch(DeviceKernel kernel, int threads) =>
        Try("run a kernel", () => device.Launch(Stream, kernel, threads, _memory ??= new(View<double>, View<int>)));

    /// <summary>Every kernel takes every buffer, so one that was never used gets a single item.</summary>
    public ArrayView<T> View<T>(DeviceBuffer buffer)
        where T : unmanaged
    {
        if (!HasRoom(buffer, 1))
        {
            Grow(buffer, 0);
        }

        return ((MemoryBuffer1D<T, Stride1D.Dense>)_buffers[(int)buffer]!).View.BaseView;
    }

    protected override void Allocate(DeviceBuffer buffer, int length) => Try("allocate memory", () =>
        {
            _buffers[(int)buffer]?.Dispose();
            (_buffers[(int)buffer], _memory) = (null, null);
            _buffers[(int)buffer] = HoldsIntegers(buffer)
                ? device.Accelerator.Allocate1D<int>(length)
                : device.Accelerator.Allocate1D<double>(length);
        });

    protected override void CopyToDevice(DeviceBuffer buffer, nint from, int length) => Try("take the data", () =>
        {
            if (HoldsIntegers(buffer))
            {
                View<int>(buffer).SubView(0, length).CopyFromCPUUnsafeAsync(Stream, ref *(int*)from, length);
            }
            else
            {
                View<double>(buffer).SubView(0, length).CopyFromCPUUnsafeAsync(Stream, ref *(double*)from, length);
            }
        });

    protected override void CopyToHost(DeviceBuffer buffer, nint to, int length) => Try("return its results", () =>
        {
            if (HoldsIntegers(buffer))
            {
                View<int>(buffer).SubView(0, length).CopyToCPUUnsafeAsync(Stream, ref *(int*)to, length);
            }
            else
            {
                View<double>(buffer).SubView(0, length).CopyToCPUUnsafeAsync(Stream, ref *(double*)to, length);
            }
        });

    protected override void SetToZero(DeviceBuffer buffer, int length) =>
        Try("clear memory", () => _buffers[(int)buffer]!.MemSet(Stream, 0, 0, Bytes(buffer, length)));

    protected override void Synchronize() => Try("finish its work", () => Stream.Synchronize());

    protected override void Close()
    {
        Array.ForEach(_buffers, DriverFailures.Release);
        DriverFailures.Release(_stream);
    }

    private static bool HoldsIntegers(DeviceBuffer buffer) => DeviceMemory.ItemBytes(buffer) == sizeof(int);

    private void Try(string task, Action action)
    {
        try
        {
            // Otherwise each call would end by binding the thread's last device again, which may be one that failed.
            device.Accelerator.Bind();
            action();
        }
        catch (Exception failure) when (failure is AcceleratorException or OutOfMemoryException)
        {
            throw new DeviceException($"{device.Name} could not {task}: {DriverFailures.Describe(failure)}", failure);
        }
    }
}
