using Polyserial.Engine.Batching;
using Polyserial.Engine.Simulation.Measures;
using Polyserial.Engine.Simulation.Storage;

namespace Polyserial.Engine.Simulation;

/// <summary>Runs a simulation design into a folder, and summarises it.</summary>
public static class Sweep
{
    /// <summary>Computes whatever the folder lacks. The same call resumes a run that was stopped in any way.</summary>
    /// <param name="design">The study.</param>
    /// <param name="folder">Where the results go. It is created if need be.</param>
    /// <param name="options">The shard and the back end.</param>
    /// <param name="progress">Is told at the start and after each stored part.</param>
    /// <param name="cancellation">
    /// Stops the run with an <see cref="OperationCanceledException"/>; stored parts are kept.
    /// </param>
    /// <returns>The summary, which is also written as summary.csv; null while other shards are unfinished.</returns>
    /// <exception cref="SimulationException">The folder holds a different sweep, or cannot be written.</exception>
    public static SweepSummary? Run(
        SimulationDesign design,
        string folder,
        SweepOptions? options = null,
        IProgress<SweepProgress>? progress = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(design);
        options ??= new();
        options.Execution.Validate();
        if (options.Shard < 0 || options.Shard >= options.ShardCount)
        {
            throw new ArgumentException(
                "The shard must be from 0 to one less than the number of shards.",
                nameof(options)
            );
        }

        using var session = new Session(options.Execution, cancellation);
        var sweep = SweepFolder.Begin(folder, design, session.BackendName, options.Extend);
        sweep.Cautions().ToList().ForEach(caution => options.Execution.OnNotice?.Invoke(caution));
        var store = new PartStore(sweep);
        Part[] own = [.. sweep.Parts.Where((_, index) => index % options.ShardCount == options.Shard)];
        Part[] wanted = [.. own.Where(part => !IsDone(store, part, options.Execution.OnNotice, cancellation))];
        Compute(design, wanted, store, session, progress);
        store.RemoveLeftovers(own);
        if (options.ShardCount > 1 && !sweep.Parts.All(new PartStore(sweep).HasFile))
        {
            return null;
        }

        SweepSummary summary = Summariser.Summarise(sweep, cancellation);
        sweep.SaveSummary(summary);
        return summary;
    }

    /// <summary>Summarises what a folder holds, and names what is missing. It changes nothing.</summary>
    /// <param name="folder">The sweep's folder.</param>
    /// <param name="cancellation">Stops the reading with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="SimulationException">The folder holds no sweep that this release can read.</exception>
    public static SweepSummary Summarize(string folder, CancellationToken cancellation = default) =>
        Summariser.Summarise(SweepFolder.Open(folder), cancellation);

    private static bool IsDone(PartStore store, Part part, Action<string>? onNotice, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        bool intact = store.IsIntact(part);
        if (!intact && store.HasFile(part))
        {
            onNotice?.Invoke($"The file of {part} is damaged, and is computed again.");
        }

        return intact;
    }

    private static void Compute(
        SimulationDesign design,
        Part[] parts,
        PartStore store,
        Session session,
        IProgress<SweepProgress>? progress
    )
    {
        long repetitions = parts.Sum(part => (long)part.Count),
            done = 0;
        IEnumerable<(SimulationCondition, int)> items = parts.SelectMany(part =>
            Enumerable
                .Range(part.First, part.Count)
                .Select(repetition => (design.Conditions[part.Condition], repetition))
        );
        progress?.Report(new(0, repetitions * design.Methods.Count));
        var rows = new List<RepetitionFit>();
        int current = 0;
        foreach (RepetitionFit[] fits in session.Run(new RepetitionJob(design), items, repetitions))
        {
            rows.AddRange(fits);
            if (rows.Count == parts[current].Count * design.Methods.Count)
            {
                store.Write(parts[current++], rows);
                progress?.Report(new(done += rows.Count, repetitions * design.Methods.Count));
                rows.Clear();
            }
        }
    }
}
