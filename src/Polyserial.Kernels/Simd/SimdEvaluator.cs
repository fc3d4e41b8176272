using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Polyserial.Kernels.Grids;

namespace Polyserial.Kernels.Simd;

/// <summary>
/// The <c>simd</c> back end. A rough request goes through floats, which take twice the points at two thirds the work.
/// </summary>
internal sealed class SimdEvaluator : IEvaluator
{
    public const string Name = "simd";

    // Pinned tiles cost more to allocate than a small fit takes, so a disposed evaluator leaves its own to the next.
    private static Summers? s_spare;

    private Summers? _summers = Interlocked.Exchange(ref s_spare, null) ?? new(new());

    private SimdEvaluator() { }

    // The runtime turns Vector512 off on processors that slow their clock for it.
    public static bool UsesAvx512 => Vector512.IsHardwareAccelerated && Avx512F.IsSupported;

    public static int Bits => 64 * (UsesAvx512 ? Avx512Lane<double>.Width : VectorLane<double>.Width);

    public static IEvaluator Create() => new SimdEvaluator();

    public void Evaluate(ReadOnlySpan<Evaluation> requests)
    {
        ObjectDisposedException.ThrowIf(_summers is null, this);
        foreach (Evaluation request in requests)
        {
            bool rough = request.MayBeRough && Math.Abs(request.At[Psi.Beta]) <= Ladder.SteepestRoughBeta;
            (rough ? _summers.Rough : _summers.Precise).Answer(request);
            request.Backend = Name;
        }
    }

    public void Dispose()
    {
        // Only the first call has anything to hand on, so two evaluators never share a tile.
        if (Interlocked.Exchange(ref _summers, null) is { } summers)
        {
            summers.Condenser.Forget();
            Volatile.Write(ref s_spare, summers);
        }
    }

    private sealed class Summers(Condenser condenser)
    {
        public Condenser Condenser { get; } = condenser;

        public ISummer Precise { get; } =
            UsesAvx512 ? new Summer<Avx512Lane<double>>(condenser) : new Summer<VectorLane<double>>(condenser);

        public ISummer Rough { get; } =
            UsesAvx512 ? new Summer<Avx512Lane<float>>(condenser) : new Summer<VectorLane<float>>(condenser);
    }
}
