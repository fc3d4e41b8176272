using Polyserial.Kernels;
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
