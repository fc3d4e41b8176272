using MathNet.Numerics;

namespace Polyserial.Engine;

/// <summary>
/// The interval for ρ and the test of ρ = 0, which rejects exactly where the interval leaves out 0. Every kind of fit
/// takes them from here. For another level, use <c>with { Confidence = level }</c>.
/// </summary>
/// <remarks>
/// With G clusters the variance rests on G sums that add up to 0, so it is scaled by G/(G − 1) and referred to
/// Student's t with G − 1 degrees of freedom. Unequal clusters count as fewer. Wald's interval stays the paper's.
/// </remarks>
/// <param name="Rho">The estimate.</param>
/// <param name="Error">The standard error; for Fisher's interval, after the model's allowance for few rows.</param>
/// <param name="Clusters">How many equal clusters those of the data are worth; 0 without any.</param>
/// <param name="Method">How the interval is formed.</param>
/// <param name="Confidence">The interval's level.</param>
public readonly record struct RhoInference(
    double Rho,
    double Error,
    double Clusters,
    IntervalMethod Method,
    double Confidence
)
{
    private const double UsualConfidence = 0.95;
    private const int MostSteps = 100;

    // Every fit of a sweep asks for it.
    private static readonly double UsualCritical = -Normal.Quantile(0.5 * (1 - UsualConfidence));

    /// <summary>The confidence interval.</summary>
    /// <exception cref="ArgumentException">The level is no probability.</exception>
    public Interval Interval
    {
        get
        {
            if (Method == IntervalMethod.Wald)
            {
                double margin = Critical(0) * Error;
                return new(Rho - margin, Rho + margin);
            }

            double z = Math.Atanh(Rho);
            double zMargin = Critical(Clusters) * Error / (1 - (Rho * Rho));
            return new(Math.Tanh(z - zMargin), Math.Tanh(z + zMargin));
        }
    }

    /// <summary>The two-sided p-value for ρ = 0.</summary>
    public double PValue =>
        Method == IntervalMethod.Wald
            ? TwoSided(Rho / Error, 0)
            : TwoSided(Math.Atanh(Rho) * (1 - (Rho * Rho)) / Error, Clusters);

    /// <summary>The chance of a ratio of estimate to standard error that is at least this far from 0.</summary>
    /// <remarks>With t² = ratio²·(G − 1)/G, the tail of t is I((G − 1)/2, ½) at G/(G + ratio²).</remarks>
    internal static double TwoSided(double ratio, double clusters) =>
        clusters < 2
            ? 2 * Normal.Cdf(-Math.Abs(ratio))
            : SpecialFunctions.BetaRegularized(0.5 * (clusters - 1), 0.5, clusters / (clusters + (ratio * ratio)));

    private double Critical(double clusters)
    {
        double low = UsualCritical;
        if (Confidence != UsualConfidence)
        {
            BadArgument.ThrowIfNoProbability(Confidence, Setting.Confidence, example: UsualConfidence);
            low = -Normal.Quantile(0.5 * (1 - Confidence));
        }

        if (clusters < 2)
        {
            return low;
        }

        // The tail is convex, so Newton's steps rise from the normal's value and never pass the root. Its slope is
        // −2·(1 + ratio²/G)^(−G/2)/(√G·B((G − 1)/2, ½)). No two clusters pass the upper bound.
        double high = 2 / (1 - Confidence);
        double scale = 0.5 * Math.Sqrt(clusters) * SpecialFunctions.Beta(0.5 * (clusters - 1), 0.5);
        double step = low;
        for (int steps = 0; steps < MostSteps && step > 1e-8 * low && low < high; steps++)
        {
            double excess = TwoSided(low, clusters) - (1 - Confidence);
            step = excess * scale * Math.Pow(1 + (low * low / clusters), 0.5 * clusters);
            low = step > 0 ? Math.Min(low + step, high) : low;
        }

        return low;
    }
}
