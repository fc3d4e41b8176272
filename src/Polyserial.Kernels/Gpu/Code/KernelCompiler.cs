using System.Reflection;
using ILGPU;

namespace Polyserial.Kernels.Gpu;

/// <summary>How ILGPU compiles the kernels, ahead of time for CUDA and as a device is opened for OpenCL.</summary>
internal static class KernelCompiler
{
    /// <summary>
    /// Small groups spread the last few fits of a batch over many multiprocessors. They fit with any number of
    /// registers, so the PTX states no launch bounds, which would only tempt ptxas to spill.
    /// </summary>
    public const int GroupSize = 64;

    /// <summary>Inlining is full because OpenCL C cannot pass the formula's references. It loads no driver.</summary>
    public static Context.Builder Settings() =>
        Context.Create().Optimize(OptimizationLevel.O1).Inlining(InliningMode.Aggressive).EnableAlgorithms();

    public static MethodInfo MethodOf(DeviceKernel kernel) => typeof(DeviceKernels).GetMethod(kernel.ToString())!;
}
