namespace Polyserial.Kernels.Gpu;

/// <summary>An open device with its kernels compiled.</summary>
internal interface IGpu : IDisposable
{
    /// <summary>What results record as their back end.</summary>
    string BackendName { get; }

    long MemoryBytes { get; }

    IDeviceQueue CreateQueue();
}

/// <summary>A device that was found, or a kind of device that was looked for in vain.</summary>
/// <param name="Name">What users call it.</param>
/// <param name="Description">The maker's name for it.</param>
/// <param name="MemoryBytes">Its memory; 0 where there is no device.</param>
/// <param name="Obstacle">Why it cannot be used, or null.</param>
internal sealed record DeviceInfo(string Name, string Description, long MemoryBytes, string? Obstacle)
{
    public const string Cuda = "cuda";
    public const string OpenCl = "opencl";
    public const string EmulatorName = "emulator";

    public string Kind => KindOf(Name);

    public bool IsUsableGpu => Obstacle is null && Name != EmulatorName;

    /// <summary>Whether the obstacle is a driver's fault, which the card's owner would want to hear of.</summary>
    public bool IsBroken { get; init; }

    public string? DriverVersion { get; init; }

    public static DeviceInfo Absent(string kind, string why) => new(kind, "none", 0, why);

    public static string KindOf(string name) => name.Split(':')[0];
}

/// <summary>The machine's devices.</summary>
internal interface IDeviceCatalog
{
    /// <summary>CUDA's devices, then OpenCL's unless one of those can be used, then the emulator.</summary>
    IReadOnlyList<DeviceInfo> Devices { get; }

    /// <summary>The devices of one <see cref="DeviceInfo.Kind"/>. No other kind's driver is loaded for it.</summary>
    IReadOnlyList<DeviceInfo> OfKind(string kind) => [.. Devices.Where(device => device.Kind == kind)];

    /// <exception cref="DeviceException">The device cannot be opened, or the kernels do not compile for it.</exception>
    IGpu Open(DeviceInfo device);
}
