using Polyserial.Engine.Batching;

namespace Polyserial.Engine.Fitting;

internal sealed record FitRequest(DataSet Data, IReadOnlyList<Estimator> Estimators, FitOptions Options);

/// <summary>Fits estimators to data sets that are given whole.</summary>
internal sealed class FitJob : IBatchJob<FitRequest, FitResult[]>
{
    public static FitJob Instance { get; } = new();

    public ItemSize SizeOf(FitRequest item) =>
        new(item.Data?.X.Length ?? throw new ArgumentException("A data set is null."), item.Estimators.Count);

    public void Prepare(FitRequest item, Workspace workspace)
    {
        workspace.Scratch.Loader.Load(workspace.Sample, item.Data);
        for (int i = 0; i < item.Estimators.Count; i++)
        {
            workspace.Add(item.Estimators[i], item.Options);
        }
    }

    public FitResult[] Collect(FitRequest item, Workspace workspace)
    {
        var results = new FitResult[item.Estimators.Count];
        for (int i = 0; i < results.Length; i++)
        {
            results[i] = workspace.Result(i);
        }

        return results;
    }
}
