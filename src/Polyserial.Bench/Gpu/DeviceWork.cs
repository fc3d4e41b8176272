namespace Polyserial.Bench.Gpu;

/// <summary>What one launch would cost a GPU, as <see cref="Ptx.PtxLaunch"/> counts it.</summary>
internal readonly record struct LaunchCost(
    string Kernel,
    long Fp64Slots,
    long OtherSlots,
    long Bytes,
    long LongestWarp
);

/// <summary>All that a job of so many fits asked of a device and its driver. Lock it to change it.</summary>
internal sealed class DeviceWork(int fits)
{
    public int Fits => fits;

    public List<LaunchCost> Launches { get; } = [];

    public int Copies { get; set; }

    public int Waits { get; set; }

    /// <summary>A wait is two calls: one records an event, and one sleeps on it.</summary>
    public int Calls => Launches.Count + Copies + (2 * Waits);

    public long BusBytes { get; set; }

    /// <summary>What it took to give each of the job's streams its buffers.</summary>
    public List<Allocations> Streams { get; } = [];

    /// <summary>A stream that has done nothing but its batches.</summary>
    public Allocations OfAWorker => Streams.MinBy(stream => stream.OnDevice + stream.PageLocks)!;

    public void ForgetRounds()
    {
        Launches.Clear();
        (Copies, Waits, BusBytes) = (0, 0, 0);
    }
}

internal sealed class Allocations
{
    public int OnDevice { get; set; }

    public int PageLocks { get; set; }

    public long LockedBytes { get; set; }
}
