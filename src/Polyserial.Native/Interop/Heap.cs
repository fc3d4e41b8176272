using System.Runtime;

namespace Polyserial.Native.Interop;

/// <summary>
/// Keeps the engine within what the host's process has left. At its own limit the runtime throws an exception, which
/// becomes an error. At the system's limit, or at the end of its range of addresses, it ends the process.
/// </summary>
internal static class Heap
{
    // A stack, and the addresses that malloc sets aside for each thread.
    private const double ThreadData = 8e6;
    private const double ThreadAddresses = 76e6;

    private static long? s_lastCheck;
    private static double s_mostBytes;

    /// <summary>How many threads there is room for. The thread pool ends the process if it cannot start one.</summary>
    public static int MostThreads { get; private set; } = int.MaxValue;

    /// <summary>Sets the limits anew, since the host's own use of memory changes between calls.</summary>
    /// <param name="milliseconds">How old the last limits may be. Setting them takes as long as ten small fits.</param>
    public static void Limit(int milliseconds)
    {
        if (Environment.TickCount64 - s_lastCheck < milliseconds)
        {
            return;
        }

        // A background collection would need a thread, for which there may be no room.
        GCSettings.LatencyMode = GCLatencyMode.Batch;
        var limits = new ProcessLimits();
        double threads = Math.Min(0.2 * limits.Data / ThreadData, 0.5 * limits.AddressSpace / ThreadAddresses);
        MostThreads = (int)Math.Clamp(threads - 1, 1, int.MaxValue);
        s_mostBytes = Math.Min(MemoryBudget.HeapBytes(limits), 1L << 46);
        AppContext.SetData("GCHeapHardLimit", (ulong)s_mostBytes);
        try
        {
            GC.RefreshMemoryLimit();
            s_lastCheck = Environment.TickCount64;
        }
        catch (InvalidOperationException)
        {
            // The heap holds more than that already, and the next call tries again.
            Release();
        }
    }

    /// <summary>Hands a large job's memory back, so that the host has it for the result.</summary>
    public static void ReleaseIfLarge()
    {
        if (GC.GetTotalMemory(false) > Math.Min(256e6, 0.25 * s_mostBytes))
        {
            Release();
        }
    }

    public static void Release() => GC.Collect(2, GCCollectionMode.Aggressive, blocking: true, compacting: true);
}
