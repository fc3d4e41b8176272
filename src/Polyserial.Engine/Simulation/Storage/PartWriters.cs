namespace Polyserial.Engine.Simulation.Storage;

/// <summary>
/// Stores parts beside the calling thread, which alone could not keep up with many cores or a GPU. Disposing waits for
/// the parts under way, so a run that stops keeps them.
/// </summary>
/// <param name="store">Stores a part. Many threads call it at once.</param>
/// <param name="threads">The threads of the sweep. With one, a part is stored at once.</param>
/// <param name="onStored">Is told of each stored part, in their order and on the calling thread.</param>
internal sealed class PartWriters(Action<Part, PartRows> store, int threads, Action<Part> onStored) : IDisposable
{
    private readonly Queue<(Part Part, Task Writing)> _underWay = [];

    public void Add(Part part, PartRows rows)
    {
        if (threads == 1)
        {
            store(part, rows);
            onStored(part);
            return;
        }

        _underWay.Enqueue((part, Task.Run(() => store(part, rows))));
        while (_underWay.Count > threads / 2 || (_underWay.Count > 0 && _underWay.Peek().Writing.IsCompleted))
        {
            AwaitFirst();
        }
    }

    /// <summary>Waits for every part, and throws what stopped any.</summary>
    public void Finish()
    {
        while (_underWay.Count > 0)
        {
            AwaitFirst();
        }
    }

    // Parts are left here only by another failure, which is the one to report.
    public void Dispose() =>
        Task.WhenAll(_underWay.Select(each => each.Writing))
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing)
            .GetAwaiter()
            .GetResult();

    private void AwaitFirst()
    {
        (Part part, Task writing) = _underWay.Dequeue();
        writing.GetAwaiter().GetResult();
        onStored(part);
    }
}
