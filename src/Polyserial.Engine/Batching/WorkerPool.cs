using System.Collections.Concurrent;

namespace Polyserial.Engine.Batching;

/// <summary>Threads that each own a worker and take chunks from one queue. Disposing stops and awaits them.</summary>
internal sealed class WorkerPool<TItem, TResult>(
    int threads,
    Func<int, IWorker<TItem, TResult>> createWorker,
    CancellationToken cancellation
) : IDisposable
{
    private readonly BlockingCollection<Chunk<TItem, TResult>> _queue = [];
    private readonly List<Thread> _threads = [];
    private readonly CancellationTokenSource _stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
    private bool _isDisposed;

    public void Submit(Chunk<TItem, TResult> chunk)
    {
        _queue.Add(chunk);
        if (_threads.Count < threads)
        {
            int index = _threads.Count;
            var thread = new Thread(() => Work(index)) { IsBackground = true, Name = "polyserial worker" };
            thread.Start();
            _threads.Add(thread);
        }
    }

    public void Dispose()
    {
        if (Interlocked.Exchange(ref _isDisposed, true))
        {
            return;
        }

        _stop.Cancel();
        _queue.CompleteAdding();
        _threads.ForEach(thread => thread.Join());
        _queue.Dispose();
        _stop.Dispose();
    }

    private void Work(int index)
    {
        while (true)
        {
            try
            {
                TakeChunks(index);
                return;
            }
            catch (OutOfMemoryException)
            {
                // Even waiting for a chunk allocates, and an exception that left the thread would end the process.
                Thread.Sleep(1);
            }
        }
    }

    private void TakeChunks(int index)
    {
        // Created within a chunk, so that a failure to do so reaches the caller and does not end the process.
        IWorker<TItem, TResult>? worker = null;
        Func<IWorker<TItem, TResult>> lazyWorker = () => worker ??= createWorker(index);
        foreach (Chunk<TItem, TResult> chunk in _queue.GetConsumingEnumerable())
        {
            chunk.RunOn(lazyWorker, _stop.Token);
        }

        worker?.Dispose();
    }
}
