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
        (MatrixSample sample, RowWeights weights) = (item.Sample, item.Sample.Weights);
        MatrixColumn y = sample.Data.Columns[item.Y];
        var data = new DataSet(sample.Continuous[item.X], y.Codes)
        {
            MissingLevel = y.MissingLevel,
            Frequencies = weights.AreSampling ? default : weights.Values,
            SamplingWeights = weights.AreSampling ? weights.Values : default,
            Clusters = item.Parent is null ? sample.Data.Clusters : default,
            RowNumbers = sample.Data.RowNumbers,
            LevelNames = item.Parent is null ? y.LevelNames?.Index().ToDictionary() : null,
        };
        FitJob.Load(data, workspace);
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
            Polyserial = fit,
            Clusters = fit.ClusterCount == 1 ? 1 : fit.EffectiveClusters,
            Influence =
                options.Covariance && fit.StandardErrors is not null && Influence.Of(run!.Problem) is { } influence
                    ? new PairInfluence.OfPolyserial(item, influence, fit.LevelCodes)
                    : null,
        };
        return item with { Fit = pair };
    }
}
