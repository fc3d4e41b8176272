using MathNet.Numerics.RootFinding;
using Polyserial.Engine.Inference;

namespace Polyserial.Engine;

/// <summary>What robustness costs where the model is right: the variance of ML's ρ over that of the robust ρ.</summary>
public static class Efficiency
{
    /// <summary>The asymptotic efficiency for ρ. It does not depend on μ or σ².</summary>
    /// <param name="parameters">The true parameters.</param>
    /// <param name="alpha">From 0 to 2.</param>
    /// <exception cref="ArgumentException">α is out of range, or a level is too improbable to compute with.</exception>
    public static double At(ModelParameters parameters, double alpha)
    {
        ArgumentNullException.ThrowIfNull(parameters);
        var population = new Population(parameters);
        return population.VarianceOfRho(0) / population.VarianceOfRho(Estimator.Robust(alpha).Alpha);
    }

    /// <summary>The efficiency at an estimate; null where a level is too improbable to integrate over.</summary>
    internal static double? IfKnown(ModelParameters estimate, double alpha)
    {
        try
        {
            return At(estimate, alpha);
        }
        catch (ArgumentException)
        {
            return null;
        }
    }

    /// <summary>The α that has a wanted efficiency.</summary>
    /// <param name="parameters">The true parameters.</param>
    /// <param name="efficiency">At most 1, and at least the efficiency of α = 2.</param>
    /// <exception cref="ArgumentException">No α from 0 to 2 has that efficiency.</exception>
    public static double AlphaFor(ModelParameters parameters, double efficiency)
    {
        ArgumentNullException.ThrowIfNull(parameters);
        var population = new Population(parameters);
        double best = population.VarianceOfRho(0),
            least = best / population.VarianceOfRho(Estimator.MaxAlpha);
        if (!(efficiency >= least && efficiency <= 1))
        {
            throw new ArgumentException(
                FormattableString.Invariant(
                    $"No alpha from 0 to 2 has efficiency {efficiency}. Ask for one from {Math.Ceiling(least * 1e3) / 1e3} to 1."
                )
            );
        }

        return efficiency == 1
            ? 0
            : Brent.FindRoot(
                alpha => (best / population.VarianceOfRho(alpha)) - efficiency,
                0,
                Estimator.MaxAlpha,
                1e-10
            );
    }
}
