using Polyserial.Kernels.Gpu;

namespace Polyserial.Engine.Tests;

/// <summary>A queue on the emulator, for a test to watch or to break.</summary>
internal class WatchedQueue : IDeviceQueue
{
    private static readonly Lazy<IGpu> Emulator = new(OpenEmulator);

    private readonly IDeviceQueue _inner = Emulator.Value.CreateQueue();

    public static IGpu OpenEmulator() =>
        DeviceCatalog.Instance.Open(DeviceCatalog.Instance.OfKind(DeviceInfo.EmulatorName)[0]);

    public void Reserve(DeviceBuffer buffer, int length) => _inner.Reserve(buffer, length);

    public Span<byte> Stage(DeviceBuffer buffer, int length) => _inner.Stage(buffer, length);

    public virtual void Send(DeviceBuffer buffer, int length) => _inner.Send(buffer, length);

    public void Clear(DeviceBuffer buffer, int length) => _inner.Clear(buffer, length);

    public virtual void Launch(DeviceKernel kernel, int threads) => _inner.Launch(kernel, threads);

    public virtual ReadOnlySpan<byte> Download(DeviceBuffer buffer, int length) => _inner.Download(buffer, length);

    public void Dispose() => _inner.Dispose();
}
