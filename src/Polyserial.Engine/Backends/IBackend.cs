using Polyserial.Engine.Batching;

namespace Polyserial.Engine.Backends;

/// <summary>A back end, as the batch driver uses it.</summary>
internal interface IBackend : IDisposable
{
    string Name { get; }

    /// <summary>Whether all of a chunk's fits should be evaluated in one call, not sample by sample.</summary>
    bool EvaluatesChunksWhole { get; }

    int Workers { get; }

    ChunkLimits Limits { get; }

    IEvaluator CreateEvaluator(int worker);
}
