using System.Collections.Concurrent;
using System.IO.Hashing;
using Polyserial.Engine.Randomness;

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
    private readonly ConcurrentBag<PartRows> _spareRows = [];

    private PartColumns Columns { get; } = sweep.Study.Columns;

    public bool IsEmpty => _files.Count == 0;

    public bool HasFile(Part part) => Candidates(part).Any();

    public bool IsIntact(Part part)
    {
        MemoryStream memory = EmptyStream();
        bool isIntact = Load(part, memory);
        _spareStreams.Add(memory);
        return isIntact;
    }

    /// <summary>Room for a part's fits, which <see cref="Write"/> takes back.</summary>
    public PartRows RowsFor(Part part) =>
        (_spareRows.TryTake(out PartRows? spare) ? spare : new(Columns.Thresholds)).Resize(
            part.Count * sweep.Design.FitsPerRepetition
        );

    /// <summary>Shows the wanted columns to the reader. False where the part is missing or damaged.</summary>
    public bool Read(Part part, Func<string, bool> wanted, Action<PartRows> reader)
    {
        MemoryStream memory = EmptyStream();
        bool isIntact = Load(part, memory);
        if (isIntact)
        {
            PartRows rows = RowsFor(part);
            Columns.ReadAsync(memory, wanted, rows).GetAwaiter().GetResult();
            reader(rows);
            _spareRows.Add(rows);
        }

        _spareStreams.Add(memory);
        return isIntact;
    }

    /// <summary>Every column, until the next part is read; nothing where the part is missing or damaged.</summary>
    public IEnumerable<RepetitionFit> Read(Part part)
    {
        IEnumerable<RepetitionFit> fits = [];
        Read(
            part,
            _ => true,
            rows => fits = Enumerable.Range(0, rows.Count).Select(row => new RepetitionFit(rows, row))
        );
        return fits;
    }

    /// <summary>Several threads may write and read at once.</summary>
    public void Write(Part part, PartRows rows)
    {
        MemoryStream memory = EmptyStream();
        Columns.WriteAsync(memory, rows).GetAwaiter().GetResult();
        _spareRows.Add(rows);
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
                sweep.Guard(() => SharedFile.Delete(path));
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

    private MemoryStream EmptyStream()
    {
        MemoryStream memory = _spareStreams.TryTake(out MemoryStream? spare) ? spare : new();
        memory.SetLength(0);
        return memory;
    }

    /// <summary>Reads the part's file into the stream. False where no file of it is intact.</summary>
    private bool Load(Part part, MemoryStream memory)
    {
        foreach (string path in Candidates(part).Where(File.Exists))
        {
            using FileStream file = SharedFile.OpenRead(path);
            memory.SetLength(file.Length);
            Span<byte> bytes = memory.GetBuffer().AsSpan(0, (int)memory.Length);
            file.ReadExactly(bytes);
            if (path == PathFor(part, bytes))
            {
                _intact[part] = path;
                return true;
            }
        }

        return false;
    }

    private string PathFor(Part part, ReadOnlySpan<byte> bytes)
    {
        // Managed SHA-256 of the whole file would take a third of what the host has for each of a GPU's fits.
        ReadOnlySpan<byte> content = sweep.Manifest.Format < 3 ? bytes : XxHash128.Hash(bytes);
        long checksum = Digest.Of($"{sweep.Identity};{part.Stem}", content);
        return Path.Combine(sweep.PartsPath, $"{part.Stem}-{checksum:x16}{Extension}");
    }
}
