namespace Polyserial.Kernels.Gpu;

/// <summary>The kernels as tools/compile_ptx.sh wrote them to Gpu/Ptx, for NVIDIA's driver to assemble.</summary>
internal static class CarriedPtx
{
    /// <summary>The compute capability that they are written for: Pascal. Every later card runs them too.</summary>
    public static Version Target { get; } = new(6, 0);

    public static string EntryOf(DeviceKernel kernel) => $"Kernel_{kernel}";

    public static string Of(DeviceKernel kernel)
    {
        using var reader = new StreamReader(
            typeof(CarriedPtx).Assembly.GetManifestResourceStream($"{kernel}.ptx") ?? Stream.Null
        );
        return reader.ReadToEnd();
    }
}
