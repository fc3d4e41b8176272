using System.Runtime.InteropServices;
using Polyserial.Kernels.Gpu;

namespace Polyserial.Ptx;

/// <summary>A queue that runs the kernels' PTX without ILGPU's runtime.</summary>
/// <param name="onLaunch">Is shown each finished launch, with its counts.</param>
internal sealed class PtxQueue(Action<DeviceKernel, PtxLaunch>? onLaunch = null) : IDeviceQueue
{
    private const int GroupSize = 64;

    private static readonly Lazy<PtxProgram>[] Programs = Array.ConvertAll(
        Enum.GetValues<DeviceKernel>(),
        kernel => new Lazy<PtxProgram>(() => new(OfflineCompiler.Ptx(kernel)))
    );

    private readonly PtxMemory _memory = new();
    private readonly View[] _views = new View[DeviceMemory.Buffers];
    private readonly byte[][] _staged = new byte[DeviceMemory.Buffers][];

    public void Reserve(DeviceBuffer buffer, int length)
    {
        ref View view = ref _views[(int)buffer];
        if (view.Length < length)
        {
            if (view.Length > 0)
            {
                _memory.Free(view.Address);
            }

            view = new(_memory.Allocate(length * DeviceMemory.ItemBytes(buffer)), length);
        }
    }

    public Span<byte> Stage(DeviceBuffer buffer, int length) =>
        _staged[(int)buffer] = new byte[length * DeviceMemory.ItemBytes(buffer)];

    public void Send(DeviceBuffer buffer, int length)
    {
        Reserve(buffer, length);
        Span<byte> target = Bytes(buffer, length);
        _staged[(int)buffer].AsSpan(0, target.Length).CopyTo(target);
    }

    public void Clear(DeviceBuffer buffer, int length)
    {
        Reserve(buffer, length);
        Bytes(buffer, length).Clear();
    }

    public void Launch(DeviceKernel kernel, int threads)
    {
        byte[] arguments = [.. BitConverter.GetBytes((long)threads), .. MemoryMarshal.AsBytes(_views.AsSpan())];
        int groups = (threads + GroupSize - 1) / GroupSize;
        var launch = new PtxLaunch(Programs[(int)kernel].Value, _memory, arguments, groups, GroupSize);
        onLaunch?.Invoke(kernel, launch);
    }

    public ReadOnlySpan<byte> Download(DeviceBuffer buffer, int length) => Bytes(buffer, length).ToArray();

    public void Dispose() => Array.Clear(_views);

    private Span<byte> Bytes(DeviceBuffer buffer, int length) =>
        _memory.At(_views[(int)buffer].Address, length * DeviceMemory.ItemBytes(buffer));

    private readonly record struct View(long Address, long Length);
}
