using System.Runtime.InteropServices;

namespace Polyserial.Engine.Batching;

/// <summary>An item from which those after it follow, as a study's repetitions do.</summary>
internal interface IConsecutive<out TItem>
{
    TItem After(int steps);
}

/// <summary>
/// Consecutive items of one size. The one thread that hands out all work could not keep up with many cores or a GPU
/// if it passed over each.
/// </summary>
internal readonly record struct Block<TItem>(TItem First, int Count)
    where TItem : IConsecutive<TItem>
{
    /// <summary>How many items a block takes: some tens of small ones, and a large one alone.</summary>
    public static int CountFor(ItemSize size) => (int)Math.Clamp(16_384 / Math.Max(size.Work, 1), 1, 32);
}

/// <summary>Has a worker take the items of each block, and drops their results.</summary>
internal sealed class BlockWorker<TItem, TResult>(IWorker<TItem, TResult> worker) : IWorker<Block<TItem>, Block<TItem>>
    where TItem : IConsecutive<TItem>
{
    private readonly List<TItem> _items = [];
    private readonly List<TResult> _results = [];

    public void Process(ReadOnlySpan<Block<TItem>> items, List<Block<TItem>> results, CancellationToken cancellation)
    {
        _items.Clear();
        _results.Clear();
        foreach (Block<TItem> block in items)
        {
            for (int i = 0; i < block.Count; i++)
            {
                _items.Add(block.First.After(i));
            }
        }

        try
        {
            worker.Process(CollectionsMarshal.AsSpan(_items), _results, cancellation);
        }
        finally
        {
            for (int i = 0, left = _results.Count; i < items.Length && items[i].Count <= left; left -= items[i++].Count)
            {
                results.Add(items[i]);
            }
        }
    }

    public void Dispose() => worker.Dispose();
}
