using Polyserial.Engine.Batching;

namespace Polyserial.Engine.Fitting;

/// <summary>A <see cref="FitJob"/> whose results the caller's function takes further, on the workers.</summary>
internal sealed class FitThenJob<TResult>(Func<FitRequest, IReadOnlyList<FitResult>, TResult> then)
    : ISampleJob<FitRequest, TResult>
{
    public ItemSize SizeOf(FitRequest item) => FitJob.Instance.SizeOf(item);

    public void Expect(FitRequest item) => FitJob.Instance.Expect(item);

    public void Prepare(FitRequest item, Workspace workspace) => FitJob.Instance.Prepare(item, workspace);

    public TResult Collect(FitRequest item, Workspace workspace) =>
        then(item, FitJob.Instance.Collect(item, workspace));
}
