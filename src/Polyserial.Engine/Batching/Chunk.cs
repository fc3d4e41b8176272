using System.Runtime.ExceptionServices;
using System.Runtime.InteropServices;

namespace Polyserial.Engine.Batching;

/// <summary>How many rows each of an item's samples has, and how many fits are made to each.</summary>
internal readonly record struct ItemSize(int Rows, int Fits, int Samples = 1)
{
    public long AllRows => (long)Rows * Samples;

    /// <summary>Rows times fits, which the time to evaluate is proportional to.</summary>
    public long Work => AllRows * Fits;
}

/// <summary>A chunk of a batch is closed once it reaches any of these. Work is rows times fits.</summary>
internal readonly record struct ChunkLimits(long Fits, long Rows, long Work);

/// <summary>Consecutive items that one worker takes at a time, with their results.</summary>
internal sealed class Chunk<TItem, TResult>(int capacity)
{
    private readonly List<TItem> _items = new(capacity);
    private readonly List<TResult> _results = [];
    private readonly TaskCompletionSource _done = new();
    private Exception? _failure;

    public int Count => _items.Count;

    public long Rows { get; private set; }

    public long Fits { get; private set; }

    public long Work { get; private set; }

    public void Add(TItem item, ItemSize size)
    {
        _items.Add(item);
        Rows += size.AllRows;
        Fits += (long)size.Fits * size.Samples;
        Work += size.Work;
    }

    public void RunOn(Func<IWorker<TItem, TResult>> worker, CancellationToken cancellation)
    {
        try
        {
            _results.Capacity = _items.Count;
            worker().Process(CollectionsMarshal.AsSpan(_items), _results, cancellation);
        }
        catch (Exception failure)
        {
            _failure = failure;
        }

        _done.SetResult();
    }

    /// <summary>Waits for the chunk, and returns what was finished.</summary>
    public List<TResult> Results()
    {
        _done.Task.Wait(CancellationToken.None);
        return _results;
    }

    /// <summary>Throws whatever stopped the rest.</summary>
    public void ThrowIfFailed()
    {
        if (_failure is not null)
        {
            ExceptionDispatchInfo.Throw(_failure);
        }
    }
}
