using System.Runtime.InteropServices;
using ILGPU;
using ILGPU.Runtime;

namespace Polyserial.Kernels.Gpu;

/// <summary>A stream and its buffers on an ILGPU accelerator.</summary>
internal sealed class IlgpuQueue(IlgpuDevice device) : IDeviceQueue
{
    private const int Downloads = DeviceMemory.Buffers;

    private readonly MemoryBuffer?[] _buffers = new MemoryBuffer?[DeviceMemory.Buffers];
    private readonly Staging?[] _staging = new Staging?[Downloads + 1];
    private AcceleratorStream? _stream;
    private DeviceMemory? _memory;

    private AcceleratorStream Stream => _stream ??= device.Accelerator.CreateStream();

    public void Reserve(DeviceBuffer buffer, int length)
    {
        if (!(_buffers[(int)buffer]?.Length >= length))
        {
            Try("allocate memory", () => Allocate(buffer, length));
        }
    }

    public Span<byte> Stage(DeviceBuffer buffer, int length) =>
        StagingFor((int)buffer, length * DeviceMemory.ItemBytes(buffer));

    public void Send(DeviceBuffer buffer, int length)
    {
        Reserve(buffer, length);
        Staging staging = _staging[(int)buffer]!;
        staging.IsInUse = true;
        Try("take the data", () =>
        {
            if (DeviceMemory.ItemBytes(buffer) == sizeof(int))
            {
                View<int>(buffer).SubView(0, length).CopyFromCPUUnsafeAsync(Stream, ref First<int>(staging), length);
            }
            else
            {
                View<double>(buffer)
                    .SubView(0, length)
                    .CopyFromCPUUnsafeAsync(Stream, ref First<double>(staging), length);
            }
        });
    }

    public void Clear(DeviceBuffer buffer, int length)
    {
        Reserve(buffer, length);
        long bytes = (long)length * DeviceMemory.ItemBytes(buffer);
        Try("clear memory", () => _buffers[(int)buffer]!.MemSet(Stream, 0, 0, bytes));
    }

    public void Launch(DeviceKernel kernel, int threads) =>
        Try("run a kernel", () => device.Launch(Stream, kernel, threads, _memory ??= new(View<double>, View<int>)));

    public ReadOnlySpan<double> Download(DeviceBuffer buffer, int length)
    {
        Span<double> values = MemoryMarshal.Cast<byte, double>(StagingFor(Downloads, length * sizeof(double)));
        Try("return its results", () =>
        {
            ref double first = ref First<double>(_staging[Downloads]!);
            View<double>(buffer).SubView(0, length).CopyToCPUUnsafeAsync(Stream, ref first, length);
            Wait();
        });
        return values;
    }

    public void Dispose()
    {
        // A copy must not outlive its memory.
        DriverFailures.Ignore(() => _stream?.Synchronize());
        foreach (IDisposable? resource in (IDisposable?[])[.. _staging, .. _buffers, _stream])
        {
            DriverFailures.Release(resource);
        }

        Array.Clear(_staging);
        Array.Clear(_buffers);
        _stream = null;
        _memory = null;
    }

    private static ref T First<T>(Staging staging)
        where T : unmanaged => ref MemoryMarshal.AsRef<T>(staging.Span);

    private Span<byte> StagingFor(int index, int bytes)
    {
        if (_staging[index] is not { IsInUse: false } held || held.Bytes < bytes)
        {
            Try("prepare a copy", () =>
            {
                Wait();
                if (!(_staging[index]?.Bytes >= bytes))
                {
                    _staging[index]?.Dispose();
                    _staging[index] = null;
                    _staging[index] = new(device.Accelerator, bytes);
                }
            });
        }

        return _staging[index]!.Span[..bytes];
    }

    private void Wait()
    {
        Stream.Synchronize();
        Array.ForEach(_staging, staging => staging?.IsInUse = false);
    }

    private void Allocate(DeviceBuffer buffer, int length)
    {
        ref MemoryBuffer? held = ref _buffers[(int)buffer];
        if (held is not null)
        {
            Wait();
            held.Dispose();
        }

        held = null;
        _memory = null;
        long room = Math.Min(length + (length / 8L) + 1, int.MaxValue);
        held =
            DeviceMemory.ItemBytes(buffer) == sizeof(int)
                ? device.Accelerator.Allocate1D<int>(room)
                : device.Accelerator.Allocate1D<double>(room);
    }

    /// <summary>Every kernel takes every buffer, so one that was never used gets a single item.</summary>
    public ArrayView<T> View<T>(DeviceBuffer buffer)
        where T : unmanaged
    {
        Reserve(buffer, 0);
        return ((MemoryBuffer1D<T, Stride1D.Dense>)_buffers[(int)buffer]!).View.BaseView;
    }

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
