using Polyserial.Kernels.Simd;

namespace Polyserial.Engine.Model;

/// <summary>
/// The correlation of x with scored y: ρ·Σφ(τ_j)(s_{j+1} − s_j)/sd(s). Empty scores mean 1, 2, 3 and so on.
/// </summary>
internal static class PointPolyserialFormula
{
    public static string? Fault(ReadOnlySpan<double> scores, int levels) =>
        scores.Length != levels ? $"There are {scores.Length} scores for {levels} levels. Give one for each level."
        : !scores.ToArray().All(score => Math.Abs(score) < 1e100) ? "Every level needs a score that is a finite number."
        : !scores.ContainsAnyExcept(scores[0]) ? "The scores must not all be equal."
        : null;

    /// <summary>The correlation; also writes its gradient over θ, unless that span is empty.</summary>
    public static double Value(ReadOnlySpan<double> theta, ReadOnlySpan<double> scores, Span<double> gradient)
    {
        ReadOnlySpan<double> thresholds = theta[Theta.FirstThreshold..];
        Span<double> shares = stackalloc double[PointSet.PaddedLength(thresholds.Length + 1)];
        Span<double> densities = stackalloc double[shares.Length];
        thresholds.CopyTo(shares);
        NormalValues.Write(shares, densities);
        shares = shares[..(thresholds.Length + 1)];
        double below = 0,
            mean = 0,
            variance = 0,
            slope = 0;
        for (int k = 0; k < shares.Length; k++)
        {
            double upTo = k < thresholds.Length ? shares[k] : 1;
            shares[k] = upTo - below;
            below = upTo;
            mean += shares[k] * Score(scores, k);
        }

        for (int k = 0; k < shares.Length; k++)
        {
            variance += shares[k] * (Score(scores, k) - mean) * (Score(scores, k) - mean);
            if (k < thresholds.Length)
            {
                densities[k] *= Score(scores, k + 1) - Score(scores, k);
                slope += densities[k];
            }
        }

        double deviation = Math.Sqrt(variance),
            rho = theta[Theta.Rho];
        if (!gradient.IsEmpty)
        {
            gradient[Theta.Rho] = slope / deviation;
            gradient[Theta.Mu] = 0;
            gradient[Theta.Sigma2] = 0;
            for (int k = 0; k < thresholds.Length; k++)
            {
                double between = (0.5 * (Score(scores, k) + Score(scores, k + 1))) - mean;
                gradient[Theta.FirstThreshold + k] =
                    rho * densities[k] * ((slope * between / variance) - thresholds[k]) / deviation;
            }
        }

        return rho * slope / deviation;
    }

    private static double Score(ReadOnlySpan<double> scores, int level) =>
        scores.IsEmpty ? level : scores[level] - scores[0];
}
