using Polyserial.Engine.Model;
using Polyserial.Engine.Samples;

namespace Polyserial.Engine.Inference;

/// <summary>
/// Where nearly all rows share one level, the sandwich rests on the few others and is often far too small. The
/// variance that the fitted model implies does not depend on how those few happen to fall.
/// </summary>
/// <param name="Rows">The observations outside the commonest level.</param>
/// <param name="Size">The N at which the model has that many; with sampling weights it is not the sample's.</param>
internal readonly record struct RareLevels(long Rows, double Size)
{
    /// <summary>From here on the sandwich alone covers well.</summary>
    public const int Enough = 50;

    /// <summary>Null where the rows outside the commonest level are enough, or are no small part of the sample.</summary>
    public static RareLevels? Of(Sample sample)
    {
        int commonest = 0;
        for (int k = 1; k < sample.Categories; k++)
        {
            commonest = CountOf(sample, k) > CountOf(sample, commonest) ? k : commonest;
        }

        long rows = sample.N - CountOf(sample, commonest);
        double share = 1 - sample.Shares[commonest];
        return rows < Enough && (rows < 10 || 4 * rows < sample.N) && share > 0 ? new(rows, rows / share) : null;
    }

    public static long CountOf(Sample sample, int category) =>
        sample.HasSamplingWeights
            ? sample.Points.Count(category)
            : (long)Math.Round(sample.Shares[category] * sample.N);

    /// <summary>The standard error of ρ if the fitted model were true; 0 where that cannot be computed.</summary>
    public double ModelError(ModelParameters estimate, Estimator estimator)
    {
        double[]? covariance = new Population(estimate).Covariance(estimator);
        return covariance?[Theta.Rho] is > 0 and < double.PositiveInfinity and double variance
            ? Math.Sqrt(variance / Size)
            : 0;
    }
}
