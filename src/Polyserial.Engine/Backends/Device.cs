using Polyserial.Kernels.Gpu;

namespace Polyserial.Engine;

/// <summary>A GPU that was found, or a kind of GPU that was looked for in vain.</summary>
public sealed class Device
{
    private readonly DeviceInfo _info;

    internal Device(DeviceInfo info) => _info = info;

    /// <summary>What <see cref="ExecutionOptions.Devices"/> calls it.</summary>
    public string Name => _info.Name;

    /// <summary>The maker's name for it.</summary>
    public string Description => _info.Description;

    /// <summary>Its memory; null where there is no device.</summary>
    public long? MemoryBytes => _info.MemoryBytes > 0 ? _info.MemoryBytes : null;

    /// <summary>The versions of CUDA or OpenCL that its driver and it have; null where there is no driver.</summary>
    public string? DriverVersion => _info.DriverVersion;

    /// <summary>Why it cannot be used; null where it can.</summary>
    public string? Obstacle => _info.Obstacle;
}
