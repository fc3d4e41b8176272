using System.Diagnostics.CodeAnalysis;

namespace Polyserial.Kernels.Gpu;

/// <summary>
/// The machine's devices. A driver is loaded only when its kind is asked for, since a broken one can end the process.
/// </summary>
internal sealed class DeviceCatalog : IDeviceCatalog
{
    private const string IlgpuSwitch = "Polyserial.Ilgpu.IsSupported";

    private readonly Lazy<SharedDevice[]> _cuda = new(CudaDevices.Find);
    private readonly Lazy<SharedDevice[]> _openCl = new(() =>
        HasIlgpu ? IlgpuDevices.FindOpenCl() : LeftOut(DeviceInfo.OpenCl)
    );

    private readonly Lazy<SharedDevice[]> _emulator = new(() =>
        HasIlgpu ? [IlgpuDevices.Emulator()] : LeftOut(DeviceInfo.EmulatorName)
    );

    private DeviceCatalog() { }

    public static DeviceCatalog Instance { get; } = new();

    /// <summary>A trimmed or NativeAOT build must turn this off, as ILGPU's runtime cannot run there.</summary>
    [FeatureSwitchDefinition(IlgpuSwitch)]
    public static bool HasIlgpu => !AppContext.TryGetSwitch(IlgpuSwitch, out bool isOn) || isOn;

    public IReadOnlyList<DeviceInfo> Devices =>
        [
            .. OfKind(DeviceInfo.Cuda),
            .. HasIlgpu && OfKind(DeviceInfo.Cuda).Any(card => card.IsUsableGpu)
                ? [DeviceInfo.Absent(DeviceInfo.OpenCl, "Beside a CUDA card it is loaded only by name, as opencl:0.")]
                : OfKind(DeviceInfo.OpenCl),
            .. OfKind(DeviceInfo.EmulatorName),
        ];

    public IReadOnlyList<DeviceInfo> OfKind(string kind) => Array.ConvertAll(Shared(kind), device => device.Info);

    public IGpu Open(DeviceInfo device) => Find(device).Open();

    public SharedDevice Find(DeviceInfo device) => Shared(device.Kind).First(own => own.Info.Name == device.Name);

    private static SharedDevice[] LeftOut(string kind) =>
        [new(DeviceInfo.Absent(kind, "Only the .NET tool (Polyserial.Cli) and the .NET library have it."))];

    private SharedDevice[] Shared(string kind) =>
        kind switch
        {
            DeviceInfo.Cuda => _cuda.Value,
            DeviceInfo.OpenCl => _openCl.Value,
            DeviceInfo.EmulatorName => _emulator.Value,
            _ => [],
        };
}
