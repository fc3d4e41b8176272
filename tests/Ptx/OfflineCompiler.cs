using System.Globalization;
using System.Text.RegularExpressions;
using ILGPU;
using ILGPU.Backends;
using ILGPU.Backends.EntryPoints;
using ILGPU.Backends.OpenCL;
using ILGPU.Backends.PTX;
using ILGPU.Runtime.Cuda;
using ILGPU.Runtime.OpenCL;
using Polyserial.Kernels.Gpu;

namespace Polyserial.Ptx;

/// <summary>
/// Compiles the kernels without a device: the PTX that every build carries, and the OpenCL C that a driver is given.
/// </summary>
internal static partial class OfflineCompiler
{
    private static readonly Lazy<string>[] PtxOfKernels = Array.ConvertAll(
        Enum.GetValues<DeviceKernel>(),
        kernel => new Lazy<string>(() => CompilePtx(kernel))
    );

    private static readonly Context Context = KernelCompiler.Settings().ToContext();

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
        var target = new CudaArchitecture(CarriedPtx.Target.Major, CarriedPtx.Target.Minor);
        using var backend = new PTXBackend(Context, target, CudaInstructionSet.ISA_60, nvvmAPI: null!);
        string ptx = ((PTXCompiledKernel)Compile(backend, kernel)).PTXAssembly.ReplaceLineEndings("\n");

        // ILGPU takes every address for a generic one, though all of ours are global, and its fast mode would also
        // spoil the division of doubles. Each buffer in the kernels' argument is an address and then a length.
        ptx = BufferArgument().Replace(ptx, load =>
            int.Parse("0" + load.Groups["offset"].Value, CultureInfo.InvariantCulture) % 16 == 0
                ? $"{load.Value}\n\tcvta.to.global.u64\t{load.Groups["register"]}, {load.Groups["register"]};"
                : load.Value
        );
        ptx = MemoryAccess().Replace(ptx, "$1.global.");
        ptx = FloatFunction().Replace(ptx, "$1.approx.ftz.f32");

        // ILGPU numbers names by what it compiled before. Counting them afresh gives the same text every time.
        var numbers = new Dictionary<string, int>();
        return NumberedName().Replace(ptx, name =>
        {
            numbers.TryAdd(name.Value, numbers.Count);
            return $"{name.Groups["stem"].Value}{numbers[name.Value]}";
        });
    }

    private static CompiledKernel Compile(Backend backend, DeviceKernel kernel) =>
        backend.Compile(EntryPointDescription.FromImplicitlyGroupedKernel(KernelCompiler.MethodOf(kernel)), default);

    [GeneratedRegex(@"ld\.param\.b64\s+(?<register>%rd\d+), \[_memory\w*(\+(?<offset>\d+))?\];")]
    private static partial Regex BufferArgument();

    [GeneratedRegex(@"\b(ld|st|red|atom)\.(?!param)")]
    private static partial Regex MemoryAccess();

    [GeneratedRegex(@"\b(div|ex2|lg2)\.[\w.]*f32")]
    private static partial Regex FloatFunction();

    [GeneratedRegex(@"\b(?<stem>\w*_)\d+\b(?<!\bsm_\d+)")]
    private static partial Regex NumberedName();
}
