using System.Diagnostics;
using Polyserial.Kernels.Gpu;

namespace Polyserial.Kernels.Tests;

public sealed class CarriedPtxTests
{
    private static readonly DeviceKernel[] Kernels = Enum.GetValues<DeviceKernel>();

    /// <summary>tools/compile_ptx.sh runs this alone.</summary>
    [Fact(Explicit = true)]
    public void Write()
    {
        string folder = Path.Combine(Repository.Root, "src/Polyserial.Kernels/Gpu/Ptx");
        Dictionary<string, string> files = Kernels.ToDictionary(kernel => $"{kernel}.ptx", OfflineCompiler.Ptx);
        Array.ForEach(Directory.GetFiles(folder), File.Delete);
        foreach ((string name, string ptx) in files)
        {
            File.WriteAllText(Path.Combine(folder, name), ptx);
        }
    }

    /// <summary>ILGPU's text depends on what else its process compiles, so the comparison runs alone.</summary>
    [Fact]
    public void The_carried_PTX_is_what_the_kernels_compile_to()
    {
        string[] arguments =
            [typeof(CarriedPtxTests).Assembly.Location, "-explicit", "only", "-method", $"*.{nameof(Compare_alone)}"];
        using var alone = Process.Start(new ProcessStartInfo("dotnet", arguments) { RedirectStandardOutput = true });
        string output = alone.StandardOutput.ReadToEnd();
        alone.WaitForExit();
        Assert.True(output.Contains("Total: 1, Errors: 0, Failed: 0, Skipped: 0, Not Run: 0"), output);
    }

    [Fact(Explicit = true)]
    public void Compare_alone()
    {
        string[] stale =
        [
            .. Kernels.Where(kernel => CarriedPtx.Of(kernel) != OfflineCompiler.Ptx(kernel)).Select(k => $"{k}.ptx"),
            .. typeof(CarriedPtx).Assembly.GetManifestResourceNames().Except(Kernels.Select(k => $"{k}.ptx")),
        ];
        Assert.True(stale.Length == 0, $"Run tools/compile_ptx.sh, since these are stale: {string.Join(", ", stale)}.");
    }

    [Fact]
    public void Every_kernel_takes_the_threads_and_each_buffer_as_CUDA_is_given_them() => Assert.All(Kernels, kernel =>
        {
            string ptx = CarriedPtx.Of(kernel);
            Assert.Matches(
                $@"\.entry {CarriedPtx.EntryOf(kernel)}\(\s*\.param \.[bsu]32 \w+,\s*"
                    + $@"\.param \.align 8 \.b8 \w+\[{16 * DeviceMemory.Buffers}\]\s*\)",
                ptx
            );
            Assert.Contains($".target sm_{CarriedPtx.Target.Major}{CarriedPtx.Target.Minor}\n", ptx);
        });
}
