namespace Polyserial.Data.Tables.Formats;

/// <summary>Shows the first bytes of a stream, even a pipe, without using them up.</summary>
internal sealed class PeekedStream : ForwardStream
{
    private const int HeadLength = 4096;

    private readonly Stream _inner;
    private readonly byte[] _head = new byte[HeadLength];
    private readonly int _headLength;
    private int _served;

    public PeekedStream(Stream inner)
    {
        _inner = inner;
        _headLength = inner.ReadAtLeast(_head, HeadLength, throwOnEndOfStream: false);
    }

    public ReadOnlySpan<byte> Head => _head.AsSpan(0, _headLength);

    /// <summary>How many bytes have been handed out.</summary>
    public long Consumed { get; private set; }

    public override int Read(Span<byte> buffer)
    {
        int length = Math.Min(buffer.Length, _headLength - _served);
        Head.Slice(_served, length).CopyTo(buffer);
        _served += length;

        // A short head was all there is, and a terminal would wait for more if it were asked again.
        length = length == 0 && _headLength == HeadLength ? _inner.Read(buffer) : length;
        Consumed += length;
        return length;
    }

    public Stream ToSeekable(int most = Limits.BufferedBytes)
    {
        if (_inner.CanSeek)
        {
            _inner.Position = 0;
            return _inner;
        }

        var copy = new MemoryStream();
        byte[] buffer = new byte[1 << 16];
        for (int length; (length = Read(buffer)) > 0;)
        {
            if (copy.Length + length > most)
            {
                throw new InputException(
                    $"Piped or gzipped Excel and Parquet input is limited to {most:N0} bytes. "
                        + "Save it as a plain file and name that."
                );
            }

            copy.Write(buffer, 0, length);
        }

        copy.Position = 0;
        return copy;
    }
}
