using MathNet.Numerics.Integration;
using MathNet.Numerics.RootFinding;

namespace Polyserial.Engine.Simulation.Generation;

/// <summary>The joint distribution of x and the latent variable. Both margins are always normal.</summary>
internal enum DistributionFamily
{
    Normal,
    Clayton,
    Gumbel,
}

/// <summary>
/// A Clayton or Gumbel copula with standard normal margins. Its moments follow from Hoeffding's identity.
/// </summary>
internal sealed record Copula(DistributionFamily Family, double Parameter)
{
    private const double Reach = 7.5;
    private const int Nodes = 96;

    /// <summary>The copula with this Pearson correlation; null for the normal distribution.</summary>
    public static Copula? WithCorrelation(DistributionFamily family, double rho)
    {
        if (family == DistributionFamily.Normal)
        {
            return null;
        }

        double independence = family == DistributionFamily.Gumbel ? 1 : 0;
        double root = Brent.FindRoot(
            parameter => new Copula(family, parameter).Correlation() - rho,
            independence + 1e-3,
            20,
            1e-11
        );

        // Rounded, so that the last bits of a machine's exp and log do not reach the draws.
        return new(family, Math.Round(root, 7));
    }

    public (double X, double Latent) Draw(RandomSource random)
    {
        (double u, double v) = Family == DistributionFamily.Clayton ? DrawClayton(random) : DrawGumbel(random);
        return (Quantile(u), Quantile(v));
    }

    /// <summary>The correlation of x with levels scored 1, 2, 3 and so on.</summary>
    public double PointPolyserial(IReadOnlyList<double> thresholds)
    {
        double[] below = [.. thresholds.Select(Normal.Cdf)];
        double variance = below.Sum(p => below.Sum(q => Math.Min(p, q) - (p * q)));
        return thresholds.Sum(tau => Dependence(tau, -Reach, tau) + Dependence(tau, tau, Reach)) / Math.Sqrt(variance);
    }

    private static double Quantile(double p) => Normal.Quantile(Math.Clamp(p, 1e-300, 1 - 1e-16));

    // Over one side of the diagonal, where a strong copula has its ridge.
    private double Correlation() =>
        2 * GaussLegendreRule.Integrate(y => Dependence(y, -Reach, y), -Reach, Reach, Nodes);

    /// <summary>∫ P(X ≤ x, η ≤ y) − Φ(x)Φ(y) dx.</summary>
    private double Dependence(double y, double from, double to)
    {
        double v = Normal.Cdf(y);
        return GaussLegendreRule.Integrate(x => Excess(Normal.Cdf(x), v), from, to, Nodes);
    }

    private double Excess(double u, double v)
    {
        double low = Math.Min(u, v);
        double high = Math.Max(u, v);
        double joint =
            Family == DistributionFamily.Clayton
                ? low * Math.Pow(1 + Math.Pow(low / high, Parameter) - Math.Pow(low, Parameter), -1 / Parameter)
                : Math.Exp(
                    -Math.Pow(Math.Pow(-Math.Log(u), Parameter) + Math.Pow(-Math.Log(v), Parameter), 1 / Parameter)
                );
        return joint - (u * v);
    }

    /// <summary>By inverting the distribution of v given u.</summary>
    private (double U, double V) DrawClayton(RandomSource random)
    {
        double u = random.NextUniform(),
            w = Math.Pow(random.NextUniform(), -Parameter / (1 + Parameter)) - 1;
        return (u, u * Math.Pow(w + Math.Pow(u, Parameter), -1 / Parameter));
    }

    /// <summary>By splitting a draw of −log C(u, v), which is a mixture of two gammas, between the margins.</summary>
    private (double U, double V) DrawGumbel(RandomSource random)
    {
        double split = random.NextUniform(),
            radius = -Math.Log(random.NextUniform());
        radius -= random.NextUniform() < 1 / Parameter ? Math.Log(random.NextUniform()) : 0;
        return (
            Math.Exp(-radius * Math.Pow(split, 1 / Parameter)),
            Math.Exp(-radius * Math.Pow(1 - split, 1 / Parameter))
        );
    }
}
