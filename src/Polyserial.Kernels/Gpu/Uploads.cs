using System.Runtime.InteropServices;

namespace Polyserial.Kernels.Gpu;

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

    /// <summary>A buffer's length, which kernels count in integers and a span of its bytes must hold.</summary>
    public static int Length(long items) =>
        items <= int.MaxValue / sizeof(double)
            ? (int)items
            : throw new DeviceException("The data has more rows than a device buffer can hold.");
}
