using System.Runtime.CompilerServices;
using Polyserial.Engine.Batching;
using Polyserial.Engine.Diagnostics;
using Polyserial.Engine.Fitting;
using Polyserial.Engine.Inference;
using Polyserial.Engine.Model;
using Polyserial.Engine.Polychoric;

namespace Polyserial.Engine.Matrix;

/// <summary>Fits the pairs of a continuous and an ordinal column as single fits are made, on any back end.</summary>
internal sealed class PolyserialPairJob(MatrixOptions options) : ISampleJob<PairTask, PairTask>
{
    private readonly FitOptions _fitting = new()
    {
        StandardErrors = StandardErrorMethod.Sandwich,
        Interval = options.Interval,
        Confidence = options.Confidence,
    };

    public ItemSize SizeOf(PairTask item) => new(item.Sample.Rows, 1);

    public void Prepare(PairTask item, Workspace workspace)
    {
        FitJob.Load(CompleteRows(item), workspace);
        bool followsParent =
            item.Parent?.Polyserial is { Status: FitStatus.Converged } parent
            && parent.LevelCodes.Length == workspace.Sample.Levels.Length;
        workspace.Add(
            options.Polyserial,
            followsParent ? _fitting with { InitialValues = item.Parent!.Polyserial!.Estimate } : _fitting
        );
    }

    public PairTask Collect(PairTask item, Workspace workspace)
    {
        FitRun? run = workspace.RunOf(0);
        if (item.Parent is not null)
        {
            return item with { Draw = run is { IsUsable: true } ? Theta.RhoOf(run.Point) : null };
        }

        FitResult fit = workspace.Result(0);
        if (workspace.Sample.Defect is null)
        {
            // The matrix checks each margin once, and not for each of its pairs.
            Diagnosis.Run(
                workspace.Rows!,
                workspace.Sample,
                [(fit, fit.IsUsable ? run!.Problem : null)],
                checksMargin: false
            );
        }

        var pair = new PairFit(item, options)
        {
            Status = fit.Status,
            Warnings = fit.CodedWarnings,
            N = fit.N,
            Rho = fit.IsUsable ? fit.Estimate!.Rho : null,
            StandardError = fit.StandardErrors?.Rho,
            Guess = fit.Estimate?.Rho ?? 0,
            Polyserial = fit,
            Clusters = fit.ClusterCount == 1 ? 1 : fit.EffectiveClusters,
            Influence =
                options.Covariance && fit.StandardErrors is not null && Influence.Of(run!.Problem) is { } influence
                    ? new PairInfluence.OfPolyserial(item, influence, fit.LevelCodes, TotalOf(workspace.Rows!))
                    : null,
        };
        return item with { Fit = pair };
    }

    private static double TotalOf(DataSet data) => data.Weights.IsEmpty ? data.X.Length : data.Weights.ToArray().Sum();

    /// <summary>The rows that count, with y as ranks. The loader is several times as fast on those.</summary>
    private static DataSet CompleteRows(PairTask task)
    {
        MatrixSample sample = task.Sample;
        RowWeights weights = task.Sample.Weights;
        OrdinalCodes codes = sample.Ordinal[task.Y]!;
        ReadOnlySpan<double> values = sample.Continuous[task.X].Span;
        double[] x = new double[sample.Rows];
        int[] y = new int[sample.Rows];
        int[] rows = new int[sample.Rows];
        int count = 0;
        for (int row = 0; row < values.Length; row++)
        {
            // Every row is written, and overwritten if it does not count: in a resample a branch would be a coin toss.
            x[count] = values[row];
            y[count] = codes.Ranks[row];
            rows[count] = row;
            count += Unsafe.BitCast<bool, byte>(
                (y[count] < codes.Levels.Length) & !double.IsNaN(x[count]) & (weights[row] > 0)
            );
        }

        double[] own = Gather<double>(weights.Values, rows.AsSpan(0, count));
        bool isDraw = task.Parent is not null;
        return new(x.AsMemory(0, count), y.AsMemory(0, count))
        {
            Frequencies = weights.AreSampling ? default : own,
            SamplingWeights = weights.AreSampling ? own : default,
            Clusters = isDraw ? default : Gather(sample.Data.Clusters.Span, rows.AsSpan(0, count)),
            RowNumbers = isDraw ? default : Array.ConvertAll(rows[..count], sample.Data.NumberOf),
            LevelNames = isDraw
                ? null
                : Enumerable.Range(0, codes.Levels.Length).ToDictionary(rank => rank, codes.LabelOf),
        };
    }

    /// <summary>Empty for an empty column.</summary>
    private static T[] Gather<T>(ReadOnlySpan<T> column, ReadOnlySpan<int> rows)
    {
        var gathered = new T[column.IsEmpty ? 0 : rows.Length];
        for (int i = 0; i < gathered.Length; i++)
        {
            gathered[i] = column[rows[i]];
        }

        return gathered;
    }
}
