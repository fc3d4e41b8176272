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

    /// <summary>The streams that the job took, and what it took to give them their buffers.</summary>
    public int Streams { get; set; }

    public int Allocations { get; set; }

    public int PageLocks { get; set; }

    public long LockedBytes { get; set; }
}
