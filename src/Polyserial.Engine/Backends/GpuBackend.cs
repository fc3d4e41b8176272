using Polyserial.Engine.Batching;
using Polyserial.Kernels.Gpu;

namespace Polyserial.Engine.Backends;

/// <summary>
/// One or more open devices. Each worker has its own stream and batch. There are two workers for each of the host's
/// threads, so that a core works on one batch while another is on the device.
/// </summary>
/// <param name="devices">The devices, which this disposes.</param>
/// <param name="threads">The host threads to use.</param>
/// <param name="onFailover">If set, a failed device is replaced by the simd back end, and this is told once.</param>
internal sealed class GpuBackend(IReadOnlyList<IGpu> devices, int threads, Action<string>? onFailover) : IBackend
{
    // A round costs about the same for any number of fits below the least. More than the most only take memory.
    private const int LeastFitsPerBatch = 1024;
    private const int MostFitsPerBatch = 8192;
    private const int MostRowsPerBatch = 4 << 20;
    private const int MostThreadsPerLaunch = 1 << 20;

    // A row's x and weight as a point, and its raw x or its count.
    private const int BytesPerRow = 3 * sizeof(double);
    private const int BytesPerThread = DeviceKernels.PartialRows * sizeof(double);

    private readonly bool[] _failed = new bool[devices.Count];

    // Each worker locks pages of the host for its batch's rows, and a cluster's job may have little of that memory.
    private readonly double _hostBytes = MemoryBudget.HeapBytes(new());

    public string Name => devices[0].BackendName;

    public bool EvaluatesChunksWhole => true;

    public int Workers => 2 * Math.Max(threads, devices.Count);

    /// <summary>A worker holds one of these while it computes on the host.</summary>
    public SemaphoreSlim Cores { get; } = new(threads);

    public ChunkLimits Limits => LimitsFor(double.PositiveInfinity);

    public int MostThreads => (int)Math.Clamp(BufferBytes / BytesPerThread, 1, MostThreadsPerLaunch);

    /// <summary>
    /// Each worker's points and partial sums get this much, which leaves half of the device to others.
    /// </summary>
    private long BufferBytes => devices.Min(device => device.MemoryBytes) * devices.Count / (4 * Workers);

    /// <summary>Batches of a size that gives each worker an equal number of them, for a job of so many fits.</summary>
    public ChunkLimits LimitsFor(double fits)
    {
        double share = Math.Min(fits / Workers, int.MaxValue);
        double even = Math.Ceiling(share / Math.Max(Math.Ceiling(share / MostFitsPerBatch), 1));
        double bytes = Math.Min(BufferBytes, _hostBytes / (2 * Workers));
        long rows = (long)Math.Min(bytes / BytesPerRow, MostRowsPerBatch);
        return new((long)Math.Max(even, LeastFitsPerBatch), rows, long.MaxValue);
    }

    public DeviceLink Link(int worker) => new(this, worker % devices.Count);

    public IEvaluator CreateEvaluator(int worker) => Link(worker).CreateEvaluator();

    public string NameOf(int device) => devices[device].BackendName;

    public IDeviceQueue CreateQueue(int device) => devices[device].CreateQueue();

    public bool HasFailed(int device) => Volatile.Read(ref _failed[device]);

    public void Fail(int device, DeviceException failure)
    {
        if (onFailover is null)
        {
            throw new BackendException($"{failure.Message} Run again with the simd or auto back end.", failure);
        }

        if (!Interlocked.Exchange(ref _failed[device], true))
        {
            onFailover($"{failure.Message} Going on with simd; no work is lost.");
        }
    }

    public void Dispose()
    {
        foreach (IGpu device in devices)
        {
            device.Dispose();
        }
    }
}
