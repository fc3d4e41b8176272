using System.IO.Compression;

namespace Polyserial.Data.Tables.Formats;

/// <summary>The unpacked bytes of a gzip stream, refused if it is damaged, cut short or too large.</summary>
internal sealed class GzipContent(PeekedStream packed, long most = Limits.UnpackedBytes) : ForwardStream
{
    private readonly GZipStream _gzip = Open(packed);
    private long _length;

    public override int Read(Span<byte> buffer)
    {
        try
        {
            int length = _gzip.Read(buffer);
            _length += length;
            if (_length > Math.Max(Limits.UnpackedAtAnyRatio, Limits.GzipRatio * packed.Consumed))
            {
                throw new InputException(
                    $"The input unpacks to over {Limits.GzipRatio} times its size. "
                        + "If it is a table, unpack it with gunzip first."
                );
            }

            return _length <= most
                ? length
                : throw new InputException(
                    $"The input unpacks to more than {most:N0} bytes. Unpack it with gunzip first."
                );
        }
        catch (InvalidDataException)
        {
            throw new InputException("The gzip data is damaged or cut short. Copy or pack the file again.");
        }
    }

    protected override void Dispose(bool disposing)
    {
        _gzip.Dispose();
        base.Dispose(disposing);
    }

    private static GZipStream Open(Stream packed)
    {
        // Without this switch, a truncated download ends quietly where it was cut.
        AppContext.SetSwitch("System.IO.Compression.UseStrictValidation", true);
        return new GZipStream(packed, CompressionMode.Decompress);
    }
}
