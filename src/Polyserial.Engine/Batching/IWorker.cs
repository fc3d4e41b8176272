namespace Polyserial.Engine.Batching;

/// <summary>One thread's share of a batch, with whatever memory it reuses from one item to the next.</summary>
internal interface IWorker<TItem, TResult> : IDisposable
{
    /// <summary>Adds a result for each item, in order. Those added before an exception are still returned.</summary>
    void Process(ReadOnlySpan<TItem> items, List<TResult> results, CancellationToken cancellation);
}
