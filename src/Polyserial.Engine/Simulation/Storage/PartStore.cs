using Polyserial.Engine.Randomness;
using Polyserial.Shared;

namespace Polyserial.Engine.Simulation.Storage;

/// <summary>
/// The part files of a sweep, as they stood when this was made. Each name ends in a checksum of the sweep's identity
/// and the file's bytes, so a damaged or foreign file is known before it is parsed.
/// </summary>
internal sealed class PartStore(SweepFolder sweep)
{
    private const string Extension = ".parquet";

    private readonly ILookup<string, string> _files = (
        Directory.Exists(sweep.PartsPath) ? Directory.GetFiles(sweep.PartsPath) : []
    ).ToLookup(path => string.Join('-', Path.GetFileName(path).Split('-').Take(2)));

    private readonly Dictionary<Part, string> _intact = [];

    public PartColumns Columns { get; } = new(sweep.Design.Conditions.Max(condition => condition.Truth.Levels) - 1);

    public bool IsEmpty => _files.Count == 0;

    public bool HasFile(Part part) => Candidates(part).Any();

    public bool IsIntact(Part part) => ReadBytes(part) is not null;

    /// <summary>The part's rows, with the columns wanted; null where it is missing or damaged.</summary>
    public RepetitionFit[]? Read(Part part, Func<string, bool> wanted) =>
        ReadBytes(part) is { } bytes
            ? Columns.ReadAsync(new MemoryStream(bytes), wanted).GetAwaiter().GetResult()
            : null;

    public void Write(Part part, List<RepetitionFit> rows)
    {
        using var memory = new MemoryStream();
        Columns.WriteAsync(memory, rows).GetAwaiter().GetResult();
        string path = PathFor(part, memory.GetBuffer().AsSpan(0, (int)memory.Length));
        sweep.Guard(() =>
        {
            try
            {
                AtomicFile.Write(path, memory.WriteTo);
            }
            catch (FileNotFoundException) when (File.Exists(path))
            {
                // An overlapping run stored the same part, and cleared our temporary file away.
            }
        });
        _intact[part] = path;
    }

    /// <summary>Deletes what finished parts have replaced: damaged, shorter and half-written files.</summary>
    public void RemoveLeftovers(IEnumerable<Part> parts)
    {
        foreach (Part part in parts)
        {
            foreach (string path in _files[part.Place].Where(path => path != _intact[part]))
            {
                sweep.Guard(() => File.Delete(path));
            }
        }
    }

    private IEnumerable<string> Candidates(Part part) =>
        _files[part.Place]
            .Where(path =>
                Path.GetFileName(path).StartsWith(part.Stem + "-", StringComparison.Ordinal)
                && Path.GetExtension(path) == Extension
            )
            .Order(StringComparer.Ordinal);

    private byte[]? ReadBytes(Part part)
    {
        foreach (string path in Candidates(part).Where(File.Exists))
        {
            byte[] bytes = File.ReadAllBytes(path);
            if (path == PathFor(part, bytes))
            {
                _intact[part] = path;
                return bytes;
            }
        }

        return null;
    }

    private string PathFor(Part part, ReadOnlySpan<byte> bytes) =>
        Path.Combine(
            sweep.PartsPath,
            $"{part.Stem}-{Digest.Of($"{sweep.Identity};{part.Stem}", bytes):x16}{Extension}"
        );
}
