using MathNet.Numerics.RootFinding;

namespace Polyserial.Engine.Simulation.Generation;

/// <summary>
/// Fleishman's (1978) cubic −c + bz + cz² + dz³ of a standard normal z, which has mean 0 and variance 1.
/// </summary>
internal sealed record Fleishman(double B, double C, double D)
{
    public const double MostKurtosis = 50;

    /// <summary>The cubic with this skew and excess kurtosis; null where there is none.</summary>
    public static Fleishman? With(double skew, double kurtosis)
    {
        // The variance and the skew fix b and c for each d. Of the d that give the kurtosis, the largest is the usual
        // one: it is 0 for the normal.
        const double Step = 0.001;
        double Excess(double d) => WithSkew(skew, d).Kurtosis() - kurtosis;
        for (double high = 0.3; high > -0.3; high -= Step)
        {
            if (Excess(high) > 0 && Excess(high - Step) <= 0)
            {
                return WithSkew(skew, Brent.FindRoot(Excess, high - Step, high, 1e-12));
            }
        }

        return null;
    }

    public double At(double z) => (z * (B + (z * (C + (z * D))))) - C;

    /// <summary>
    /// The correlation that two normals need for their cubics to have this one (Vale and Maurelli 1983); null where
    /// none does.
    /// </summary>
    public double? Intermediate(double rho)
    {
        // In Hermite polynomials the cubic is (b + 3d)·H₁ + c·H₂ + d·H₃, and E[Hₖ(z)·Hₖ(z′)] = k!·rᵏ.
        double slope = B + (3 * D);
        double Excess(double r) => (r * ((slope * slope) + (r * ((2 * C * C) + (r * 6 * D * D))))) - rho;
        return rho == 0 ? 0
            : Excess(-1) < 0 ? Brent.FindRoot(Excess, rho < 0 ? -1 : 0, rho < 0 ? 0 : 1, 1e-12)
            : null;
    }

    /// <summary>Its b is NaN where no cubic with this d has the skew.</summary>
    private static Fleishman WithSkew(double skew, double d)
    {
        // The variance is (b + 3d)² + 2c² + 6d², and the skew 2c·(b² + 24bd + 105d² + 2).
        double c = 0;
        for (int round = 0; round < 1000 && !double.IsNaN(c); round++)
        {
            double b = Math.Sqrt(1 - (2 * c * c) - (6 * d * d)) - (3 * d),
                next = skew / (2 * ((b * b) + (24 * b * d) + (105 * d * d) + 2));
            if (Math.Abs(next - c) < 1e-15)
            {
                return new(b, next, d);
            }

            c = next;
        }

        return new(double.NaN, c, d);
    }

    private double Kurtosis() =>
        24
        * (
            (B * D)
            + (C * C * (1 + (B * B) + (28 * B * D)))
            + (D * D * (12 + (48 * B * D) + (141 * C * C) + (225 * D * D)))
        );
}
