using Polyserial.Engine.Batching;
using Polyserial.Kernels;
using Polyserial.Kernels.Gpu;
using Polyserial.Kernels.Simd;

namespace Polyserial.Engine.Backends;

/// <summary>
/// One or more open devices. Each worker has its own stream and batch, and each device at least two workers, so one
/// batch is on the device while the host steps another.
/// </summary>
/// <param name="devices">The devices, which this disposes.</param>
/// <param name="threads">The host threads to use.</param>
/// <param name="onFailover">If set, a failed device is replaced by the simd back end, and this is told once.</param>
internal sealed class GpuBackend(IReadOnlyList<IGpu> devices, int threads, Action<string>? onFailover) : IBackend
{
    // Enough threads to fill a large device several times over; more would only take host memory.
    private const int FitsPerLaunch = 4096;
    private const int MostRowsPerLaunch = 4 << 20;
    private const int MostThreadsPerLaunch = 1 << 20;
    private const int BytesPerRow = 2 * sizeof(double);
    private const int BytesPerThread = DeviceKernels.PartialRows * sizeof(double);

    private readonly bool[] _failed = new bool[devices.Count];

    public string Name => devices[0].BackendName;

    public bool EvaluatesChunksWhole => true;

    public int Workers => Math.Max(threads, 2 * devices.Count);

    public ChunkLimits Limits =>
        new(FitsPerLaunch, Math.Min(BufferBytes / BytesPerRow, MostRowsPerLaunch), long.MaxValue);

    /// <summary>
    /// Each worker's points and partial sums get this much, which leaves half of the device to others.
    /// </summary>
    private long BufferBytes => devices.Min(device => device.MemoryBytes) * devices.Count / (4 * Workers);

    public IEvaluator CreateEvaluator(int worker) => new Guarded(this, worker % devices.Count);

    public void Dispose()
    {
        foreach (IGpu device in devices)
        {
            device.Dispose();
        }
    }

    private GpuEvaluator Open(int device) =>
        new(
            devices[device].CreateQueue(),
            devices[device].BackendName,
            (int)Math.Min(BufferBytes / BytesPerThread, MostThreadsPerLaunch)
        );

    private void Fail(int device, DeviceException failure)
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

    /// <summary>
    /// The optimisers' state is on the host, so after a failure the same requests can go to the processor.
    /// </summary>
    private sealed class Guarded(GpuBackend backend, int device) : IEvaluator
    {
        private GpuEvaluator? _gpu;
        private IEvaluator? _simd;

        public void Evaluate(ReadOnlySpan<Evaluation> requests)
        {
            if (!Volatile.Read(ref backend._failed[device]))
            {
                try
                {
                    (_gpu ??= backend.Open(device)).Evaluate(requests);
                    return;
                }
                catch (DeviceException failure)
                {
                    backend.Fail(device, failure);
                }
            }

            (_simd ??= SimdEvaluator.Create()).Evaluate(requests);
        }

        public void Dispose()
        {
            _gpu?.Dispose();
            _simd?.Dispose();
        }
    }
}
