using Polyserial.Engine.Inference;
using Polyserial.Engine.Model;
using Polyserial.Engine.Optimizers;
using Polyserial.Engine.Samples;

namespace Polyserial.Engine.Results;

/// <summary>Goes back from a result to the rows that it was fitted to.</summary>
internal static class FittedRows
{
    private const string OtherData = "The fit is not of this data: their rows or levels differ.";

    public static void WriteWeights(FitResult fit, DataSet data, Span<double> weights)
    {
        CheckLength(data, weights, nameof(weights));
        ReadOnlySpan<double> x = data.X.Span;
        ReadOnlySpan<int> y = data.Y.Span;
        double n = 0;
        for (int row = 0; row < x.Length; row++)
        {
            double count = fit.IsUsable ? data.CountOf(row) : 0;
            weights[row] = count > 0 ? fit.Weight(x[row], y[row]) : double.NaN;
            n += data.Frequencies.IsEmpty ? Math.Sign(count) : count;
        }

        if (fit.IsUsable && n != fit.N)
        {
            throw new ArgumentException(OtherData, nameof(data));
        }
    }

    /// <summary>A result keeps no rows, so this lays them out again and evaluates once at the estimate.</summary>
    public static void WriteInfluence(FitResult fit, DataSet data, Span<double> influence)
    {
        CheckLength(data, influence, nameof(influence));
        influence.Fill(double.NaN);
        if (fit.StandardErrors is null)
        {
            return;
        }

        var sample = new Sample();
        int[] places = new int[influence.Length];
        new SampleLoader().Load(sample, data, places);
        if (sample.N != fit.N || !sample.Levels.SequenceEqual(fit.LevelCodes))
        {
            throw new ArgumentException(OtherData, nameof(data));
        }

        double[] psi = new double[fit.Estimate!.Values.Length];
        Theta.ToPsi(fit.Estimate.Values, sample.Center, psi);
        if (Influence.Of(Problem.EvaluatedAt(sample, fit.Estimator, psi)) is { } function)
        {
            double[] onRho = new double[sample.Points.X.Length];
            function.ForEachPoint((point, onTheta) => onRho[point] = onTheta[Theta.Rho]);
            for (int row = 0; row < places.Length; row++)
            {
                influence[row] = places[row] < 0 ? double.NaN : onRho[places[row]];
            }
        }
    }

    private static void CheckLength(DataSet data, Span<double> values, string name)
    {
        ArgumentNullException.ThrowIfNull(data);
        if (values.Length != data.X.Length)
        {
            throw new ArgumentException($"The data has {data.X.Length} rows, but {name} holds {values.Length}.", name);
        }
    }
}
