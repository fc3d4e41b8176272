using Polyserial.Engine.Inference;
using Polyserial.Engine.Optimizers;

namespace Polyserial.Engine.Fitting;

/// <summary>Gives a fit to clustered rows the sandwich in which clusters, not rows, are independent.</summary>
internal static class ClusterErrors
{
    private const int Few = 20;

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

        RowVariance variance = new(data, problem.Size);
        RowVariance ofRareRows = new(data, 0);
        if (Influence.Of(problem) is { } influence)
        {
            var densities = new RowDensities();
            Span<double> onTheta = stackalloc double[problem.Size];
            for (var tile = new RowTile(data, problem.Sample); tile.MoveNext();)
            {
                densities.Compute(tile.X, tile.Categories, problem.Request.At, problem.Request.Alpha);
                for (int i = 0; i < tile.Count; i++)
                {
                    influence.Write(densities.Z(i), tile.Categories[i], densities[i], densities.Power(i), onTheta);
                    variance.Add(tile.Rows[i], tile.Counts[i], onTheta);
                    if (fit.RareLevels is { } known && tile.Categories[i] != known.Commonest)
                    {
                        ofRareRows.Add(tile.Rows[i], tile.Counts[i], []);
                    }
                }
            }

            fit.ClusterCount = variance.Clusters;
        }

        fit.StandardErrors = variance.Clusters > 1 ? Covariance.IfSound(variance.Covariance(), problem.Size) : null;
        double worth = fit.EffectiveClusters = Math.Max(variance.EffectiveClusters, 2);
        if (fit.RareLevels is { } rare && ofRareRows.Clusters > 0)
        {
            fit.RareLevels = rare with { Rows = Math.Min(rare.Rows, ofRareRows.EffectiveClusters) };
        }

        fit.Warn(IfFew(variance.Clusters, worth));
    }

    /// <summary>The warning for so many clusters, worth so many of equal size; null where they suffice.</summary>
    public static Warning? IfFew(int clusters, double worth)
    {
        if (clusters == 0 || Math.Round(worth) >= Few)
        {
            return null;
        }

        string found =
            clusters < Few
                ? $"There are only {clusters} clusters"
                : $"The {clusters} clusters differ so in size that they are worth only {worth:F0}";
        return new(
            "few_clusters",
            clusters == 1
                ? "There are no standard errors, because all rows are in one cluster. Check the cluster column."
                : $"{found}, so the standard errors are likely too small. Treat the interval as a rough guide, or use "
                    + "smaller units if those are independent."
        );
    }
}
