using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Running;
using Polyserial.Kernels;
using Polyserial.Kernels.Lanes;
using Polyserial.Kernels.Reference;
using Polyserial.Kernels.Simd;

namespace Polyserial.Bench;

/// <summary>
/// One evaluation at N = 500. Run it after changing a lane or a formula: a missed inlining costs several times over.
/// </summary>
[MemoryDiagnoser]
[ShortRunJob]
public class LaneBenchmarks
{
    private static readonly Evaluation Request = CheckCases.Generate(500, 5, 0.5, 0.5, seed: 1);
    private static readonly ReferenceEvaluator Scalar = new();
    private static readonly Summer<VectorLane<double>> Portable = new(new());
    private static readonly IEvaluator Widest = SimdEvaluator.Create();

    /// <summary>Whether single precision may be used.</summary>
    [Params(false, true)]
    public bool Rough { get; set; }

    /// <summary>The widest vectors, as a fit uses them.</summary>
    [Benchmark(Baseline = true)]
    public void Simd() => Widest.Evaluate([Asked()]);

    /// <summary>The runtime's portable vector, in double precision.</summary>
    [Benchmark]
    public void PortableVector() => Portable.Answer(Asked());

    /// <summary>The reference.</summary>
    [Benchmark]
    public void Reference() => Scalar.Evaluate([Asked()]);

    private Evaluation Asked()
    {
        Request.MayBeRough = Rough;
        return Request;
    }

    /// <summary>Runs these benchmarks with BenchmarkDotNet's options.</summary>
    [BenchCommand("lanes", "One evaluation on each kind of lane, with BenchmarkDotNet.")]
    public static void Run(string[] options) => BenchmarkRunner.Run<LaneBenchmarks>(args: options);
}
