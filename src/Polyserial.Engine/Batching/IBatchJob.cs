using Polyserial.Engine.Fitting;

namespace Polyserial.Engine.Batching;

/// <summary>How many rows an item has, and how many fits are made to them.</summary>
internal readonly record struct ItemSize(int Rows, int Fits);

/// <summary>
/// What the batch driver runs: each item is one sample with its fits. <see cref="Prepare"/> and <see cref="Collect"/>
/// are called from many threads at once.
/// </summary>
internal interface IBatchJob<in TItem, out TResult>
{
    ItemSize SizeOf(TItem item);

    /// <summary>Loads the workspace's sample and adds its fits.</summary>
    void Prepare(TItem item, Workspace workspace);

    /// <summary>Reads the finished fits.</summary>
    TResult Collect(TItem item, Workspace workspace);
}
