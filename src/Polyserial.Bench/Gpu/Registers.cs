using System.Diagnostics;
using System.Text.RegularExpressions;
using Polyserial.Kernels.Gpu;
using Polyserial.Ptx;

namespace Polyserial.Bench.Gpu;

/// <summary>
/// Compiles the kernels' OpenCL C for AMD's gfx90a (MI200) with clang, and reads what each one needs.
/// </summary>
internal static class Registers
{
    // In place of AMD's device library, whose functions come down to these instructions.
    private const string Builtins = """
        #define get_local_id(d) __builtin_amdgcn_workitem_id_x()
        #define get_group_id(d) __builtin_amdgcn_workgroup_id_x()
        #define get_local_size(d) __builtin_amdgcn_workgroup_size_x()
        #define get_global_id(d) (get_group_id(d) * get_local_size(d) + get_local_id(d))
        #define EITHER(name, x) _Generic((x), float: __builtin_##name##f, default: __builtin_##name)
        #define fabs(x) EITHER(fabs, x)(x)
        #define sqrt(x) EITHER(sqrt, x)(x)
        #define exp2(x) __builtin_exp2f(x)
        #define log2(x) __builtin_log2f(x)
        #define fmin(x, y) EITHER(fmin, x)(x, y)
        #define fmax(x, y) EITHER(fmax, x)(x, y)
        #define min(x, y) ((x) < (y) ? (x) : (y))
        #define max(x, y) ((x) > (y) ? (x) : (y))
        #define atomic_fetch_add(p, x) __opencl_atomic_fetch_add(p, x, memory_order_seq_cst, memory_scope_device)

        """;

    [BenchCommand("gpu-registers", "Registers and spills of the OpenCL kernels on AMD's gfx90a. Needs clang.")]
    public static void Run()
    {
        string[] fields =
        [
            "vgpr_count",
            "sgpr_count",
            "vgpr_spill_count",
            "sgpr_spill_count",
            "private_segment_fixed_size",
        ];
        Markdown.Header(
            "kernel",
            "vector registers",
            "scalar registers",
            "vector spills",
            "scalar spills",
            "scratch bytes"
        );
        foreach (DeviceKernel kernel in Enum.GetValues<DeviceKernel>())
        {
            string assembly = Compile(Builtins + OfflineCompiler.OpenCl(kernel));
            if (assembly.Contains("s_swappc", StringComparison.Ordinal))
            {
                throw new InvalidOperationException($"{kernel} calls a function, whose registers are not counted.");
            }

            if (kernel == DeviceKernel.SumRough && Regex.Count(assembly, @"v_fma\w*_f32") < 50)
            {
                throw new InvalidOperationException("Multiplications and additions are not fused.");
            }

            Markdown.Row([
                $"`{kernel}`",
                .. fields.Select(field => Regex.Match(assembly, $@"\.{field}:\s*(\d+)").Result("$1")),
            ]);
        }
    }

    private static string Compile(string source)
    {
        const string Arguments =
            "-x cl -cl-std=CL2.0 -target amdgcn-amd-amdhsa -mcpu=gfx90a -nogpulib -O3 -w -S -o - -";
        using Process clang = Process.Start(
            new ProcessStartInfo("clang", Arguments) { RedirectStandardInput = true, RedirectStandardOutput = true }
        )!;
        clang.StandardInput.Write(source);
        clang.StandardInput.Close();
        string assembly = clang.StandardOutput.ReadToEnd();
        clang.WaitForExit();
        return clang.ExitCode == 0 ? assembly : throw new InvalidOperationException("clang refused a kernel.");
    }
}
