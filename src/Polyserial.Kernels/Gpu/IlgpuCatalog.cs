using System.Runtime.InteropServices;
using System.Runtime.Loader;
using ILGPU;
using ILGPU.Backends.OpenCL;
using ILGPU.Runtime;
using ILGPU.Runtime.CPU;
using ILGPU.Runtime.Cuda;
using ILGPU.Runtime.OpenCL;

namespace Polyserial.Kernels.Gpu;

/// <summary>The CUDA and OpenCL devices that ILGPU finds, and its CPU accelerator as an emulator.</summary>
internal sealed class IlgpuCatalog : IDeviceCatalog
{
    // Small on purpose, so that checks on the emulator go through the code that splits batches.
    private const long EmulatorMemory = 256L << 20;

    private readonly Context _context;
    private readonly Dictionary<string, Device> _byName = [];
    private readonly List<DeviceInfo> _devices = [];

    // ILGPU asks for libcuda.so and libOpenCL.so, but without their development packages drivers install only the
    // .so.1.
    static IlgpuCatalog() =>
        AssemblyLoadContext.GetLoadContext(typeof(Context).Assembly)!.ResolvingUnmanagedDll += (from, name) =>
            from == typeof(Context).Assembly && NativeLibrary.TryLoad($"lib{name}.so.1", out nint library)
                ? library
                : 0;

    public IlgpuCatalog(bool emulatorOnly = false)
    {
        _context = CreateContext(withGpus: !emulatorOnly);
        if (!emulatorOnly)
        {
            Add(
                "cuda",
                _context.Devices.OfType<CudaDevice>(),
                CudaObstacle,
                "No NVIDIA driver with a CUDA device was found."
            );
            Add(
                "opencl",
                _context.Devices.OfType<CLDevice>(),
                OpenClObstacle,
                "No OpenCL driver with a device was found."
            );
        }

        _byName[DeviceInfo.EmulatorName] = _context.Devices.OfType<CPUDevice>().First();
        _devices.Add(
            new(DeviceInfo.EmulatorName, "ILGPU's CPU accelerator: slow, for checking only", EmulatorMemory, null)
        );
    }

    public IReadOnlyList<DeviceInfo> Devices => _devices;

    public static Context CreateContext(bool withGpus)
    {
        // Full inlining, because OpenCL C cannot pass the formula's references.
        Context.Builder builder = Context
            .Create()
            .Optimize(OptimizationLevel.O1)
            .Inlining(InliningMode.Aggressive)
            .CPU(new CPUDevice(2, 1, 1));
        return (withGpus ? builder.Cuda(_ => true).OpenCL(_ => true) : builder).ToContext();
    }

    public IGpu Open(DeviceInfo device) => new IlgpuDevice(_context, _byName[device.Name], device);

    public void Dispose() => _context.Dispose();

    private static string? CudaObstacle(CudaDevice device) =>
        device.Architecture is null || device.InstructionSet is null
            ? "ILGPU does not support this card with this driver version."
            : null;

    private static string? OpenClObstacle(CLDevice device) =>
        !device.Capabilities.Float64 ? "It has no double precision (FP64)."
        : device.CVersion < CLBackend.MinimumVersion || !device.Capabilities.GenericAddressSpace
            ? "ILGPU needs OpenCL C 2.0 with the generic address space, which this driver lacks."
        : device.DeviceType == CLDeviceType.CL_DEVICE_TYPE_CPU
            ? "It is the processor, which the simd back end uses better."
        : null;

    private void Add<T>(string kind, IEnumerable<T> found, Func<T, string?> obstacle, string absence)
        where T : Device
    {
        int index = 0;
        foreach (T device in found)
        {
            string name = $"{kind}:{index++}";
            _byName[name] = device;
            _devices.Add(new(name, device.Name.Trim(), device.MemorySize, obstacle(device)));
        }

        if (index == 0)
        {
            _devices.Add(new(kind, "none", 0, absence));
        }
    }
}
