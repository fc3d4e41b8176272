using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Polyserial.Kernels.Lanes;

namespace Polyserial.Kernels.Simd;

/// <summary>
/// The <c>simd</c> back end. A rough request goes through floats, which take twice the points at two thirds the work.
/// </summary>
internal sealed class SimdEvaluator : IEvaluator
{
    public const string Name = "simd";

    // Beyond this the tail polynomials could overflow a float.
    private const double SteepestRoughBeta = 10;

    // Pinned tiles cost more to allocate than a small fit takes, so single fits pass an evaluator along.
    private static SimdEvaluator? s_spare;

    private readonly ISummer _precise = UsesAvx512
        ? new Summer<Avx512Lane<double>>()
        : new Summer<VectorLane<double>>();
    private readonly ISummer _rough = UsesAvx512 ? new Summer<Avx512Lane<float>>() : new Summer<VectorLane<float>>();

    private SimdEvaluator() { }

    // The runtime turns Vector512 off on processors that slow their clock for it.
    public static bool UsesAvx512 => Vector512.IsHardwareAccelerated && Avx512F.IsSupported;

    public static int Bits => 64 * (UsesAvx512 ? Avx512Lane<double>.Width : VectorLane<double>.Width);

    public static IEvaluator Create() => Interlocked.Exchange(ref s_spare, null) ?? new();

    public void Evaluate(ReadOnlySpan<Evaluation> requests)
    {
        foreach (Evaluation request in requests)
        {
            bool rough = request.MayBeRough && Math.Abs(request.At[Psi.Beta]) <= SteepestRoughBeta;
            (rough ? _rough : _precise).Answer(request);
            request.Backend = Name;
        }
    }

    public void Dispose() => Volatile.Write(ref s_spare, this);
}
