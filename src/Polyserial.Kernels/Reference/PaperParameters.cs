namespace Polyserial.Kernels.Reference;

/// <summary>The paper's parameters θ = (ρ, μ, σ², τ₁ … τ_{r−1}).</summary>
internal sealed record PaperParameters(double Rho, double Mu, double Sigma2, double[] Tau)
{
    public const int RhoIndex = 0;
    public const int MuIndex = 1;
    public const int Sigma2Index = 2;
    public const int FirstTau = 3;

    public int Size => FirstTau + Tau.Length;

    public static PaperParameters From(ReadOnlySpan<double> psi)
    {
        double s = 1 / Math.Sqrt(1 + (psi[Psi.Beta] * psi[Psi.Beta]));
        double[] tau = Array.ConvertAll(psi[Psi.FirstCut..].ToArray(), c => c * s);
        return new(psi[Psi.Beta] * s, psi[Psi.Mu], Math.Exp(2 * psi[Psi.Lambda]), tau);
    }

    /// <summary>τ_k for k = 0 … r, with τ₀ = −∞ and τ_r = +∞.</summary>
    public double Threshold(int k) =>
        k == 0 ? double.NegativeInfinity
        : k > Tau.Length ? double.PositiveInfinity
        : Tau[k - 1];
}
