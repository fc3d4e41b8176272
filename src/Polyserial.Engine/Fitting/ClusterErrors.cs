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

        const int Tile = RowDensities.Capacity;
        int size = problem.Size;
        var units = RowUnits.Of(data);
        RowVariance[] ofTheta = [.. Enumerable.Range(0, size).Select(_ => new RowVariance(units))];
        var ofRareRows = new RowVariance(units);
        var densities = new RowDensities();
        double[] byParameter = new double[size * Tile];
        Span<double> onTheta = stackalloc double[size];
        for (var tile = new RowTile(data, problem.Sample); tile.MoveNext();)
        {
            densities.Compute(tile.X, tile.Categories, problem.Request.At, problem.Request.Alpha);
            for (int i = 0; i < tile.Count; i++)
            {
                influence.Write(densities.Z(i), tile.Categories[i], densities[i], densities.Power(i), onTheta);
                for (int k = 0; k < size; k++)
                {
                    byParameter[(k * Tile) + i] = onTheta[k];
                }

                if (fit.RareLevels is { } known && tile.Categories[i] != known.Commonest)
                {
                    ofRareRows.Add(tile.Rows.Slice(i, 1), [0]);
                }
            }

            for (int k = 0; k < size; k++)
            {
                ofTheta[k].Add(tile.Rows, byParameter.AsSpan(k * Tile));
            }
        }

        double[] covariance = [.. ofTheta.SelectMany(_ => ofTheta, (one, other) => one.CovarianceWith(other))];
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
