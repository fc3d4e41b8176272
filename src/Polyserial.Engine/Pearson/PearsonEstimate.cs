using Polyserial.Kernels.Bivariate;

namespace Polyserial.Engine.Pearson;

/// <summary>
/// A bivariate normal, for x and y that are first standardised by <paramref name="X"/> and <paramref name="Y"/>.
/// </summary>
internal sealed record PearsonEstimate(Spread X, Spread Y, Whitening At)
{
    public double Rho => At.Rho;

    public Spread FirstMargin => new(X.Location - (X.Scale * At.U0 / At.UX), X.Scale / At.UX);

    public Spread SecondMargin =>
        new(
            Y.Location + (Y.Scale * ((At.VX * At.U0 / At.UX) - At.V0) / At.VY),
            Y.Scale / (At.VY * Math.Sqrt(1 - (Rho * Rho)))
        );

    public static PearsonEstimate From(Spread x, Spread y, double rho)
    {
        double s = Math.Sqrt(1 - (rho * rho));
        return new(x, y, new(1, 0, -rho / s, 1 / s, 0));
    }

    /// <summary>In standard units, and bounded so that no square overflows.</summary>
    public static double Standardise(double value, double location, double perScale) =>
        double.MaxNative(double.MinNative((value - location) * perScale, Whitening.Furthest), -Whitening.Furthest);
}

/// <summary>How far ρ moves for each unit of share added at a point.</summary>
/// <param name="estimate">The bivariate normal at which the sums were taken.</param>
/// <param name="alpha">The tuning constant.</param>
/// <param name="direction">J⁻¹ times the gradient of ρ.</param>
/// <param name="mean">The direction times the mean estimating function.</param>
internal sealed class PearsonInfluence(PearsonEstimate estimate, double alpha, double[] direction, double mean)
{
    private readonly double _perX = 1 / estimate.X.Scale;
    private readonly double _perY = 1 / estimate.Y.Scale;

    public double At(double x, double y)
    {
        Whitening at = estimate.At;
        x = PearsonEstimate.Standardise(x, estimate.X.Location, _perX);
        y = PearsonEstimate.Standardise(y, estimate.Y.Location, _perY);
        double u = (at.UX * x) + at.U0,
            v = (at.VX * x) + (at.VY * y) + at.V0,
            score =
                direction[0]
                + direction[3]
                - (u * ((direction[0] * u) + direction[1]))
                - (v * ((direction[2] * u) + (direction[3] * v) + direction[4]));
        return (alpha == 0 ? score : score * Math.Exp(-0.5 * alpha * ((u * u) + (v * v)))) - mean;
    }
}
