using MathNet.Numerics;

namespace Polyserial.Engine.Inference;

/// <summary>The interval for ρ and the test of ρ = 0, which rejects exactly where the interval leaves out 0.</summary>
/// <remarks>
/// With G clusters the variance rests on G sums that add up to 0, so it is scaled by G/(G − 1) and referred to
/// Student's t with G − 1 degrees of freedom. Unequal clusters count as fewer. Wald's interval stays the paper's.
/// </remarks>
internal static class RhoInterval
{
    private const double UsualConfidence = 0.95;

    // Every fit of a sweep asks for it.
    private static readonly double UsualCritical = -Normal.Quantile(0.5 * (1 - UsualConfidence));

    public static Interval Around(
        double rho,
        double standardError,
        IntervalMethod method,
        double confidence,
        double clusters = 0
    )
    {
        if (method == IntervalMethod.Wald)
        {
            double margin = Critical(confidence, 0) * standardError;
            return new(rho - margin, rho + margin);
        }

        double z = Math.Atanh(rho),
            zMargin = Critical(confidence, clusters) * standardError / (1 - (rho * rho));
        return new(Math.Tanh(z - zMargin), Math.Tanh(z + zMargin));
    }

    public static double PValue(double rho, double standardError, IntervalMethod method, double clusters = 0) =>
        method == IntervalMethod.Wald
            ? TwoSided(rho / standardError, 0)
            : TwoSided(Math.Atanh(rho) * (1 - (rho * rho)) / standardError, clusters);

    /// <summary>The chance of a ratio of estimate to standard error that is at least this far from 0.</summary>
    /// <remarks>With t² = ratio²·(G − 1)/G, the tail of t is I((G − 1)/2, ½) at G/(G + ratio²).</remarks>
    public static double TwoSided(double ratio, double clusters) =>
        clusters < 2
            ? 2 * Normal.Cdf(-Math.Abs(ratio))
            : SpecialFunctions.BetaRegularized(0.5 * (clusters - 1), 0.5, clusters / (clusters + (ratio * ratio)));

    private static double Critical(double confidence, double clusters)
    {
        double low = confidence == UsualConfidence ? UsualCritical : -Normal.Quantile(0.5 * (1 - confidence));
        if (clusters < 2)
        {
            return low;
        }

        // Bisection on the logarithm, between the normal's value and one that no two clusters pass.
        double high = 2 / (1 - confidence);
        while (high > low * (1 + 1e-12))
        {
            double middle = Math.Sqrt(low * high);
            (low, high) = TwoSided(middle, clusters) > 1 - confidence ? (middle, high) : (low, middle);
        }

        return low;
    }
}
