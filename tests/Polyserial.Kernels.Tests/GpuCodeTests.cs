using Polyserial.Kernels.Gpu;
using Polyserial.Kernels.Rules;

namespace Polyserial.Kernels.Tests;

public sealed class GpuCodeTests
{
    private readonly List<(DeviceKernel Kernel, PtxLaunch Launch)> _launches = [];

    [Fact]
    public void Every_kernel_is_listed() =>
        Assert.Equal(
            Enum.GetNames<DeviceKernel>().Order(),
            typeof(DeviceKernels).GetMethods().Where(method => method.IsStatic).Select(method => method.Name).Order()
        );

    [Fact]
    public void Every_kernel_compiles_to_plain_PTX_and_only_rough_sums_are_approximate() =>
        Assert.All(Enum.GetValues<DeviceKernel>(), kernel =>
        {
            string ptx = OfflineCompiler.Ptx(kernel);
            Assert.Contains(".entry", ptx);
            Assert.DoesNotMatch(
                @"(?i)\.extern|\.func|\bcall\b|cordic|approx\S*f64|\.local|\bbar\.|(atom|red)\.\S*f\d\d",
                ptx
            );
            Assert.DoesNotMatch(@"\b(ld|st|red|atom)\.(?!param|global)", ptx);
            Assert.All(["ex2.approx", "lg2.approx", "div.approx"], instruction =>
                Assert.Equal(kernel == DeviceKernel.SumRough, ptx.Contains(instruction))
            );
        });

    [Fact]
    public void Every_kernel_compiles_to_one_OpenCL_function() => Assert.All(Enum.GetValues<DeviceKernel>(), kernel =>
        {
            string source = OfflineCompiler.OpenCl(kernel);
            Assert.Contains($"kernel void Kernel_{kernel}(", source);
            Assert.DoesNotMatch(@"(?i)cordic|barrier|_group_(scan|reduce|broadcast)|\b(exp|log|pow)\s*\(", source);
            Assert.DoesNotMatch(@"\b(exp|log)2\s*\(\(double", source);

            // Signed integers must not overflow, and Philox's do.
            Assert.DoesNotMatch(@"\(\((int|long)\) *\S+ +[-+*] ", source);
            Assert.Matches(@"as_int\(\(uint\)", source);
        });

    [Fact]
    public void A_rough_evaluation_takes_next_to_no_double_precision()
    {
        long Slots(bool mayBeRough)
        {
            _launches.Clear();
            Evaluation request = CheckCases.Generate(3000, 5, 0.5, 0.5, 1);
            request.MayBeRough = mayBeRough;
            using GpuEvaluator evaluator = CountingEvaluator();
            evaluator.Evaluate([request]);
            return _launches.Sum(each => each.Launch.Fp64Slots);
        }

        Assert.InRange((double)Slots(mayBeRough: true) / Slots(mayBeRough: false), 0.001, 0.05);
    }

    [Fact]
    public void A_devices_own_functions_keep_their_bounds()
    {
        for (double x = -690; x <= 690; x += 0.37)
        {
            Assert.InRange(Math.Abs((DeviceNumbers.Exp(x) / Math.Exp(x)) - 1), 0, 1e-15 + (2e-16 * Math.Abs(x)));
        }

        for (double p = 0.5; p > 1e-15; p *= 0.93)
        {
            Assert.All([p, 1 - p], own =>
                Assert.InRange(DeviceNumbers.NormalQuantile(own) - HostNumbers.NormalQuantile(own), -1e-8, 1e-8)
            );
        }
    }

    [Fact]
    public void Samples_are_uploaded_once()
    {
        Evaluation request = CheckCases.Generate(500, 5, 0.5, 0.5, 1);
        using GpuEvaluator evaluator = CountingEvaluator();
        evaluator.Evaluate([request]);
        double before = request.Objective;

        // Without a new layout the device must not notice.
        request.Points.X.Clear();
        evaluator.Evaluate([request]);
        Assert.True(before == request.Objective && before != 0);
    }

    [Fact]
    public void One_large_data_set_fills_a_device() =>
        Assert.InRange(2 * Segment.CountFor(1_500_000), 100_000, 200_000);

    private GpuEvaluator CountingEvaluator() =>
        new(new PtxQueue((kernel, launch) => _launches.Add((kernel, launch))), "test", mostThreads: 1 << 20);
}
