using ILGPU;
using ILGPU.Backends;
using ILGPU.Backends.EntryPoints;
using ILGPU.Backends.OpenCL;
using ILGPU.Backends.PTX;
using ILGPU.Runtime;
using ILGPU.Runtime.Cuda;
using ILGPU.Runtime.OpenCL;
using Polyserial.Kernels.Gpu;

namespace Polyserial.Ptx;

/// <summary>
/// Compiles the kernels as a device would have them, without one, for tests and for counting operations.
/// </summary>
internal static class OfflineCompiler
{
    private static readonly Lazy<string>[] PtxOfKernels = Array.ConvertAll(
        Enum.GetValues<DeviceKernel>(),
        kernel => new Lazy<string>(() => CompilePtx(kernel))
    );

    private static Context Context => IlgpuCatalog.Instance.Context;

    public static string Ptx(DeviceKernel kernel) => PtxOfKernels[(int)kernel].Value;

    public static string OpenCl(DeviceKernel kernel)
    {
        var capabilities = new CLCapabilityContext(
            float16: false,
            float64: true,
            genericAddressSpace: true,
            int64_Atomics: false,
            subGroups: false
        );
        using var backend = new CLBackend(Context, capabilities, CLDeviceVendor.AMD, CLCVersion.CL20);
        return OpenClSource.Mended((CLCompiledKernel)Compile(backend, kernel)).Source;
    }

    private static string CompilePtx(DeviceKernel kernel)
    {
        using var backend = new PTXBackend(Context, CudaArchitecture.SM_80, CudaInstructionSet.ISA_70, nvvmAPI: null!);
        return ((PTXCompiledKernel)Compile(backend, kernel)).PTXAssembly;
    }

    private static CompiledKernel Compile(Backend backend, DeviceKernel kernel) =>
        backend.Compile(
            EntryPointDescription.FromImplicitlyGroupedKernel(typeof(DeviceKernels).GetMethod(kernel.ToString())!),
            KernelSpecialization.Empty
        );
}
