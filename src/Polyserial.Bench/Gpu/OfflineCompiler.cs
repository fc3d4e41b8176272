using ILGPU;
using ILGPU.Backends;
using ILGPU.Backends.EntryPoints;
using ILGPU.Backends.OpenCL;
using ILGPU.Backends.PTX;
using ILGPU.Runtime;
using ILGPU.Runtime.Cuda;
using ILGPU.Runtime.OpenCL;
using Polyserial.Kernels.Gpu;

namespace Polyserial.Bench.Gpu;

/// <summary>
/// Compiles the kernels as a device would have them, without one, for tests and for counting operations.
/// </summary>
internal sealed class OfflineCompiler : IDisposable
{
    private readonly Context _context = IlgpuCatalog.CreateContext(withGpus: false);

    public string Ptx(DeviceKernel kernel)
    {
        using var backend = new PTXBackend(_context, CudaArchitecture.SM_80, CudaInstructionSet.ISA_70, nvvmAPI: null!);
        return ((PTXCompiledKernel)Compile(backend, kernel)).PTXAssembly;
    }

    public (string Name, string Source) OpenCl(DeviceKernel kernel)
    {
        var capabilities = new CLCapabilityContext(
            float16: false,
            float64: true,
            genericAddressSpace: true,
            int64_Atomics: false,
            subGroups: false
        );
        using var backend = new CLBackend(_context, capabilities, CLDeviceVendor.Other, CLCVersion.CL20);
        var compiled = (CLCompiledKernel)Compile(backend, kernel);
        return (compiled.Name, compiled.Source);
    }

    public void Dispose() => _context.Dispose();

    private static CompiledKernel Compile(Backend backend, DeviceKernel kernel) =>
        backend.Compile(
            EntryPointDescription.FromImplicitlyGroupedKernel(typeof(DeviceKernels).GetMethod(kernel.ToString())!),
            KernelSpecialization.Empty
        );
}
