using System.Runtime.InteropServices;

namespace Polyserial.Kernels.Gpu;

/// <summary>
/// One ordered stream of work on a device, with its own buffers, which may hold what an earlier queue left. Lengths
/// count a buffer's items. Only <see cref="Download"/> waits for the device. Failures are
/// <see cref="DeviceException"/>s.
/// </summary>
internal interface IDeviceQueue : IDisposable
{
    /// <summary>Makes room in a buffer. Its content is kept only if it had that much room already.</summary>
    void Reserve(DeviceBuffer buffer, int length);

    /// <summary>Memory of the host in which to write a buffer's start, for <see cref="Send"/>.</summary>
    Span<byte> Stage(DeviceBuffer buffer, int length);

    /// <summary>Makes room for what was staged, and copies it to the device.</summary>
    void Send(DeviceBuffer buffer, int length);

    /// <summary>Makes room, and fills it with 0.</summary>
    void Clear(DeviceBuffer buffer, int length);

    void Launch(DeviceKernel kernel, int threads);

    /// <summary>Waits for all work, and reads a buffer's start. The span is valid until the next download.</summary>
    ReadOnlySpan<byte> Download(DeviceBuffer buffer, int length);
}

/// <summary>A device could not be opened, ran out of memory, or failed.</summary>
internal sealed class DeviceException(string message, Exception? cause = null) : Exception(message, cause);

internal static class Uploads
{
    public static Span<T> Stage<T>(this IDeviceQueue queue, DeviceBuffer buffer, int length)
        where T : unmanaged => MemoryMarshal.Cast<byte, T>(queue.Stage(buffer, length));

    public static void Upload<T>(this IDeviceQueue queue, DeviceBuffer buffer, ReadOnlySpan<T> values)
        where T : unmanaged
    {
        values.CopyTo(queue.Stage<T>(buffer, values.Length));
        queue.Send(buffer, values.Length);
    }

    public static ReadOnlySpan<T> Download<T>(this IDeviceQueue queue, DeviceBuffer buffer, int length)
        where T : unmanaged => MemoryMarshal.Cast<byte, T>(queue.Download(buffer, length));

    /// <summary>A buffer's length, which kernels count in integers and a span of its bytes must hold.</summary>
    public static int Length(long items) =>
        items <= int.MaxValue / sizeof(double)
            ? (int)items
            : throw new DeviceException("The data has more rows than a device buffer can hold.");
}
