using Polyserial.Engine;
using Polyserial.Engine.Fitting;
using Polyserial.Kernels.Gpu;

namespace Polyserial.Bench;

/// <summary>
/// Robust fits a second on each back end, on all cores, by the size of the batch. Opening a device is not timed.
/// </summary>
internal static class BackendsByBatch
{
    private const double LongestSeconds = 3;
    private static readonly int[] Sizes = [1, 16, 256, 4096, 65_536];

    [BenchCommand("backends", "reference, simd and gpu by batch size.")]
    public static void Run()
    {
        DeviceInfo? gpu = GpuSupport.Catalog.Devices.FirstOrDefault(device => device.IsUsableGpu);
        DataSet[] sets = Workloads.Clean(500, 256);
        Markdown.Header(["fits a second, by batch size", .. Sizes.Select(size => $"{size:N0}")]);
        Row("`reference`", new() { Backend = Backend.Reference }, sets);
        Row("`simd`", new() { Backend = Backend.Simd }, sets);
        Row(
            gpu is null ? "`gpu` on the emulator (no GPU)" : $"`gpu` on {gpu.Description}",
            new() { Backend = Backend.Gpu, Devices = [gpu?.Name ?? DeviceInfo.EmulatorName] },
            sets
        );
    }

    private static void Row(string name, ExecutionOptions execution, DataSet[] sets)
    {
        using var driver = new Driver(execution);
        double Rate(int size) =>
            size
            / Workloads.Seconds(() =>
                _ = driver
                    .Run(
                        FitJob.Instance,
                        Enumerable
                            .Range(0, size)
                            .Select(i => new FitRequest(sets[i % sets.Length], Workloads.Robust, FitOptions.Default)),
                        size
                    )
                    .Count()
            );
        Workloads.WarmUp(() => Rate(16));
        var cells = new List<string> { name };
        double rate = double.PositiveInfinity;
        foreach (int size in Sizes)
        {
            cells.Add(
                size / rate > LongestSeconds
                    ? "too slow"
                    : $"{rate = Enumerable.Range(0, 5).Select(_ => Rate(size)).Median():N0}"
            );
        }

        Markdown.Row(cells);
    }
}
