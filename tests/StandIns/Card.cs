using System.Globalization;
using Polyserial.Ptx;

namespace Polyserial.StandIns;

/// <summary>
/// From STAND_IN_FAULT: "init CODE", an old "driver VERSION" or "capability MAJOR", a "compiler" that refuses, no
/// "locking" of pages, only so much "memory BYTES", or a card that is "lost THREADS" by a larger launch.
/// </summary>
internal readonly record struct Fault(string? Kind, long Limit)
{
    public static Fault Named() =>
        Environment.GetEnvironmentVariable("STAND_IN_FAULT")?.Split(' ') switch
        {
            [var kind, var limit] => new(kind, long.Parse(limit, CultureInfo.InvariantCulture)),
            var words => new(words?[0], 0),
        };
}

/// <summary>One stand-in CUDA card. It notes its contexts, allocations and launches in STAND_IN_LOG.</summary>
internal sealed class Card(int number, Fault fault)
{
    public const long MemoryBytes = 1L << 30;

    private static readonly Lock LogLock = new();

    private int _users;

    public PtxMemory Memory { get; } = new();

    public Fault Fault => fault;

    public bool IsOpen => _users > 0;

    /// <summary>As with a real card, every call fails from then on.</summary>
    public bool IsLost { get; private set; }

    public void Retain()
    {
        Log($"context on card {number}");
        Interlocked.Increment(ref _users);
    }

    public void Release() => Interlocked.Decrement(ref _users);

    public bool HasRoomFor(long bytes) => fault.Kind != "memory" || Memory.Bytes + bytes <= fault.Limit;

    public long Allocate(int bytes)
    {
        Log($"allocation of {bytes} bytes");
        return Memory.Allocate(bytes);
    }

    /// <summary>By CUDA's numbers: the two parts of the compute capability.</summary>
    public int Attribute(int attribute) =>
        attribute switch
        {
            75 => fault.Kind == "capability" ? (int)fault.Limit : 9,
            76 => 0,
            _ => throw new NotSupportedException($"Attribute {attribute}"),
        };

    public void Launch(string name, PtxProgram program, byte[] arguments, int groups, int threads)
    {
        Log($"{name} on card {number} with {groups * threads} threads");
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
