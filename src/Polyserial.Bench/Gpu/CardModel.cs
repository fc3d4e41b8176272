namespace Polyserial.Bench.Gpu;

/// <summary>
/// A card by its maker's peak rates, and a model of the time that a job takes with it and 16 host cores.
/// </summary>
/// <param name="Name">The card.</param>
/// <param name="Fp64Rate">Double-precision instructions a second.</param>
/// <param name="OtherRate">Single-precision instructions a second, which stands for all others too.</param>
/// <param name="MemoryRate">Bytes a second.</param>
/// <param name="Clock">Cycles a second.</param>
internal sealed record CardModel(string Name, double Fp64Rate, double OtherRate, double MemoryRate, double Clock)
{
    public const int Cores = 16;

    // These four are assumptions. The bus is PCIe 4.0 x16, with both directions sharing one rate.
    private const double BusRate = 24e9;
    private const double SecondsPerCall = 5e-6;
    private const double SecondsPerWait = 50e-6;
    private const double CyclesPerInstructionOfALoneWarp = 16;

    public static CardModel[] All { get; } =
    [new("A100", 4.85e12, 9.75e12, 1.555e12, 1.41e9), new("RTX 4090", 0.645e12, 41.3e12, 1.008e12, 2.52e9)];

    /// <summary>The seconds that a job takes on simd.</summary>
    public static double SecondsWithout(GpuJob job, HostTimes host) =>
        Math.Max(host.Fitting / Cores, host.Caller) + Serial(job, host);

    /// <summary>What no fitting overlaps.</summary>
    public static double Serial(GpuJob job, HostTimes host) => host.Pauses + (host.Summary / job.SummaryThreads);

    /// <summary>The seconds for which each thing that the threads share is busy.</summary>
    public (string Name, double Seconds)[] Loads(HostTimes host, DeviceWork work) =>
        [
            ("the card", work.Launches.Sum(Busy)),
            ("the bus", work.BusBytes / BusRate),
            ("the driver", work.Calls * SecondsPerCall),
            ("the host's cores", (host.Fitting + (work.Calls * SecondsPerCall)) / Cores),
            ("the calling thread", host.Caller),
        ];

    /// <summary>
    /// Each thread goes round between its own work and the card, the bus and the driver, where it queues with the
    /// others. Mean value analysis (Reiser and Lavenberg 1980) gives the rate of such a closed network.
    /// </summary>
    public double Seconds(GpuJob job, HostTimes host, DeviceWork work)
    {
        double[] loads = [.. Loads(host, work).Select(load => load.Seconds)],
            shared = loads[..3],
            queues = new double[shared.Length];
        double alone = host.Fitting - host.Caller + Idle(work),
            seconds = 0;
        for (int threads = 1; threads <= Cores; threads++)
        {
            double[] stays = [.. shared.Zip(queues, (load, queue) => load * (1 + queue))];
            seconds = (alone + stays.Sum()) / threads;
            queues = Array.ConvertAll(stays, stay => stay / seconds);
        }

        return Math.Max(seconds, loads.Max()) + Serial(job, host);
    }

    /// <summary>The seconds that threads wait for launches too small to fill the card, and to be woken.</summary>
    public double Idle(DeviceWork work) =>
        (work.Waits * SecondsPerWait)
        + work.Launches.Sum(launch =>
            SecondsPerCall + Math.Max((launch.LongestWarp * CyclesPerInstructionOfALoneWarp / Clock) - Busy(launch), 0)
        );

    private double Busy(LaunchCost launch) =>
        Math.Max((launch.Fp64Slots / Fp64Rate) + (launch.OtherSlots / OtherRate), launch.Bytes / MemoryRate);
}
