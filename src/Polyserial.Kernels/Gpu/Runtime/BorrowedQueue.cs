namespace Polyserial.Kernels.Gpu;

/// <summary>A queue on one of a device's pooled streams, which disposing gives back.</summary>
/// <param name="device">Whose stream it is.</param>
/// <param name="profile">If set, each step runs alone on the device, and is timed.</param>
internal sealed class BorrowedQueue(SharedDevice device, DeviceProfile? profile) : IDeviceQueue
{
    private DeviceStream? _stream;

    public DeviceStream Stream => _stream ??= device.Borrow();

    public void Reserve(DeviceBuffer buffer, int length)
    {
        if (Stream.HasRoom(buffer, length))
        {
            return;
        }

        try
        {
            Stream.Grow(buffer, length);
        }
        catch (DeviceException)
        {
            // The memory may only be lying idle in the pool.
            device.FreeIdleStreams();
            Stream.Grow(buffer, length);
        }
    }

    public Span<byte> Stage(DeviceBuffer buffer, int length) => Stream.Stage(buffer, length);

    public void Send(DeviceBuffer buffer, int length)
    {
        Reserve(buffer, length);
        Run("upload", () => Stream.Send(buffer, length));
    }

    public void Clear(DeviceBuffer buffer, int length)
    {
        Reserve(buffer, length);
        Run("clear", () => Stream.Clear(buffer, length));
    }

    public void Launch(DeviceKernel kernel, int threads) =>
        Run(kernel.ToString(), () => Stream.Launch(kernel, threads));

    public ReadOnlySpan<byte> Download(DeviceBuffer buffer, int length)
    {
        Run("download", () => Stream.Fetch(buffer, length));
        Stream.Wait();
        return Stream.Fetched(buffer, length);
    }

    public void Dispose()
    {
        if (Interlocked.Exchange(ref _stream, null) is { } stream)
        {
            device.GiveBack(stream);
        }
    }

    private void Run(string stage, Action step)
    {
        if (profile is null)
        {
            step();
        }
        else
        {
            profile.Time(stage, Stream, step);
        }
    }
}
