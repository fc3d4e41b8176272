namespace Polyserial.Kernels;

/// <summary>
/// Arrays that are kept from one fit to the next, so that a batch stops allocating once they have grown.
/// </summary>
internal static class Buffers
{
    /// <summary>The first <paramref name="length"/> items of the buffer, with whatever they held or garbage.</summary>
    public static Span<T> Reserve<T>(ref T[] buffer, int length)
    {
        if (buffer.Length < length)
        {
            buffer = new T[length + Math.Min(length / 8, 4096)];
        }

        return buffer.AsSpan(0, length);
    }
}
