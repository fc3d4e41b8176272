using System.Runtime.InteropServices;
using System.Runtime.Loader;
using ILGPU;
using ILGPU.Backends.OpenCL;
using ILGPU.Runtime.CPU;
using ILGPU.Runtime.OpenCL;

namespace Polyserial.Kernels.Gpu;

/// <summary>The devices that need ILGPU's runtime: OpenCL's, and its CPU accelerator as an emulator.</summary>
internal static class IlgpuDevices
{
    // Small on purpose, so that checks on the emulator go through the code that splits batches.
    private const long EmulatorMemory = 256L << 20;

    public static SharedDevice Emulator()
    {
        var info = new DeviceInfo(
            DeviceInfo.EmulatorName,
            "The GPU's code on the processor: slow, for checking only",
            EmulatorMemory,
            null
        );
        var context = new Lazy<Context>(() => KernelCompiler.Settings().CPU(new CPUDevice(2, 1, 1)).ToContext());
        return new(info, () => new IlgpuDevice(context.Value, context.Value.Devices[0], info));
    }

    public static SharedDevice[] FindOpenCl()
    {
        // ILGPU asks for libOpenCL.so, but a driver without its development package has only libOpenCL.so.1.
        AssemblyLoadContext.GetLoadContext(typeof(Context).Assembly)!.ResolvingUnmanagedDll += (from, name) =>
            from == typeof(Context).Assembly && NativeLibrary.TryLoad($"lib{name}.so.1", out nint library)
                ? library
                : 0;
        Context context = KernelCompiler.Settings().OpenCL(_ => true).ToContext();
        SharedDevice Share(CLDevice device, int index)
        {
            string name = $"{DeviceInfo.OpenCl}:{index}";
            var info = new DeviceInfo(name, device.Name.Trim(), device.MemorySize, Obstacle(device))
            {
                DriverVersion = $"{device.PlatformName.Trim()}, {device.DeviceVersion}",
            };
            return new(info, () => new IlgpuDevice(context, device, info));
        }

        return context.Devices.OfType<CLDevice>().Select(Share).ToArray() is [_, ..] found
            ? found
            : [new(DeviceInfo.Absent(DeviceInfo.OpenCl, "No OpenCL driver with a device was found."))];
    }

    // OpenCL 3.0 drivers report OpenCL C 1.2 as their CVersion, and still compile the later standard.
    private static string? Obstacle(CLDevice device) =>
        !device.Capabilities.Float64 ? "It has no double precision (FP64)."
        : device.CLStdVersion < CLBackend.MinimumVersion || !device.Capabilities.GenericAddressSpace
            ? "ILGPU needs OpenCL C 2.0 with the generic address space, which this driver lacks."
        : device.DeviceType == CLDeviceType.CL_DEVICE_TYPE_CPU
            ? "It is the processor, which the simd back end uses better."
        : null;
}
