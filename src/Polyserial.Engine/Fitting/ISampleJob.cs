using Polyserial.Engine.Batching;

namespace Polyserial.Engine.Fitting;

/// <summary>
/// What the batch driver runs: each item is one sample with its fits. <see cref="Prepare"/> and <see cref="Collect"/>
/// are called from many threads at once.
/// </summary>
internal interface ISampleJob<in TItem, out TResult>
{
    /// <summary>Whether its fits are made in double precision whatever was asked for.</summary>
    bool NeedsDouble => false;

    ItemSize SizeOf(TItem item);

    /// <summary>Is told of the next item while one is under way, so that its rows can be fetched from memory.</summary>
    void Expect(TItem item) { }

    /// <summary>Loads the workspace's sample and adds its fits.</summary>
    void Prepare(TItem item, Workspace workspace);

    /// <summary>Reads the finished fits.</summary>
    TResult Collect(TItem item, Workspace workspace);
}
