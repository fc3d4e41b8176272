using Polyserial.Engine.Backends;
using Polyserial.Engine.Batching;

namespace Polyserial.Engine.Fitting;

/// <summary>
/// Makes a worker that has a device prepare a job's samples too, and not only evaluate them. Such a job's items may be
/// run any number of times.
/// </summary>
internal delegate IWorker<TItem, TResult> Offload<TItem, TResult>(DeviceLink link);
