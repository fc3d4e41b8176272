namespace Polyserial.Engine.Support;

/// <summary>Writes a file so that readers see the old content or the whole new content, never a part.</summary>
internal static class AtomicFile
{
    public static void Write(string path, Action<Stream> write) => Write(path, write, overwrite: true);

    /// <summary>Of several processes that try at once, one writes the file and the others leave it.</summary>
    public static void WriteUnlessPresent(string path, Action<Stream> write)
    {
        try
        {
            Write(path, write, overwrite: false);
        }
        catch (IOException) when (File.Exists(path))
        {
            // Another process came first.
        }
    }

    public static void WriteText(string path, Action<TextWriter> write) => Write(path, stream =>
    {
        using var writer = new StreamWriter(stream, bufferSize: 1 << 14, leaveOpen: true) { NewLine = "\n" };
        write(writer);
    });

    private static void Write(string path, Action<Stream> write, bool overwrite)
    {
        string temporary = $"{path}.{Guid.NewGuid():N}.tmp";
        try
        {
            using (var stream = new FileStream(temporary, FileMode.CreateNew, FileAccess.Write, FileShare.None, 1 << 16))
            {
                write(stream);
                stream.Flush(flushToDisk: true);
            }

            File.Move(temporary, path, overwrite);
        }
        catch when (File.Exists(temporary))
        {
            File.Delete(temporary);
            throw;
        }
    }
}
