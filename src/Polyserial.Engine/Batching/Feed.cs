using System.Runtime.ExceptionServices;

namespace Polyserial.Engine.Batching;

/// <summary>
/// Reads items one ahead and packs them into chunks. If reading fails, the items before are still run.
/// </summary>
internal sealed class Feed<TItem> : IDisposable
{
    private readonly Func<TItem, ItemSize> _sizeOf;
    private readonly IEnumerator<TItem> _items;
    private readonly long? _count;
    private ExceptionDispatchInfo? _failure;
    private double _work;
    private long _seen;
    private int _lastTaken;

    public Feed(IEnumerable<TItem> items, Func<TItem, ItemSize> sizeOf, long? count)
    {
        _sizeOf = sizeOf;
        _items = items.GetEnumerator();
        _count = count;
        Advance();
    }

    public bool HasMore { get; private set; }

    public ItemSize NextSize { get; private set; }

    /// <summary>Rows × fits of the whole stream, going by the items so far.</summary>
    public double ExpectedWork => _count is { } count ? _work / _seen * count : _work;

    public Chunk<TItem, TResult> Take<TResult>(ChunkLimits limits)
    {
        var chunk = new Chunk<TItem, TResult>(capacity: _lastTaken);
        do
        {
            chunk.Add(_items.Current, NextSize);
            Advance();
        } while (
            HasMore
            && chunk.Fits < limits.Fits
            && chunk.Work < limits.Work
            && chunk.Rows + NextSize.AllRows <= limits.Rows
        );

        _lastTaken = chunk.Count;
        return chunk;
    }

    public void ThrowIfFailed() => _failure?.Throw();

    public void Dispose() => _items.Dispose();

    private void Advance()
    {
        try
        {
            HasMore = _items.MoveNext();
            NextSize = HasMore ? _sizeOf(_items.Current) : default;
            _work += NextSize.Work;
            _seen += NextSize.Samples;
        }
        catch (Exception failure)
        {
            HasMore = false;
            _failure = ExceptionDispatchInfo.Capture(failure);
        }
    }
}
