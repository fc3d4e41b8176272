using ILGPU;
using ILGPU.Algorithms;
using ILGPU.Algorithms.ScanReduceOperations;
using ILGPU.Runtime;
using ILGPU.Runtime.Cuda;

namespace Polyserial.Kernels.Gpu;

/// <summary>An ILGPU accelerator with the kernels loaded.</summary>
internal sealed class IlgpuDevice : IGpu
{
    // Small groups spread the last few fits of a batch over many multiprocessors.
    private const int GroupSize = 64;

    private readonly Lock _launching = new();
    private readonly Lock _scanning = new();
    private readonly Action<AcceleratorStream, Index1D, DeviceMemory>[] _kernels;
    private readonly Scan<int, Stride1D.Dense, Stride1D.Dense> _scan;
    private readonly DeviceInfo _info;

    public IlgpuDevice(Context context, Device device, DeviceInfo info)
    {
        _info = info;
        using var log = new CompilerLog();
        try
        {
            // By default a thread that waits for CUDA spins, on a core that another batch needs.
            Accelerator = device is CudaDevice cuda
                ? cuda.CreateCudaAccelerator(context, CudaAcceleratorFlags.ScheduleBlockingSync)
                : device.CreateAccelerator(context);
            _kernels = Array.ConvertAll(Enum.GetValues<DeviceKernel>(), Load);
            _scan = IsEmulator
                ? (_, input, output, _) => Emulation.Scan(input, output)
                : Accelerator.CreateScan<int, Stride1D.Dense, Stride1D.Dense, AddInt32>(ScanKind.Exclusive);
        }
        catch (Exception failure)
        {
            // Drivers and their compilers fail with exceptions of every type.
            DriverFailures.Release(Accelerator);
            string said = log.Text.Length > 0 ? $" The compiler's log:\n{log.Text}\n" : "";
            throw new DeviceException($"{Name} could not be opened: {DriverFailures.Describe(failure)}{said}", failure);
        }
    }

    public Accelerator Accelerator { get; }

    public string Name => _info.Name;

    public string BackendName => IsEmulator ? "gpu-emulator" : "gpu";

    public long MemoryBytes => _info.MemoryBytes;

    /// <summary>On OpenCL the scan goes wrong once it takes more groups than a group has threads.</summary>
    public long LongestScan =>
        Accelerator.AcceleratorType == AcceleratorType.OpenCL
            ? (long)Accelerator.MaxNumThreadsPerGroup * Accelerator.MaxNumThreadsPerGroup
            : int.MaxValue;

    private bool IsEmulator => Name == DeviceInfo.EmulatorName;

    public IDeviceQueue CreateQueue() => new IlgpuQueue(this);

    public void Launch(AcceleratorStream stream, DeviceKernel kernel, int threads, in DeviceMemory memory) =>
        _kernels[(int)kernel](stream, threads, memory);

    public void Scan(AcceleratorStream stream, ArrayView<int> input, ArrayView<int> output, ArrayView<int> scratch)
    {
        // The scan has kernels of its own, and on OpenCL it waits for the stream, which must not hold up all launches.
        lock (_scanning)
        {
            _scan(stream, input, output, scratch);
        }
    }

    public void Dispose() => DriverFailures.Release(Accelerator);

    private Action<AcceleratorStream, Index1D, DeviceMemory> Load(DeviceKernel name)
    {
        var kernel = typeof(DeviceKernels).GetMethod(name.ToString())!.CreateDelegate<Action<Index1D, DeviceMemory>>();
        if (IsEmulator)
        {
            return Emulation.Of(kernel);
        }

        var launch = Accelerator.LoadImplicitlyGroupedKernel(
            kernel,
            Math.Min(GroupSize, Accelerator.MaxNumThreadsPerGroup)
        );
        return (stream, threads, memory) =>
        {
            // Streams share a kernel, and OpenCL keeps a kernel's arguments in it until it is enqueued.
            lock (_launching)
            {
                launch(stream, threads, memory);
            }
        };
    }
}

/// <summary>
/// Kernels and the scan as loops over the buffers of ILGPU's CPU accelerator. Its own launches make system threads
/// meet at a barrier after every group, which takes a hundred times as long on a busy machine.
/// </summary>
internal static class Emulation
{
    public static Action<AcceleratorStream, Index1D, DeviceMemory> Of(Action<Index1D, DeviceMemory> kernel) =>
        (_, threads, memory) =>
        {
            for (int thread = 0; thread < threads; thread++)
            {
                kernel(thread, memory);
            }
        };

    public static void Scan(ArrayView<int> input, ArrayView<int> output)
    {
        for (int i = 0, sum = 0; i < input.Length; sum += input[i++])
        {
            output[i] = sum;
        }
    }
}
