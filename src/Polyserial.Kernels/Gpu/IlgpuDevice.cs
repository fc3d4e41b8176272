global using KernelLauncher = System.Action<
    ILGPU.Runtime.AcceleratorStream,
    ILGPU.Index1D,
    ILGPU.ArrayView<double>,
    ILGPU.ArrayView<int>,
    ILGPU.ArrayView<int>,
    ILGPU.ArrayView<double>,
    ILGPU.ArrayView<double>,
    ILGPU.ArrayView<double>
>;
using ILGPU;
using ILGPU.Runtime;
using Doubles = ILGPU.ArrayView<double>;
using Integers = ILGPU.ArrayView<int>;

namespace Polyserial.Kernels.Gpu;

/// <summary>An ILGPU accelerator with the kernels loaded.</summary>
internal sealed class IlgpuDevice : IGpu
{
    private readonly Accelerator _accelerator;
    private readonly KernelLauncher[] _kernels;
    private readonly DeviceInfo _info;

    public IlgpuDevice(Context context, Device device, DeviceInfo info)
    {
        _info = info;
        try
        {
            _accelerator = device.CreateAccelerator(context);
            _kernels =
            [
                Load(DeviceKernels.SumPoints),
                Load(DeviceKernels.SumGrid),
                Load(DeviceKernels.Fold),
                Load(DeviceKernels.Gather),
            ];
        }
        catch (Exception failure)
        {
            // Drivers and their compilers fail with exceptions of every type.
            DeviceResources.Release(_accelerator);
            throw new DeviceException(
                $"{info.Name} could not be opened: {failure.GetBaseException().Message}",
                failure
            );
        }
    }

    public string BackendName => _info.Name == DeviceInfo.EmulatorName ? "gpu-emulator" : "gpu";

    public long MemoryBytes => _info.MemoryBytes;

    public IDeviceQueue CreateQueue()
    {
        try
        {
            return new IlgpuQueue(_accelerator, _kernels, _info.Name);
        }
        catch (AcceleratorException failure)
        {
            throw new DeviceException($"{_info.Name} could not start a stream: {failure.Message}", failure);
        }
    }

    public void Dispose() => DeviceResources.Release(_accelerator);

    private KernelLauncher Load(Action<Index1D, Doubles, Integers, Integers, Doubles, Doubles, Doubles> kernel) =>
        _accelerator.LoadAutoGroupedKernel(kernel);
}
