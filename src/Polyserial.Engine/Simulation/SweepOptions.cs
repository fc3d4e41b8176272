namespace Polyserial.Engine.Simulation;

/// <summary>Which share of a sweep to run, and how.</summary>
public sealed record SweepOptions
{
    /// <summary>This process's shard, from 0. Shards may run at the same time in one folder.</summary>
    public int Shard { get; init; }

    /// <summary>How many shards share the sweep.</summary>
    public int ShardCount { get; init; } = 1;

    /// <summary>Allows more repetitions than the folder was begun with, and keeps those that it holds.</summary>
    public bool Extend { get; init; }

    /// <summary>Is told of damaged parts and the like. By default <see cref="Execution"/>'s listener is.</summary>
    public Action<string>? OnNotice { get => field ?? Execution.OnNotice; init; }

    /// <summary>Where to compute.</summary>
    public ExecutionOptions Execution { get; init; } = new();
}

/// <summary>How far a run has come, in fits.</summary>
/// <param name="Done">The fits that this run has stored.</param>
/// <param name="Total">The fits that this run has to make; those of earlier runs are not counted.</param>
public readonly record struct SweepProgress(long Done, long Total);
