namespace Polyserial.Kernels.Gpu;

/// <summary>The methods of <see cref="DeviceKernels"/>.</summary>
internal enum DeviceKernel
{
    SumPoints,
    SumGrid,
    Fold,
    Gather,
}

/// <summary>
/// One ordered stream of work on a device, with its own buffers. Failures are <see cref="DeviceException"/>s.
/// </summary>
internal interface IDeviceQueue : IDisposable
{
    /// <summary>Replaces a buffer's content.</summary>
    void Upload(DeviceBuffer buffer, ReadOnlySpan<double> values);

    void Upload(DeviceBuffer buffer, ReadOnlySpan<int> values);

    /// <summary>Makes room for so many doubles.</summary>
    void Reserve(DeviceBuffer buffer, int length);

    void Launch(DeviceKernel kernel, int threads);

    /// <summary>Waits for the launches, and reads the start of <see cref="DeviceBuffer.Sums"/>.</summary>
    void Download(Span<double> sums);
}

/// <summary>A device could not be opened, ran out of memory, or failed.</summary>
internal sealed class DeviceException(string message, Exception? cause = null) : Exception(message, cause);
