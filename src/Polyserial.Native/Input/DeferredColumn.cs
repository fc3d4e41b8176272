using System.Buffers;
using System.Runtime.InteropServices;

namespace Polyserial.Native.Input;

/// <summary>
/// A column that is copied from the host when it is first read, into a pooled buffer. That happens on the worker that
/// fits it, and in its cache. Copying a batch's columns ahead of the workers made it half as slow again.
/// </summary>
internal sealed class DeferredColumn<T>(Job job, DataSets sets, int set, int length, Action<Argument, Span<T>> copy)
    : MemoryManager<T>
{
    private T[]? _buffer;

    public override Memory<T> Memory => CreateMemory(length);

    /// <summary>Gives the buffer back, if this memory is a deferred column's.</summary>
    public static void Release(ReadOnlyMemory<T> memory)
    {
        if (MemoryMarshal.TryGetMemoryManager(memory, out DeferredColumn<T>? column))
        {
            ((IDisposable)column).Dispose();
        }
    }

    public override Span<T> GetSpan()
    {
        if (_buffer is null)
        {
            using Job.Loan loan = job.Borrow();
            _buffer = ArrayPool<T>.Shared.Rent(length);
            copy(sets[set], _buffer.AsSpan(0, length));
            if (set + 1 < sets.Count)
            {
                sets[set + 1].Raw.Prefetch();
            }
        }

        return _buffer.AsSpan(0, length);
    }

    public override MemoryHandle Pin(int elementIndex = 0) => throw new NotSupportedException();

    public override void Unpin() => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        if (Interlocked.Exchange(ref _buffer, null) is { } buffer)
        {
            ArrayPool<T>.Shared.Return(buffer);
        }
    }
}
