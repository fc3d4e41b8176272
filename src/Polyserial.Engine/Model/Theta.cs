using Polyserial.Kernels.Rules;

namespace Polyserial.Engine.Model;

/// <summary>Where each parameter stands in θ = (ρ, μ, σ², τ), and the maps between θ and ψ.</summary>
internal static class Theta
{
    public const int Rho = 0;
    public const int Mu = 1;
    public const int Sigma2 = 2;
    public const int FirstThreshold = Psi.FirstCut;

    public static double RhoOf(ReadOnlySpan<double> psi) =>
        Math.Clamp(psi[Psi.Beta] / Psi.Secant(psi), -ModelParameters.MaxRho, ModelParameters.MaxRho);

    public static ModelParameters FromPsi(ReadOnlySpan<double> psi, double center)
    {
        double[] theta = new double[psi.Length];
        FromPsi(psi, center, theta);
        return new(theta);
    }

    public static void FromPsi(ReadOnlySpan<double> psi, double center, Span<double> theta)
    {
        theta[Rho] = RhoOf(psi);
        theta[Mu] = center + psi[Psi.Mu];
        theta[Sigma2] = Math.Exp(2 * psi[Psi.Lambda]);
        double secant = Psi.Secant(psi);
        for (int i = FirstThreshold; i < theta.Length; i++)
        {
            theta[i] = psi[i] / secant;
        }
    }

    public static void ToPsi(ReadOnlySpan<double> theta, double center, Span<double> psi) =>
        Start<HostNumbers>.FromTheta(theta, theta.Length, center, psi[..theta.Length]);
}
