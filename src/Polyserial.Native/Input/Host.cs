namespace Polyserial.Native.Input;

/// <summary>What the loader found out about the process.</summary>
internal static class Host
{
    // Asking reads the environment, which a loop of small fits would notice.
    private static readonly int Cores = new ExecutionOptions().ThreadCount;

    public static string? InstructionSet { get; set; }

    public static bool IsForked { get; set; }

    // A forked worker has siblings on the other cores.
    private static int DefaultThreads => IsForked ? 1 : Cores;

    /// <summary>On simd. A call that can use a GPU takes a <see cref="BackendChoice"/>.</summary>
    public static ExecutionOptions Execution(Arguments arguments, bool offersSingle = false)
    {
        var options = new ExecutionOptions
        {
            Backend = Backend.Simd,
            Precision = (offersSingle ? arguments.Choice<Precision>(Setting.Precision) : null) ?? Precision.Double,
            Threads = arguments.Count(Setting.Threads) ?? DefaultThreads,
        };
        options.Validate();
        return options with { Threads = Math.Min(options.ThreadCount, Heap.MostThreads) };
    }

    public static Fields Describe() =>
        new()
        {
            { "version", ProgramVersion.Release(ProgramVersion.Current) },
            { "instruction_set", InstructionSet },
            { "threads", DefaultThreads },
        };
}
