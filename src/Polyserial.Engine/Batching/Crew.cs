using System.Collections.Concurrent;
using Polyserial.Engine.Backends;

namespace Polyserial.Engine.Batching;

/// <summary>Threads that each own a worker and take chunks from one queue. Disposing stops and awaits them.</summary>
internal sealed class Crew<TItem, TResult>(IBackend backend, CancellationToken cancellation) : IDisposable
{
    private readonly BlockingCollection<Chunk<TItem, TResult>> _queue = [];
    private readonly List<Thread> _threads = [];
    private readonly CancellationTokenSource _stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);

    public void Submit(Chunk<TItem, TResult> chunk)
    {
        _queue.Add(chunk);
        if (_threads.Count < backend.Workers)
        {
            int index = _threads.Count;
            _threads.Add(new Thread(() => Work(index)) { IsBackground = true, Name = "polyserial worker" });
            _threads[^1].Start();
        }
    }

    public void Dispose()
    {
        _stop.Cancel();
        _queue.CompleteAdding();
        _threads.ForEach(thread => thread.Join());
        _queue.Dispose();
        _stop.Dispose();
    }

    private void Work(int index)
    {
        using var worker = new Worker(backend.CreateEvaluator(index), backend.EvaluatesChunksWhole);
        foreach (Chunk<TItem, TResult> chunk in _queue.GetConsumingEnumerable())
        {
            chunk.RunOn(worker, _stop.Token);
        }
    }
}
