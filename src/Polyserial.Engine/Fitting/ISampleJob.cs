using Polyserial.Engine.Backends;
using Polyserial.Engine.Batching;

namespace Polyserial.Engine.Fitting;

/// <summary>
/// What the batch driver runs: each item is one sample with its fits. <see cref="Prepare"/> and <see cref="Collect"/>
/// are called from many threads at once.
/// </summary>
internal interface ISampleJob<in TItem, out TResult>
{
    ItemSize SizeOf(TItem item);

    /// <summary>Is told of the next item while one is under way, so that its rows can be fetched from memory.</summary>
    void Expect(TItem item) { }

    /// <summary>Loads the workspace's sample and adds its fits.</summary>
    void Prepare(TItem item, Workspace workspace);

    /// <summary>Reads the finished fits.</summary>
    TResult Collect(TItem item, Workspace workspace);
}

/// <summary>
/// Makes a worker that has a device prepare a job's samples too, and not only evaluate them. Such a job's items may be
/// run any number of times.
/// </summary>
internal delegate IWorker<TItem, TResult> Offload<TItem, TResult>(DeviceLink link);
