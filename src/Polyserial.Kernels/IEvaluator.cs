namespace Polyserial.Kernels;

/// <summary>A back end, as one thread uses it.</summary>
internal interface IEvaluator : IDisposable
{
    /// <summary>Answers every request. An answer never depends on the other requests.</summary>
    void Evaluate(ReadOnlySpan<Evaluation> requests);
}
