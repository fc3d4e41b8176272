using System.Diagnostics.CodeAnalysis;
using System.Runtime.InteropServices;
using System.Runtime.Loader;
using ILGPU;
using ILGPU.Backends.OpenCL;
using ILGPU.Runtime;
using ILGPU.Runtime.CPU;
using ILGPU.Runtime.Cuda;
using ILGPU.Runtime.OpenCL;

namespace Polyserial.Kernels.Gpu;

/// <summary>The one way to ILGPU. A trimmed or NativeAOT build must close it, as ILGPU cannot run there.</summary>
internal static class GpuSupport
{
    public const string Absence =
        "The stand-alone tool, like any trimmed build, has no GPU code. The .NET tool (Polyserial.Cli) has it.";

    private const string Switch = "Polyserial.Gpu.IsSupported";

    [FeatureSwitchDefinition(Switch)]
    public static bool IsSupported => !AppContext.TryGetSwitch(Switch, out bool isOn) || isOn;

    public static IDeviceCatalog Catalog => IsSupported ? IlgpuCatalog.Instance : new EmptyCatalog();

    private sealed class EmptyCatalog : IDeviceCatalog
    {
        public IReadOnlyList<DeviceInfo> Devices => [new("gpu", "none", 0, Absence)];

        public IGpu Open(DeviceInfo device) => throw new DeviceException(Absence);
    }
}

/// <summary>
/// The CUDA and OpenCL devices that ILGPU finds, and its CPU accelerator as an emulator. A process has one catalog and
/// one ILGPU context, because on WSL2 a second search for CUDA devices throws.
/// </summary>
internal sealed class IlgpuCatalog : IDeviceCatalog
{
    // Small on purpose, so that checks on the emulator go through the code that splits batches.
    private const long EmulatorMemory = 256L << 20;

    private static readonly Lazy<IlgpuCatalog> OnlyOne = new(() => new());

    private readonly Dictionary<string, SharedDevice> _byName = [];
    private readonly List<DeviceInfo> _devices = [];

    private IlgpuCatalog()
    {
        // ILGPU asks for libcuda.so and libOpenCL.so, but drivers without their development packages have only .so.1.
        AssemblyLoadContext.GetLoadContext(typeof(Context).Assembly)!.ResolvingUnmanagedDll += (from, name) =>
            from == typeof(Context).Assembly && NativeLibrary.TryLoad($"lib{name}.so.1", out nint library)
                ? library
                : 0;

        // Full inlining, because OpenCL C cannot pass the formula's references. ILGPU.Algorithms is for its scan; the
        // kernels call none of the functions that it replaces by CORDIC.
        Context = Context
            .Create()
            .Optimize(OptimizationLevel.O1)
            .Inlining(InliningMode.Aggressive)
            .EnableAlgorithms()
            .CPU(new CPUDevice(2, 1, 1))
            .Cuda(_ => true)
            .OpenCL(_ => true)
            .ToContext();
        Add<CudaDevice>("cuda", CudaObstacle, "No NVIDIA driver with a CUDA device was found.");
        Add<CLDevice>("opencl", OpenClObstacle, "No OpenCL driver with a device was found.");
        Add(
            Context.Devices.OfType<CPUDevice>().First(),
            new(
                DeviceInfo.EmulatorName,
                "The GPU's code on the processor: slow, for checking only",
                EmulatorMemory,
                null
            )
        );
    }

    public static IlgpuCatalog Instance => OnlyOne.Value;

    public Context Context { get; }

    public IReadOnlyList<DeviceInfo> Devices => _devices;

    public IGpu Open(DeviceInfo device) => _byName[device.Name].Open();

    private static string? CudaObstacle(CudaDevice device) =>
        device.Architecture is null || device.InstructionSet is null
            ? "ILGPU does not support this card with this driver version."
            : null;

    // OpenCL 3.0 drivers report OpenCL C 1.2 as their CVersion, and still compile the later standard.
    private static string? OpenClObstacle(CLDevice device) =>
        !device.Capabilities.Float64 ? "It has no double precision (FP64)."
        : device.CLStdVersion < CLBackend.MinimumVersion || !device.Capabilities.GenericAddressSpace
            ? "ILGPU needs OpenCL C 2.0 with the generic address space, which this driver lacks."
        : device.DeviceType == CLDeviceType.CL_DEVICE_TYPE_CPU
            ? "It is the processor, which the simd back end uses better."
        : null;

    private void Add<T>(string kind, Func<T, string?> obstacle, string absence)
        where T : Device
    {
        foreach ((int index, T device) in Context.Devices.OfType<T>().Index())
        {
            Add(device, new($"{kind}:{index}", device.Name.Trim(), device.MemorySize, obstacle(device)));
        }

        if (!Context.Devices.OfType<T>().Any())
        {
            _devices.Add(new(kind, "none", 0, absence));
        }
    }

    private void Add(Device device, DeviceInfo info)
    {
        _byName[info.Name] = new(() => new IlgpuDevice(Context, device, info));
        _devices.Add(info);
    }
}
