using System.Collections.Concurrent;
using Polyserial.Kernels;
using Polyserial.Kernels.Gpu;
using Polyserial.Ptx;

namespace Polyserial.Bench.Gpu;

/// <summary>What one launch would cost a GPU, as <see cref="PtxLaunch"/> counts it.</summary>
internal readonly record struct LaunchCost(
    string Kernel,
    long Fp64Slots,
    long OtherSlots,
    long Bytes,
    long LongestWarp
);

/// <summary>All that a job asked of a device.</summary>
internal sealed class DeviceWork
{
    private long _calls,
        _waits,
        _busBytes;

    public ConcurrentBag<LaunchCost> Launches { get; } = [];

    /// <summary>Launches and copies, each of which is a call of the driver.</summary>
    public long Calls => _calls + Launches.Count;

    public long Waits => _waits;

    public long BusBytes => _busBytes;

    public void AddCopy(long bytes, bool waits)
    {
        Interlocked.Increment(ref _calls);
        Interlocked.Add(ref _busBytes, bytes);
        Interlocked.Add(ref _waits, waits ? 1 : 0);
    }
}

/// <summary>
/// A device that first executes PTX, counting its work and taping its answers, and then only plays the answers back.
/// What remains of a job then is the host's work.
/// </summary>
internal sealed class TapedDevice : IDeviceCatalog, IGpu
{
    private readonly ConcurrentDictionary<(int, int), byte[]> _tape = [];

    public bool PlaysBack { get; set; }

    public DeviceWork Work { get; set; } = new();

    public IReadOnlyList<DeviceInfo> Devices => [new("model", "a model", MemoryBytes, null)];

    public string BackendName => "gpu";

    public long MemoryBytes => 24L << 30;

    public IGpu Open(DeviceInfo device) => this;

    public IDeviceQueue CreateQueue() => new Queue(this);

    public void Dispose() { }

    private sealed class Queue(TapedDevice device) : IDeviceQueue
    {
        private readonly byte[][] _staged = [.. Enumerable.Repeat<byte[]>([], DeviceMemory.Buffers)];
        private readonly PtxQueue? _live = device.PlaysBack
            ? null
            : new(
                (kernel, launch) =>
                    device.Work.Launches.Add(
                        new($"{kernel}", launch.Fp64Slots, launch.OtherSlots, launch.MemoryBytes, launch.LongestWarp)
                    )
            );

        private HashCode _question;

        private DeviceWork? Work => _live is null ? null : device.Work;

        public void Reserve(DeviceBuffer buffer, int length) => _live?.Reserve(buffer, length);

        public Span<byte> Stage(DeviceBuffer buffer, int length) =>
            Buffers.Reserve(ref _staged[(int)buffer], length * DeviceMemory.ItemBytes(buffer));

        public void Send(DeviceBuffer buffer, int length)
        {
            // The two ends of what goes up tell a job's rounds apart. The source may have gone up in an earlier round.
            Span<byte> bytes = Stage(buffer, length);
            if (buffer != DeviceBuffer.Source)
            {
                _question.AddBytes(bytes[..Math.Min(bytes.Length, 256)]);
                _question.AddBytes(bytes[Math.Max(bytes.Length - 256, 0)..]);
            }

            if (_live is not null)
            {
                bytes.CopyTo(_live.Stage(buffer, length));
                _live.Send(buffer, length);
                device.Work.AddCopy(bytes.Length, waits: false);
            }
        }

        public void Clear(DeviceBuffer buffer, int length)
        {
            _live?.Clear(buffer, length);
            Work?.Launches.Add(new("Clear", 0, length, (long)length * DeviceMemory.ItemBytes(buffer), 0));
        }

        public void Launch(DeviceKernel kernel, int threads) => _live?.Launch(kernel, threads);

        public ReadOnlySpan<byte> Download(DeviceBuffer buffer, int length)
        {
            (int, int) key = (_question.ToHashCode(), length);
            _question = default;
            Work?.AddCopy((long)length * sizeof(double), waits: true);
            return _live is null ? device._tape[key] : device._tape[key] = _live.Download(buffer, length).ToArray();
        }

        public void Dispose() => _live?.Dispose();
    }
}
