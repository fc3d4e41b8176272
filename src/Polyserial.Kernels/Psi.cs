namespace Polyserial.Kernels;

/// <summary>
/// Where each parameter stands in ψ = (μ, λ = log σ, β = ρ/s, c₁ … c_{r−1} = τ/s), with s = √(1−ρ²). These coordinates
/// free ρ and σ of their bounds.
/// </summary>
internal static class Psi
{
    public const int Mu = 0;
    public const int Lambda = 1;
    public const int Beta = 2;
    public const int FirstCut = 3;

    public static int Length(int categories) => FirstCut + categories - 1;

    public static int Categories(int length) => length - FirstCut + 1;

    /// <summary>√(1+β²), which turns a threshold into a cut.</summary>
    public static double Secant(ReadOnlySpan<double> psi) => Secant(psi[Beta]);

    [MethodImpl(AggressiveInlining)]
    public static double Secant(double beta) => Math.Sqrt(1 + (beta * beta));
}
