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
    public const string EmulatorName = "emulator";

    public bool IsUsableGpu => Obstacle is null && Name != EmulatorName;
}

/// <summary>The machine's devices.</summary>
internal interface IDeviceCatalog
{
    /// <summary>CUDA devices first, then OpenCL, then the emulator.</summary>
    IReadOnlyList<DeviceInfo> Devices { get; }

    /// <exception cref="DeviceException">The device cannot be opened, or the kernels do not compile for it.</exception>
    IGpu Open(DeviceInfo device);
}
