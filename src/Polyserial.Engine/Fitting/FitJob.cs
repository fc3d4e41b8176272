using Polyserial.Engine.Batching;

namespace Polyserial.Engine.Fitting;

/// <summary>Fits estimators to data sets that are given whole.</summary>
internal sealed class FitJob : ISampleJob<FitRequest, FitResult[]>
{
    public static FitJob Instance { get; } = new();

    public ItemSize SizeOf(FitRequest item) =>
        new(item.Data?.X.Length ?? throw new ArgumentException("A data set is null."), item.Estimators.Count);

    public void Prepare(FitRequest item, Workspace workspace)
    {
        workspace.Scratch.Loader.Load(workspace.Sample, item.Data);
        AddFits(item, workspace);
    }

    /// <summary>Plans the request's fits to the loaded sample.</summary>
    public static void AddFits(FitRequest item, Workspace workspace)
    {
        for (int i = 0; i < item.Estimators.Count; i++)
        {
            workspace.Add(item.Estimators[i], item.Options ?? FitOptions.Default);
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
