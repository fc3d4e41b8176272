using ILGPU;
using ILGPU.Runtime;

namespace Polyserial.Kernels.Gpu;

/// <summary>A stream and its buffers on an ILGPU accelerator.</summary>
internal sealed class IlgpuQueue(Accelerator accelerator, IReadOnlyList<KernelLauncher> kernels, string device)
    : IDeviceQueue
{
    private readonly AcceleratorStream _stream = accelerator.CreateStream();
    private readonly MemoryBuffer?[] _buffers = new MemoryBuffer?[(int)DeviceBuffer.Sums + 1];

    public void Upload(DeviceBuffer buffer, ReadOnlySpan<double> values) => Upload<double>(buffer, values);

    public void Upload(DeviceBuffer buffer, ReadOnlySpan<int> values) => Upload<int>(buffer, values);

    public void Reserve(DeviceBuffer buffer, int length) => Grow<double>(buffer, length);

    public void Launch(DeviceKernel kernel, int threads)
    {
        try
        {
            // Streams share a kernel, and OpenCL keeps a kernel's arguments in it until it is enqueued.
            lock (kernels)
            {
                kernels[(int)kernel]
                    (
                        _stream,
                        threads,
                        View<double>(DeviceBuffer.Points),
                        View<int>(DeviceBuffer.Categories),
                        View<int>(DeviceBuffer.Plan),
                        View<double>(DeviceBuffer.Parameters),
                        View<double>(DeviceBuffer.Partials),
                        View<double>(DeviceBuffer.Sums)
                    );
            }
        }
        catch (AcceleratorException failure)
        {
            throw Failed("run a kernel", failure);
        }
    }

    public void Download(Span<double> sums)
    {
        try
        {
            View<double>(DeviceBuffer.Sums).SubView(0, sums.Length).CopyToCPU(_stream, sums);
        }
        catch (AcceleratorException failure)
        {
            throw Failed("return its results", failure);
        }
    }

    public void Dispose()
    {
        foreach (IDisposable? resource in (IDisposable?[])[.. _buffers, _stream])
        {
            DeviceResources.Release(resource);
        }
    }

    private void Upload<T>(DeviceBuffer buffer, ReadOnlySpan<T> values)
        where T : unmanaged
    {
        Grow<T>(buffer, values.Length);
        try
        {
            View<T>(buffer).SubView(0, values.Length).CopyFromCPU(_stream, values);
        }
        catch (AcceleratorException failure)
        {
            throw Failed("take the data", failure);
        }
    }

    private void Grow<T>(DeviceBuffer buffer, int length)
        where T : unmanaged
    {
        ref MemoryBuffer? held = ref _buffers[(int)buffer];
        if (held?.Length >= length)
        {
            return;
        }

        try
        {
            held?.Dispose();
            held = null;
            held = accelerator.Allocate1D<T>(length + ((long)length / 8));
        }
        catch (Exception failure) when (failure is AcceleratorException or OutOfMemoryException)
        {
            throw Failed("allocate memory", failure);
        }
    }

    private ArrayView<T> View<T>(DeviceBuffer buffer)
        where T : unmanaged => ((MemoryBuffer1D<T, Stride1D.Dense>)_buffers[(int)buffer]!).View.BaseView;

    private DeviceException Failed(string task, Exception cause) =>
        new($"{device} could not {task}: {cause.Message}", cause);
}
