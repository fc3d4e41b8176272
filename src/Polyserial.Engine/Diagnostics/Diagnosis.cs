using Polyserial.Engine.Inference;
using Polyserial.Engine.Optimizers;
using Polyserial.Engine.Samples;

namespace Polyserial.Engine.Diagnostics;

/// <summary>
/// Goes through a data set's rows once for all of its fits, and warns of each estimate that may mislead.
/// </summary>
internal static class Diagnosis
{
    /// <summary>Each fit comes with its finished problem, or null where it is not usable.</summary>
    public static void Run(
        DataSet data,
        Sample sample,
        ReadOnlySpan<(FitResult Result, Problem? Problem)> fits,
        bool checksMargin = true
    )
    {
        List<RowEvidence> usable = [];
        foreach ((FitResult fit, Problem? problem) in fits)
        {
            if (problem is not null)
            {
                usable.Add(new(fit, problem, hasInfluence: fit.StandardErrors is not null));
            }
        }

        List<MlComparison> comparisons = [];
        if (usable.Find(own => own.Fit.Estimator == Estimator.MaximumLikelihood) is { } ml)
        {
            var units = RowUnits.Of(data);
            List<RowEvidence> robust = usable.FindAll(own => own.Fit.Estimator.Alpha > 0);
            comparisons = robust.ConvertAll(own => new MlComparison(units, own, ml));
        }

        FitResult? mostRobust = checksMargin ? usable.MaxBy(own => own.Fit.Estimator.Alpha)?.Fit : null;
        PairLevelOrder? order = mostRobust?.LevelCodes.Length > 2 ? new(mostRobust, sample.Center) : null;
        double perWeight = 0;
        for (var tile = new RowTile(data, sample); usable.Count > 0 && tile.MoveNext();)
        {
            perWeight = perWeight > 0 ? perWeight : 1 / tile.Counts[0];
            order?.Add(tile, areFrequencies: !sample.HasSamplingWeights);
            foreach (RowEvidence evidence in usable)
            {
                evidence.Add(tile, perWeight);
            }

            foreach (MlComparison comparison in comparisons)
            {
                comparison.Add(tile);
            }
        }

        var extreme = ExtremeRows.Find(data, sample);
        Warning? margin = !checksMargin
            ? null
            : MarginCheck.Run(
                data.CompleteX,
                data.Weights,
                areFrequencies: !sample.HasSamplingWeights,
                usable.Count == 0 ? 0 : usable.Max(own => own.Fit.ClusterCount ?? 0),
                data.Transform
            );

        // Outliers stretch ML's scale, and then hide within it.
        bool isClear = mostRobust?.Estimator.Alpha > 0 || (extreme is null && margin is null);
        Warning? disorder = isClear ? order?.Finish(data) : null;
        foreach ((FitResult fit, _) in fits)
        {
            if (fit.Status == FitStatus.InvalidData)
            {
                continue;
            }

            if (fit.Estimator.Alpha == 0)
            {
                extreme?.Blame(
                    fit,
                    data,
                    sample,
                    hasOddMargin: margin is not null,
                    isBesideRobust: comparisons.Count > 0
                );
            }

            fit.Warn(margin);
            fit.Warn(disorder);
        }

        comparisons.ForEach(comparison => comparison.Finish(hasGrossError: extreme?.OwnShare > 0.9));
        usable.ForEach(evidence => WarnOfRows(data, evidence));
    }

    private static void WarnOfRows(DataSet data, RowEvidence evidence)
    {
        FitResult fit = evidence.Fit;
        fit.Warn(WeightChecks.LostLevel(data, evidence));
        fit.Warn(WeightChecks.LostRows(evidence));
        fit.Warn(SupportChecks.FewRows(data, evidence) ?? SupportChecks.RareLevel(fit));
        fit.Warn(SupportChecks.UselessError(fit));
        fit.Warn(fit.Estimator.Alpha > 0 ? SignCheck.Run(evidence) : null);
    }
}
