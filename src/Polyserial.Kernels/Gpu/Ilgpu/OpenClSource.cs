using System.Text.RegularExpressions;
using ILGPU.Backends.EntryPoints;
using ILGPU.Backends.OpenCL;

namespace Polyserial.Kernels.Gpu;

/// <summary>Mends the OpenCL C that ILGPU writes, so that it means what the C# does.</summary>
internal static partial class OpenClSource
{
    // Each operation is a statement of its own, and OpenCL's own pragma fuses only within one. The compilers of AMD,
    // Intel and PoCL are clang's, and any other ignores this.
    private const string FuseMultiplyAdds = "#pragma clang fp contract(fast)\n";

    /// <summary>Philox needs integers that wrap. ILGPU writes signed ones, whose overflow is undefined.</summary>
    public static CLCompiledKernel Mended(CLCompiledKernel kernel)
    {
        string wrapping = SignedOperation().Replace(kernel.Source, "= as_$1((u$1)($1) $2 $3 (u$1)($1) $4);");
        return new(kernel.Context, EntryPointOf(kernel), kernel.Info, FuseMultiplyAdds + wrapping, kernel.CVersion);
    }

    [GeneratedRegex(@"= \((int|long)\)\(\(\1\) *(\S+) +([-+*]) +\(\1\) *(\S+)\);")]
    private static partial Regex SignedOperation();

    [UnsafeAccessor(UnsafeAccessorKind.Method, Name = "get_EntryPoint")]
    private static extern SeparateViewEntryPoint EntryPointOf(CLCompiledKernel kernel);
}
