using System.Numerics;
using System.Runtime.CompilerServices;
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
    /// <summary>Writes it over x, with NaN where a value is missing.</summary>
    public void Write(Span<Vector<double>> x, ReadOnlySpan<Vector<double>> y)
    {
        Whitening at = estimate.At;
        (Spread ofX, Spread ofY) = (estimate.X, estimate.Y);
        ReadOnlySpan<double> d = direction;
        for (int i = 0; i < x.Length; i++)
        {
            Vector<double> first = Standardise(x[i], ofX),
                second = Standardise(y[i], ofY),
                u = (at.UX * first) + new Vector<double>(at.U0),
                v = (at.VX * first) + (at.VY * second) + new Vector<double>(at.V0),
                score =
                    new Vector<double>(d[0] + d[3])
                    - (u * ((d[0] * u) + new Vector<double>(d[1])))
                    - (v * ((d[2] * u) + (d[3] * v) + new Vector<double>(d[4])));
            score = alpha == 0 ? score : score * Vector.Exp(-0.5 * alpha * ((u * u) + (v * v)));

            // A mask of all ones is a NaN.
            x[i] = (score - new Vector<double>(mean)) | Vector.IsNaN(x[i] + y[i]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Standardise(Vector<double> values, Spread by)
    {
        Vector<double> most = new(Whitening.Furthest);
        return Vector.ClampNative((values - new Vector<double>(by.Location)) * (1 / by.Scale), -most, most);
    }
}
