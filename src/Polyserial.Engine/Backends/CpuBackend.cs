using Polyserial.Engine.Batching;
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

/// <summary>
/// Spreads the fits of one large sample over threads, for a batch that has no other samples to give them.
/// </summary>
internal sealed class SpreadEvaluator(IBackend backend) : IEvaluator
{
    private const int LeastPoints = 20_000;

    private readonly List<IEvaluator> _evaluators = [backend.CreateEvaluator(0)];

    public void Evaluate(ReadOnlySpan<Evaluation> requests)
    {
        int threads = Math.Min(backend.Workers, requests.Length);
        if (threads < 2 || requests[0].Points.X.Length < LeastPoints)
        {
            _evaluators[0].Evaluate(requests);
        }
        else
        {
            Spread(requests.ToArray(), threads);
        }
    }

    public void Dispose() => _evaluators.ForEach(evaluator => evaluator.Dispose());

    private void Spread(Evaluation[] requests, int threads)
    {
        while (_evaluators.Count < threads)
        {
            _evaluators.Add(backend.CreateEvaluator(_evaluators.Count));
        }

        int taken = -1;
        Parallel.For(0, threads, thread =>
        {
            for (int next; (next = Interlocked.Increment(ref taken)) < requests.Length;)
            {
                _evaluators[thread].Evaluate(requests.AsSpan(next, 1));
            }
        });
    }
}
