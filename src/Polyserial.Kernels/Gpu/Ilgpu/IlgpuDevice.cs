using System.Reflection;
using ILGPU;
using ILGPU.Backends.EntryPoints;
using ILGPU.Backends.OpenCL;
using ILGPU.Runtime;
using Launcher = System.Action<ILGPU.Runtime.AcceleratorStream, ILGPU.Index1D, Polyserial.Kernels.Gpu.DeviceMemory>;

namespace Polyserial.Kernels.Gpu;

/// <summary>An OpenCL device or the emulator, with the kernels loaded.</summary>
internal sealed class IlgpuDevice : IOpenDevice
{
    private readonly Lock _launching = new();
    private readonly Launcher[] _kernels;
    private readonly DeviceInfo _info;

    public IlgpuDevice(Context context, Device device, DeviceInfo info)
    {
        _info = info;
        using var log = new CompilerLog();
        try
        {
            Accelerator = device.CreateAccelerator(context);
            _kernels = Array.ConvertAll(Enum.GetValues<DeviceKernel>(), Load);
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

    public long MemoryBytes => _info.MemoryBytes;

    public DeviceStream CreateStream() => new IlgpuStream(this);

    public void Launch(AcceleratorStream stream, DeviceKernel kernel, int threads, in DeviceMemory memory) =>
        _kernels[(int)kernel](stream, threads, memory);

    public void Dispose() => DriverFailures.Release(Accelerator);

    /// <summary>
    /// The launches of ILGPU's CPU accelerator make system threads meet at a barrier after every group, which takes a
    /// hundred times as long as this loop on a busy machine.
    /// </summary>
    private static Launcher Emulated(Action<Index1D, DeviceMemory> kernel) =>
        (_, threads, memory) =>
        {
            for (int thread = 0; thread < threads; thread++)
            {
                kernel(thread, memory);
            }
        };

    private Launcher Load(DeviceKernel name)
    {
        MethodInfo method = KernelCompiler.MethodOf(name);
        if (Name == DeviceInfo.EmulatorName)
        {
            return Emulated(method.CreateDelegate<Action<Index1D, DeviceMemory>>());
        }

        var code = Accelerator.CompileKernel(EntryPointDescription.FromImplicitlyGroupedKernel(method));
        Launcher launch = Accelerator
            .LoadImplicitlyGroupedKernel(
                OpenClSource.Mended((CLCompiledKernel)code),
                Math.Min(KernelCompiler.GroupSize, Accelerator.MaxNumThreadsPerGroup)
            )
            .CreateLauncherDelegate<Launcher>();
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
