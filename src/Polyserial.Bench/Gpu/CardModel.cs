namespace Polyserial.Bench.Gpu;

/// <summary>
/// A card by its maker's peak rates, and a model of the time that a fit takes with it and 16 host cores.
/// </summary>
/// <param name="Name">The card.</param>
/// <param name="Fp64Rate">Double-precision instructions a second.</param>
/// <param name="OtherRate">Single-precision instructions a second, which stands for all others too.</param>
/// <param name="MemoryRate">Bytes a second.</param>
/// <param name="Clock">Cycles a second.</param>
internal sealed record CardModel(string Name, double Fp64Rate, double OtherRate, double MemoryRate, double Clock)
{
    public const int Cores = 16;

    private const int Workers = 2 * Cores;

    // These are assumptions. The bus is PCIe 4.0 x16, with both directions sharing one rate.
    private const double BusRate = 24e9;
    private const double SecondsPerCall = 5e-6;
    private const double SecondsPerWait = 50e-6;
    private const double CyclesPerInstructionOfALoneWarp = 16;
    private const double SecondsPerAllocation = 200e-6;
    private const double PageLockRate = 2e9;

    public static CardModel[] All { get; } =
    [
        new("H100", 16.7e12, 33.4e12, 3.35e12, 1.98e9),
        new("A100", 4.85e12, 9.75e12, 1.555e12, 1.41e9),
        new("RTX 4090", 0.645e12, 41.3e12, 1.008e12, 2.52e9),
    ];

    /// <summary>The seconds that a fit takes on simd.</summary>
    public static double SecondsWithout(HostTimes host) => Math.Max(host.Fitting / Cores, host.Caller) + host.Serial;

    /// <summary>
    /// What a process's first job pays to give every worker its buffers, during which nothing else runs.
    /// </summary>
    public static double SecondsToAllocate(DeviceWork work)
    {
        static double Of(Allocations made) =>
            ((made.OnDevice + made.PageLocks) * SecondsPerAllocation) + (made.LockedBytes / PageLockRate);
        return work.Streams.Sum(Of) + ((Workers - work.Streams.Count) * Of(work.OfAWorker));
    }

    public static double OnBus(DeviceWork work) => work.BusBytes / BusRate / work.Fits;

    public static double InDriver(DeviceWork work) => work.Calls * SecondsPerCall / work.Fits;

    public double Busy(LaunchCost launch) =>
        Math.Max((launch.Fp64Slots / Fp64Rate) + (launch.OtherSlots / OtherRate), launch.Bytes / MemoryRate);

    public double Busy(DeviceWork work) => work.Launches.Sum(Busy) / work.Fits;

    /// <summary>A fit's share of the waits for launches too small to fill the card, and for threads to wake.</summary>
    public double Latency(DeviceWork work)
    {
        double Unfilled(LaunchCost launch) =>
            Math.Max((launch.LongestWarp * CyclesPerInstructionOfALoneWarp / Clock) - Busy(launch), 0);
        return ((work.Waits * SecondsPerWait) + work.Launches.Sum(own => SecondsPerCall + Unfilled(own))) / work.Fits;
    }

    /// <summary>
    /// The seconds that a fit takes once the buffers are there. Each worker goes round between the cores, the driver,
    /// the bus and the card, and queues at each with the others. In such a closed network a round takes G(n)/G(n − 1)
    /// for n workers, where G is the convolution over the stations of demandᵏ/∏ min(j, servers) (Buzen 1973).
    /// </summary>
    public double Seconds(HostTimes host, DeviceWork work)
    {
        (double Demand, int Servers)[] stations =
        [
            (host.Fitting + InDriver(work), Cores),
            (InDriver(work), 1),
            (OnBus(work), 1),
            (Busy(work), 1),
            (Latency(work), Workers),
        ];
        double[] g = [1, .. new double[Workers]];
        foreach ((double demand, int servers) in stations)
        {
            for (int n = Workers; n > 0; n--)
            {
                double factor = 1;
                for (int k = 1; k <= n; k++)
                {
                    factor *= demand / host.Fitting / Math.Min(k, servers);
                    g[n] += factor * g[n - k];
                }
            }
        }

        return Math.Max(host.Fitting * g[Workers] / g[Workers - 1], host.Caller) + host.Serial;
    }
}
