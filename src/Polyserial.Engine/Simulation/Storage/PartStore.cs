using System.Collections.Concurrent;
using System.Security.Cryptography;
using System.Text;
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

    private readonly ConcurrentDictionary<Part, string> _intact = [];

    // A new one would be a large object, and many of those bring on a full garbage collection.
    private readonly ConcurrentBag<MemoryStream> _spareStreams = [];

    public PartColumns Columns { get; } = new(sweep.Design.Conditions.Max(condition => condition.Truth.Levels) - 1);

    public bool IsEmpty => _files.Count == 0;

    public bool HasFile(Part part) => Candidates(part).Any();

    public bool IsIntact(Part part) => ReadBytes(part) is not null;

    /// <summary>
    /// Reads the wanted columns into the start of the rows, which grow if need be, and returns their number; null where
    /// the part is missing or damaged.
    /// </summary>
    public int? Read(Part part, Func<string, bool> wanted, ref RepetitionFit[] rows)
    {
        if (ReadBytes(part) is not { } bytes)
        {
            return null;
        }

        ArraySegment<RepetitionFit> read = Columns
            .ReadAsync(new MemoryStream(bytes), wanted, rows)
            .GetAwaiter()
            .GetResult();
        rows = read.Array!;
        return read.Count;
    }

    /// <summary>Every column; nothing where the part is missing or damaged.</summary>
    public IEnumerable<RepetitionFit> Read(Part part)
    {
        RepetitionFit[] rows = [];
        Read(part, _ => true, ref rows);
        return rows;
    }

    /// <summary>Several threads may write and read at once.</summary>
    public void Write(Part part, RepetitionFit[][] repetitions)
    {
        MemoryStream memory = _spareStreams.TryTake(out MemoryStream? spare) ? spare : new();
        memory.SetLength(0);
        Columns.WriteAsync(memory, repetitions).GetAwaiter().GetResult();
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
        _spareStreams.Add(memory);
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

    /// <summary>The checksum is the first 64 bits of SHA-256, which the framework computes in hardware.</summary>
    private string PathFor(Part part, ReadOnlySpan<byte> bytes)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        hash.AppendData(Encoding.UTF8.GetBytes($"{sweep.Identity};{part.Stem}"));
        hash.AppendData(bytes);
        string checksum = Convert.ToHexStringLower(hash.GetHashAndReset().AsSpan(0, sizeof(long)));
        return Path.Combine(sweep.PartsPath, $"{part.Stem}-{checksum}{Extension}");
    }
}
