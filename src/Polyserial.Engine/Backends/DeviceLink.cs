using Polyserial.Kernels.Gpu;
using Polyserial.Kernels.Simd;

namespace Polyserial.Engine.Backends;

/// <summary>One thread's stream on one of a back end's devices, which is opened when it is first needed.</summary>
internal sealed class DeviceLink(GpuBackend backend, int device) : IDisposable
{
    private IDeviceQueue? _queue;

    public string BackendName => backend.NameOf(device);

    /// <summary>Whether the device has been given up, so that the work must go to the processor.</summary>
    public bool HasFailed => backend.HasFailed(device);

    public IDeviceQueue Queue => _queue ??= backend.CreateQueue(device);

    public int MostThreads => backend.MostThreads;

    /// <inheritdoc cref="GpuBackend.Cores"/>
    public SemaphoreSlim Cores => backend.Cores;

    /// <summary>An evaluator on the same device, with a stream and buffers of its own.</summary>
    public IEvaluator CreateEvaluator() => new Guarded(new(backend, device));

    /// <summary>Gives the device up.</summary>
    /// <exception cref="BackendException">Nothing may take its place.</exception>
    public void Fail(DeviceException failure) => backend.Fail(device, failure);

    public void Dispose() => Interlocked.Exchange(ref _queue, null)?.Dispose();

    /// <summary>
    /// The optimisers' state is on the host, so after a failure the same requests can go to the processor.
    /// </summary>
    private sealed class Guarded(DeviceLink link) : IEvaluator
    {
        private GpuEvaluator? _gpu;
        private IEvaluator? _simd;

        public void Evaluate(ReadOnlySpan<Evaluation> requests)
        {
            if (!link.HasFailed)
            {
                try
                {
                    (_gpu ??= new(link.Queue, link.BackendName, link.MostThreads)).Evaluate(requests);
                    return;
                }
                catch (DeviceException failure)
                {
                    link.Fail(failure);
                }
            }

            (_simd ??= SimdEvaluator.Create()).Evaluate(requests);
        }

        public void Dispose()
        {
            link.Dispose();
            _simd?.Dispose();
        }
    }
}
