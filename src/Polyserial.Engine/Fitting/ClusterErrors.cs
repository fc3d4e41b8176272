using Polyserial.Engine.Inference;
using Polyserial.Engine.Optimizers;

namespace Polyserial.Engine.Fitting;

/// <summary>Gives a fit to clustered rows the sandwich in which clusters, not rows, are independent.</summary>
internal static class ClusterErrors
{
    public static void Apply(FitResult fit, Problem problem, DataSet data)
    {
        if (fit.Options.StandardErrors == StandardErrorMethod.Opg)
        {
            fit.Warn(
                "clusters_ignored",
                $"The outer product of scores ignores the clusters, and so does this fit's interval. Use the sandwich"
                    + $"{Remedy.Aside(Setting.StandardErrors, "sandwich")}."
            );
            return;
        }

        fit.StandardErrors = null;
        if (Influence.Of(problem) is not { } influence)
        {
            return;
        }

        int size = problem.Size;
        var units = RowUnits.Of(data);
        RowVariance[] ofTheta = [.. Enumerable.Range(0, size).Select(_ => new RowVariance(units))];
        var ofRareRows = new RowVariance(units);
        var densities = new RowDensities();
        double[] onTheta = new double[size * RowDensities.Capacity];
        for (var tile = new RowTile(data, problem.Sample); tile.MoveNext();)
        {
            densities.Compute(tile.X, tile.Categories, problem.Request.At, problem.Request.Alpha);
            influence.WriteOnTheta(densities, tile.Categories, onTheta.AsSpan(0, size * tile.Count));
            for (int k = 0; k < size; k++)
            {
                ofTheta[k].Add(tile.Rows, onTheta.AsSpan(k * tile.Count));
            }

            for (int i = 0; fit.RareLevels is { } known && i < tile.Count; i++)
            {
                ofRareRows.Add(tile.Rows.Slice(i, 1), [tile.Categories[i] == known.Commonest ? double.NaN : 0]);
            }
        }

        double[] covariance = new double[size * size];
        for (int i = 0; i < covariance.Length; i++)
        {
            covariance[i] = ofTheta[i / size].CovarianceWith(ofTheta[i % size]);
        }

        fit.ClusterCount = ofTheta[0].Clusters;
        fit.EffectiveClusters = ofTheta[0].ClustersForTests;
        fit.StandardErrors = fit.ClusterCount > 1 ? Covariance.IfSound(covariance, size) : null;
        if (fit.RareLevels is { } rare && ofRareRows.Clusters > 0)
        {
            fit.RareLevels = rare with { Rows = Math.Min(rare.Rows, ofRareRows.EffectiveClusters) };
        }

        fit.Warn(ofTheta[0].IfFewClusters());
    }
}
