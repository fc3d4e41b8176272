using Polyserial.Cli.Analysis;
using Polyserial.Cli.Variables;
using Polyserial.Engine;

namespace Polyserial.Cli.Output;

/// <summary>
/// Each complete row's weight in each fit. It is empty where the fit has no usable estimate.
/// </summary>
internal sealed class WeightsFile(string path) : FitRowsFile(path, "row", "value", "level", "weight", "raw_weight")
{
    public void Add(PairResult result, Pair pair)
    {
        foreach (FitResult fit in result.Fits.Select(own => own.Fit))
        {
            double? bound = fit.WeightBound;
            for (int i = 0; i < pair.X.Length; i++)
            {
                double? weight = fit.IsUsable ? fit.Weight(pair.X[i], pair.Y[i]) : null;
                StartRow(result, fit)
                    .Number(pair.Rows[i])
                    .Number(pair.X[i])
                    .Text(pair.Levels[pair.Y[i]])
                    .Number(weight)
                    .Number(weight * bound)
                    .EndRow();
            }
        }
    }
}
