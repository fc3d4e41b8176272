using Polyserial.Cli.Analysis;
using Polyserial.Data.Variables;
using Polyserial.Engine;

namespace Polyserial.Cli.Output;

/// <summary>
/// Each complete row's weight in each fit. It is empty where the fit has no usable estimate.
/// </summary>
internal sealed class WeightsFile(SideFile file) : FitRowsFile(file, "row", "value", "level", "weight", "raw_weight")
{
    public void Add(PairResult result, Pair pair, DataSet data) => Write(() => WriteRows(result, pair, data));

    private void WriteRows(PairResult result, Pair pair, DataSet data)
    {
        double[] weights = new double[pair.X.Length];
        foreach (FitResult fit in result.Fits.Select(own => own.Fit))
        {
            double? bound = fit.WeightBound;
            fit.WriteWeights(data, weights);
            for (int i = 0; i < pair.X.Length; i++)
            {
                StartRow(result, fit)
                    .Number(pair.Rows[i])
                    .Number(pair.X[i])
                    .Text(pair.Levels[pair.Y[i]])
                    .Number(weights[i])
                    .Number(weights[i] * bound)
                    .EndRow();
            }
        }
    }
}
