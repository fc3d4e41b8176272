using System.Runtime.InteropServices;
using System.Text;

namespace Polyserial.Shared;

/// <summary>Writes a file so that readers see the old content or the whole new content, never a part.</summary>
internal sealed class AtomicFile : IDisposable
{
    private readonly string _path;
    private readonly string _temporary;

    private readonly Output _stream;
    private StreamWriter? _writer;

    public AtomicFile(string path)
    {
        _path = path;
        _temporary = $"{path}.{Path.GetRandomFileName()[..8]}.tmp";
        _stream = new Output(_temporary);
    }

    public TextWriter Writer => _writer ??= new(_stream, bufferSize: 1 << 15, leaveOpen: true) { NewLine = "\n" };

    public static void Write(string path, Action<Stream> write, bool overwrite = true)
    {
        using var file = new AtomicFile(path);
        write(file._stream);
        file.Commit(overwrite);
    }

    public static void WriteText(string path, Action<TextWriter> write)
    {
        using var file = new AtomicFile(path);
        write(file.Writer);
        file.Commit();
    }

    /// <summary>
    /// Puts the file in place. Without <paramref name="overwrite"/>, of several processes only the first does.
    /// </summary>
    public void Commit(bool overwrite = true)
    {
        _writer?.Flush();
        _stream.Flush(flushToDisk: true);
        _stream.Dispose();
        try
        {
            // On Unix, Move looks and then renames, and another process can come between; a hard link cannot be
            // overtaken.
            if (
                overwrite
                || OperatingSystem.IsWindows()
                || Link(Encoding.UTF8.GetBytes(_temporary + '\0'), Encoding.UTF8.GetBytes(_path + '\0')) != 0
            )
            {
                SharedFile.Move(_temporary, _path, overwrite);
            }
        }
        catch (IOException) when (!overwrite && File.Exists(_path))
        {
            // Another process came first.
        }
    }

    public void Dispose()
    {
        _stream.Dispose();
        SharedFile.Delete(_temporary);
    }

    [DllImport("libc", EntryPoint = "link")]
    private static extern int Link(byte[] existing, byte[] created);

    /// <summary>Unbuffered, so that disposing it on a full disk has nothing left to fail on.</summary>
    private sealed class Output(string path)
        : FileStream(path, FileMode.CreateNew, FileAccess.Write, FileShare.None, bufferSize: 0)
    {
        // A subclass's other writes all come through here.
        public override void Write(byte[] buffer, int offset, int count)
        {
            try
            {
                base.Write(buffer, offset, count);
            }
            catch (ArgumentOutOfRangeException failure)
            {
                throw new IOException(
                    "The file is larger than the file system or a limit on this process allows.",
                    failure
                );
            }
        }
    }
}
