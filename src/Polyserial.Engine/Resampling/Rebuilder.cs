using Polyserial.Engine.Fitting;
using Polyserial.Engine.Inference;

namespace Polyserial.Engine.Resampling;

/// <summary>
/// Writes a resample out as a data set of its own, where new weights on the old points are not enough: normal scores
/// must be ranked again, and in a cluster sandwich each copy of a cluster is a unit.
/// </summary>
/// <param name="data">The full sample.</param>
/// <param name="places">Each row's index among the full sample's points, or −1.</param>
/// <param name="levels">The full sample's levels. A resample's levels are their ranks, from 1.</param>
internal sealed class Rebuilder(DataSet data, int[] places, int[] levels)
{
    private readonly int[] _y = Array.ConvertAll(data.Y.ToArray(), level => Array.BinarySearch(levels, level) + 1);
    private readonly int[] _clusters = RowUnits.Of(data).ClusterOf;

    public static bool IsNeededFor(DataSet data) => !data.Clusters.IsEmpty || data.Transform == Transform.NormalScores;

    /// <summary>Takes how often each point of the full sample was drawn.</summary>
    public void Load(ReadOnlySpan<double> counts, Workspace workspace)
    {
        ReadOnlySpan<double> x = data.X.Span,
            weights = data.Weights;
        bool hasFrequencies = !data.Frequencies.IsEmpty,
            hasClusters = _clusters.Length > 0;
        var rows = new List<(int Row, int Copy)>(x.Length);
        for (int row = 0; row < x.Length; row++)
        {
            // A row with a frequency is written once with its new one; or once for each copy of its cluster.
            double count = places[row] < 0 ? 0 : counts[places[row]],
                copies = !hasFrequencies || count == 0 ? count
                : hasClusters ? count / weights[row]
                : 1;
            for (int copy = 0; copy < copies; copy++)
            {
                rows.Add((row, copy));
            }
        }

        double[] newX = new double[rows.Count];
        int[] newY = new int[rows.Count];
        double[] newWeights = new double[weights.IsEmpty ? 0 : rows.Count];
        int[] newClusters = new int[hasClusters ? rows.Count : 0];
        for (int i = 0; i < rows.Count; i++)
        {
            (int row, int copy) = rows[i];
            newX[i] = x[row];
            newY[i] = _y[row];
            if (!weights.IsEmpty)
            {
                newWeights[i] = hasFrequencies && !hasClusters ? counts[places[row]] : weights[row];
            }

            if (hasClusters)
            {
                newClusters[i] = (copy * x.Length) + _clusters[row];
            }
        }

        var resample = new DataSet(newX, newY)
        {
            Frequencies = hasFrequencies ? newWeights : default,
            SamplingWeights = hasFrequencies ? default : newWeights,
            Clusters = newClusters,
        };
        bool ranks = data.Transform == Transform.NormalScores;
        FitJob.Load(ranks ? resample.Transformed(Transform.NormalScores) : resample, workspace);
    }
}
