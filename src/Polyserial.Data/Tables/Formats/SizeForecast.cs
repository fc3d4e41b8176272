namespace Polyserial.Data.Tables.Formats;

/// <summary>Foresees whether a text file has too many lines, which takes far less time than reading them.</summary>
internal sealed class SizeForecast(Stream file, bool isPacked)
{
    private const int ReadAhead = 1 << 18;

    /// <summary>
    /// Whether there are more than <paramref name="most"/> lines. They are counted only where those read so far
    /// suggest that the file comes near that.
    /// </summary>
    public bool Exceeds(long linesRead, long most)
    {
        long position = file.CanSeek ? file.Position : 0;
        if (position == 0 || (double)linesRead * file.Length / Math.Max(1, position - ReadAhead) < most / 4)
        {
            return false;
        }

        file.Position = 0;
        using (Stream? unpacked = isPacked ? new GzipContent(new PeekedStream(file)) : null)
        {
            byte[] buffer = new byte[1 << 18];
            long feeds = 0;
            long returns = 0;
            for (int length; (length = (unpacked ?? file).Read(buffer)) > 0;)
            {
                feeds += buffer.AsSpan(0, length).Count((byte)'\n');
                returns += feeds > 0 ? 0 : buffer.AsSpan(0, length).Count((byte)'\r');
                if (Math.Max(feeds, returns) > most)
                {
                    return true;
                }
            }
        }

        file.Position = position;
        return false;
    }
}
