using System.Collections.Concurrent;
using System.Globalization;
using Polyserial.Ptx;

namespace Polyserial.StandIns;

/// <summary>From STAND_IN_FAULT: "compiler", "memory BYTES", or "lost THREADS" by a larger launch.</summary>
internal readonly record struct Fault(string? Kind, long Limit)
{
    public static Fault Named() =>
        Environment.GetEnvironmentVariable("STAND_IN_FAULT")?.Split(' ') switch
        {
            [var kind, var limit] => new(kind, long.Parse(limit, CultureInfo.InvariantCulture)),
            var words => new(words?[0], 0),
        };
}

/// <summary>One stand-in CUDA card. It notes its contexts, and each kernel's first launch, in STAND_IN_LOG.</summary>
internal sealed class Card(int groupSize, Fault fault)
{
    private static readonly Lock LogLock = new();

    private readonly ConcurrentDictionary<string, bool> _launched = [];
    private bool _isOpen;

    public PtxMemory Memory { get; } = new();

    public Fault Fault => fault;

    public bool IsOpen => _isOpen;

    /// <summary>As with a real card, every call fails from then on.</summary>
    public bool IsLost { get; private set; }

    /// <summary>False where a context is open already.</summary>
    public bool Open(int flags)
    {
        Log($"context with flags {flags}");
        return !Interlocked.Exchange(ref _isOpen, true);
    }

    public void Close() => _isOpen = false;

    public bool HasRoomFor(long bytes) => fault.Kind != "memory" || Memory.Bytes + bytes <= fault.Limit;

    public void Free(long address)
    {
        if (address != 0)
        {
            Memory.Free(address);
        }
    }

    /// <summary>By CUDA's numbers: an sm_80 card with two multiprocessors, on a bus (33) of its own.</summary>
    public int Attribute(int attribute) =>
        attribute switch
        {
            1 or 2 or 3 or 4 or 33 => groupSize,
            5 or 6 or 7 => int.MaxValue,
            8 or 9 => 48 << 10,
            10 => 32,
            16 => 2,
            19 or 91 => 1,
            39 => 2 * groupSize,
            75 => 8,
            _ => 0,
        };

    public void Launch(string name, PtxProgram program, byte[] arguments, int groups, int threads)
    {
        if (_launched.TryAdd(name, true))
        {
            Log($"{name} on the card with groups of {groupSize}");
        }

        if (fault.Kind == "lost" && groups * threads > fault.Limit)
        {
            IsLost = true;
            return;
        }

        _ = new PtxLaunch(program, Memory, arguments, groups, threads);
    }

    private static void Log(string line)
    {
        lock (LogLock)
        {
            File.AppendAllLines(Environment.GetEnvironmentVariable("STAND_IN_LOG") ?? "/dev/null", [line]);
        }
    }
}
