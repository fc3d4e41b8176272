using System.Runtime.InteropServices;
using Polyserial.Engine.Batching;
using Polyserial.Engine.Diagnostics;
using Polyserial.Engine.Optimizers;
using Polyserial.Kernels.Simd;

namespace Polyserial.Engine.Fitting;

/// <summary>Fits estimators to data sets that are given whole.</summary>
internal sealed class FitJob : ISampleJob<FitRequest, FitResult[]>
{
    public static FitJob Instance { get; } = new();

    // It runs single fits. Batches go on with their results, and so have a job of their own.
    public bool NeedsDouble => true;

    public ItemSize SizeOf(FitRequest item) =>
        new(item.Data?.X.Length ?? throw new ArgumentException("A data set is null."), item.Estimators.Count);

    public void Expect(FitRequest item)
    {
        Prefetch.Start(MemoryMarshal.AsBytes(item.Data.X.Span));
        Prefetch.Start(MemoryMarshal.AsBytes(item.Data.Y.Span));
    }

    public void Prepare(FitRequest item, Workspace workspace)
    {
        Load(item.Data, workspace);
        AddFits(item, workspace);
    }

    public static void Load(DataSet data, Workspace workspace)
    {
        const double BytesPerRow = 12;
        int rows = data.X.Length;
        if (!MemoryBudget.IsTrivial(BytesPerRow * rows))
        {
            MemoryBudget.Require(BytesPerRow * rows, $"{rows:N0} rows", "Use fewer rows or threads.");
        }

        workspace.Rows = data;
        workspace.Scratch.Loader.Load(workspace.Sample, data);
        if (data.RowWithoutLog is { } row)
        {
            workspace.Sample.Defect = new(
                FitStatus.InvalidData,
                $"x is {Wording.Rounded(data.Untransformed.Span[row])} in {Wording.Rows(data, [row])}, and only "
                    + $"numbers above 0 have the logarithm that {Setting.Transform} asks for. "
                    + $"{Wording.ToNormalScores} instead."
            );
        }
    }

    /// <summary>Plans the request's fits to the loaded sample.</summary>
    public static void AddFits(FitRequest item, Workspace workspace)
    {
        FitOptions options = item.Options ?? FitOptions.Default;
        for (int i = 0; i < item.Estimators.Count; i++)
        {
            workspace.Add(item.Estimators[i], options);
        }
    }

    public FitResult[] Collect(FitRequest item, Workspace workspace)
    {
        var results = new FitResult[item.Estimators.Count];
        for (int i = 0; i < results.Length; i++)
        {
            results[i] = workspace.Result(i);
        }

        if (item.Options?.Diagnose == true && workspace.Sample.Defect is null)
        {
            var fits = new (FitResult, Problem?)[results.Length];
            for (int i = 0; i < fits.Length; i++)
            {
                fits[i] = (results[i], results[i].IsUsable ? workspace.RunOf(i)!.Problem : null);
            }

            Diagnosis.Run(item.Data, workspace.Sample, fits);
        }

        return results;
    }
}

/// <summary>A <see cref="FitJob"/> whose results the caller's function takes further, on the workers.</summary>
internal sealed class FitThenJob<TResult>(Func<FitRequest, IReadOnlyList<FitResult>, TResult> then)
    : ISampleJob<FitRequest, TResult>
{
    public ItemSize SizeOf(FitRequest item) => FitJob.Instance.SizeOf(item);

    public void Expect(FitRequest item) => FitJob.Instance.Expect(item);

    public void Prepare(FitRequest item, Workspace workspace) => FitJob.Instance.Prepare(item, workspace);

    public TResult Collect(FitRequest item, Workspace workspace) =>
        then(item, FitJob.Instance.Collect(item, workspace));

    public TResult Then(FitRequest item, FitResult[] fits) => then(item, fits);
}
