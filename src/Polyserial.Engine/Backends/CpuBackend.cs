using Polyserial.Engine.Batching;
using Polyserial.Kernels;
using Polyserial.Kernels.Reference;
using Polyserial.Kernels.Simd;

namespace Polyserial.Engine.Backends;

internal sealed class CpuBackend(bool isReference, int threads) : IBackend
{
    public string Name => isReference ? ReferenceEvaluator.Name : SimdEvaluator.Name;

    public bool EvaluatesChunksWhole => false;

    public int Workers => threads;

    // A few milliseconds of work: long enough to hide the hand-over, short enough to balance the threads.
    public ChunkLimits Limits => new(Fits: isReference ? 16 : 256, Rows: long.MaxValue, Work: 128_000);

    public IEvaluator CreateEvaluator(int worker) => isReference ? new ReferenceEvaluator() : SimdEvaluator.Create();

    public void Dispose() { }
}
