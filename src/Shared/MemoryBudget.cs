namespace Polyserial.Shared;

/// <summary>Refuses work that would not fit in memory, before the time is spent or the process is killed.</summary>
internal static class MemoryBudget
{
    // Asking the system takes longer than work that needs less than this.
    private const double TrivialBytes = 8e6;

    /// <summary>The most that the managed heap can hold from now on, with what it holds already.</summary>
    public static double HeapBytes(ProcessLimits limits)
    {
        // Under `ulimit -v` the heap has a fixed range, and the collector needs part of it to move objects into.
        double range =
            GC.GetConfigurationVariables().GetValueOrDefault("GCRegionRange") is long bytes and > 0
                ? 0.7 * bytes
                : double.PositiveInfinity;
        double held = Math.Max(GC.GetGCMemoryInfo().TotalCommittedBytes, GC.GetTotalMemory(false));
        return Math.Min(range, held + (0.7 * limits.Writable));
    }

    /// <param name="bytes">What the work will hold.</param>
    /// <param name="cause">The size that asks for it, as the subject of "need": "10,000 resamples".</param>
    /// <param name="advice">A sentence that says what to make smaller.</param>
    /// <exception cref="ArgumentException">
    /// It does not fit. The inner exception is an <see cref="InsufficientMemoryException"/>.
    /// </exception>
    public static void Require(double bytes, Phrase cause, Phrase advice)
    {
        if (IsTrivial(bytes) || bytes <= Spare())
        {
            return;
        }

        GC.Collect();
        if (Spare() is var spare && bytes > spare)
        {
            Phrase reason = $"{cause} need {Size(bytes)} of memory, and {Size(spare)} can be spared. {advice}";
            throw reason.AttachTo(new ArgumentException(reason.ToString(), new InsufficientMemoryException()));
        }
    }

    /// <summary>Lets a path that runs for every fit skip the wording of a cause.</summary>
    public static bool IsTrivial(double bytes) => bytes < TrivialBytes;

    /// <summary>Half of what is free leaves room for the work's lesser needs, and for the caller's own copy.</summary>
    private static double Spare()
    {
        double most = Math.Min(HeapBytes(new()), GC.GetGCMemoryInfo().TotalAvailableMemoryBytes);
        return Math.Max(0.5 * (most - GC.GetTotalMemory(false)), 0);
    }

    private static Phrase Size(double bytes) =>
        bytes < 1e9 ? Phrase.From($"{bytes / 1e6:0} MB") : Phrase.From($"{bytes / 1e9:#,0.0} GB");
}
