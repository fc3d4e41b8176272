using System.Runtime.InteropServices;
using static Polyserial.Kernels.Gpu.CudaDriver;

namespace Polyserial.Kernels.Gpu;

/// <summary>Finds the cards that NVIDIA's driver lists.</summary>
internal static unsafe class CudaDevices
{
    private const int CapabilityMajor = 75;
    private const int CapabilityMinor = 76;
    private const int NameBytes = 256;

    public static SharedDevice[] Find()
    {
        if (!IsInstalled)
        {
            return None("No NVIDIA driver was found.", isBroken: false);
        }

        int count = 0;
        int version = 0;
        int error = cuInit(0);
        error = error != 0 ? error : cuDriverGetVersion(out version);
        error = error != 0 ? error : cuDeviceGetCount(out count);
        return error != 0 ? None($"NVIDIA's driver did not start: {Describe(error)}", isBroken: error != NoDevice)
            : version < OldestVersion
                ? None(
                    $"NVIDIA's driver is for CUDA {Release(version)}. Update it to {Release(OldestVersion)} or later.",
                    isBroken: true
                )
            : count == 0 ? None("NVIDIA's driver lists no card.", isBroken: false)
            : [.. Enumerable.Range(0, count).Select(ordinal => Card(ordinal, Release(version)))];
    }

    private static SharedDevice[] None(string why, bool isBroken) =>
        [new(DeviceInfo.Absent(DeviceInfo.Cuda, why) with { IsBroken = isBroken })];

    private static Version Release(int version) => new(version / 1000, version % 1000 / 10);

    private static SharedDevice Card(int ordinal, Version driver)
    {
        byte* name = stackalloc byte[NameBytes];
        (name[0], long bytes, int major, int minor) = (0, 0, 0, 0);
        int error = cuDeviceGet(out int device, ordinal);
        error = error != 0 ? error : cuDeviceGetName(name, NameBytes, device);
        error = error != 0 ? error : cuDeviceTotalMem_v2(out bytes, device);
        error = error != 0 ? error : cuDeviceGetAttribute(out major, CapabilityMajor, device);
        error = error != 0 ? error : cuDeviceGetAttribute(out minor, CapabilityMinor, device);
        string? obstacle =
            error != 0 ? $"The driver cannot describe it: {Describe(error)}"
            : new Version(major, minor) < CarriedPtx.Target
                ? $"Its compute capability is {major}.{minor}, and the kernels need {CarriedPtx.Target}."
            : null;
        var info = new DeviceInfo($"{DeviceInfo.Cuda}:{ordinal}", Marshal.PtrToStringUTF8((nint)name)!, bytes, obstacle)
        {
            IsBroken = error != 0,
            DriverVersion = $"CUDA {driver}, compute capability {major}.{minor}",
        };
        return new(info, () => new CudaCard(device, info.Name));
    }
}
