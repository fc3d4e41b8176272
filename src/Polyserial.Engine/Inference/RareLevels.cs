using Polyserial.Engine.Model;
using Polyserial.Engine.Samples;

namespace Polyserial.Engine.Inference;

/// <summary>
/// Where nearly all rows share one level, the sandwich rests on the few others and is often far too small. The
/// variance that the fitted model implies does not depend on how those few happen to fall.
/// </summary>
/// <param name="Commonest">The category with the most observations.</param>
/// <param name="Rows">How many independent observations of equal weight those outside it are worth.</param>
/// <param name="Share">Their share of the weight.</param>
internal readonly record struct RareLevels(int Commonest, double Rows, double Share)
{
    /// <summary>From here on the sandwich alone covers well.</summary>
    public const int Enough = 50;

    /// <summary>Null where the rows outside the commonest level are enough, or no small part of the sample.</summary>
    public static RareLevels? Of(Sample sample)
    {
        double CountOf(int k) =>
            sample.HasSamplingWeights ? sample.Points.Count(k) : Math.Round(sample.Shares[k] * sample.N);

        int commonest = 0;
        for (int k = 1; k < sample.Categories; k++)
        {
            commonest = CountOf(k) > CountOf(commonest) ? k : commonest;
        }

        double rows = sample.N - CountOf(commonest),
            share = 1 - sample.Shares[commonest];
        if (sample.HasSamplingWeights)
        {
            ReadOnlySpan<double> weights = sample.Points.Weights;
            int start = sample.Points.Start(commonest);
            rows = EffectiveCount.Of([
                .. weights[..start],
                .. weights[(start + sample.Points.PaddedCount(commonest))..],
            ]);
        }

        return AreFew(rows, part: sample.N - CountOf(commonest), sample.N) && share > 0
            ? new(commonest, rows, share)
            : null;
    }

    /// <summary>Whether this part of n observations, which is worth so many rows, is too little to go by.</summary>
    public static bool AreFew(double rows, double part, long n) => rows < (4 * part < n ? Enough : 10);

    /// <summary>
    /// The standard error of ρ if the fitted model were true, at the N that would have these rows outside the commonest
    /// level. It is 0 where that cannot be computed.
    /// </summary>
    public double ModelError(ModelParameters estimate, Estimator estimator)
    {
        double[]? covariance = new Population(estimate).Covariance(estimator);
        return covariance?[Theta.Rho] is > 0 and < double.PositiveInfinity and double variance
            ? Math.Sqrt(variance * Share / Rows)
            : 0;
    }
}
