using Polyserial.Kernels.Gpu;

namespace Polyserial.Kernels.Tests;

public sealed class GpuCodeTests
{
    [Fact]
    public void Every_kernel_is_listed() =>
        Assert.Equal(
            Enum.GetNames<DeviceKernel>(),
            typeof(DeviceKernels).GetMethods().Where(method => method.IsStatic).Select(method => method.Name)
        );

    [Fact]
    public void Every_kernel_compiles_to_plain_double_precision_PTX()
    {
        using var compiler = new OfflineCompiler();
        Assert.All(Enum.GetValues<DeviceKernel>().Select(compiler.Ptx), ptx =>
        {
            Assert.Contains(".entry", ptx);
            Assert.Contains("add.f64", ptx);
            Assert.DoesNotMatch(@"(?i)\.extern|\.func|\bcall\b|cordic|\.f32\b.*,|\.local|\bbar\.|\batom\.", ptx);
        });
    }

    [Fact]
    public void Every_kernel_compiles_to_one_OpenCL_function()
    {
        using var compiler = new OfflineCompiler();
        Assert.All(Enum.GetValues<DeviceKernel>().Select(compiler.OpenCl), kernel =>
        {
            Assert.Contains($"kernel void {kernel.Name}(", kernel.Source);
            Assert.DoesNotMatch(@"(?i)cordic|barrier|atomic|\b(exp|log|pow)\(", kernel.Source);
        });
    }

    [Fact]
    public void Samples_are_uploaded_once_and_finished_fits_leave_the_launch()
    {
        var queue = new RecordingQueue();
        using var evaluator = new GpuEvaluator(queue, "test", mostThreads: 1 << 20);
        Evaluation first = CheckCases.Generate(500, 5, 0.5, 0.5, 1),
            other = CheckCases.Generate(500, 5, 0.5, 0.5, 2),
            second = new();
        second.Bind(first.Points, 1);
        first.At.CopyTo(second.At);

        evaluator.Evaluate([first, second, other]);
        evaluator.Evaluate([second]);

        Assert.InRange(Assert.Single(queue.PointUploads), 2 * 1000, 3 * 1040);
        Assert.Equal(queue.PointThreads[0], 3 * queue.PointThreads[1]);
    }

    [Fact]
    public void One_large_data_set_fills_a_device()
    {
        var queue = new RecordingQueue();
        using var evaluator = new GpuEvaluator(queue, "test", mostThreads: 1 << 20);
        evaluator.Evaluate([CheckCases.Generate(3_000_000, 2, 0.5, 0.5, 1)]);
        Assert.InRange(Assert.Single(queue.PointThreads), 100_000, 200_000);
    }

    private sealed class RecordingQueue : IDeviceQueue
    {
        public List<int> PointUploads { get; } = [];

        public List<int> PointThreads { get; } = [];

        public void Upload(DeviceBuffer buffer, ReadOnlySpan<double> values) =>
            PointUploads.AddRange(buffer == DeviceBuffer.Points ? [values.Length] : []);

        public void Launch(DeviceKernel kernel, int threads) =>
            PointThreads.AddRange(kernel == DeviceKernel.SumPoints ? [threads] : []);

        public void Upload(DeviceBuffer buffer, ReadOnlySpan<int> values) => Assert.NotEqual(0, values.Length);

        public void Reserve(DeviceBuffer buffer, int length) => Assert.NotEqual(0, length);

        public void Download(Span<double> sums) => sums.Clear();

        public void Dispose() => Assert.NotEmpty(PointThreads);
    }
}
