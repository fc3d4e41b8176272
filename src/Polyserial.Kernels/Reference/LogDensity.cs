namespace Polyserial.Kernels.Reference;

/// <summary>
/// log p(x, y; θ) = log p_X(x) + log p_{Y|X}(y | x), with its score s and Hessian (the paper's −Q), over the five
/// parameters that a point touches: ρ, μ, σ², τ_{y−1} and τ_y.
/// </summary>
internal sealed class LogDensity
{
    public const int Size = 5;
    private const int Rho = 0,
        Mu = 1,
        Sigma2 = 2,
        LowerTau = 3,
        UpperTau = 4;

    private readonly double[] _tauStarSlope = new double[Size];

    public double Value { get; private set; }

    public double[] Score { get; } = new double[Size];

    /// <summary>The upper triangle.</summary>
    public double[,] Hessian { get; } = new double[Size, Size];

    /// <summary>Evaluates at x and the response y = 1 … r.</summary>
    public void Evaluate(PaperParameters theta, double x, int y)
    {
        double sigma2 = theta.Sigma2,
            sigma = Math.Sqrt(sigma2),
            s = Math.Sqrt(1 - (theta.Rho * theta.Rho));
        double z = Math.Clamp((x - theta.Mu) / sigma, -1e9, 1e9);
        double lower = (theta.Threshold(y - 1) - (theta.Rho * z)) / s;
        double upper = (theta.Threshold(y) - (theta.Rho * z)) / s;
        (double logP, double atLower, double atUpper) = NormalTail.Interval(lower, upper);
        Value = NormalTail.LogDensity(z) - Math.Log(sigma) + logP;

        // First ∂P/P and ∂²P/P, where P = Φ(τ*_y) − Φ(τ*_{y−1}); then ∂² log P = ∂²P/P − (∂P/P)(∂P/P)ᵀ.
        Array.Clear(Score);
        Array.Clear(Hessian);
        AddThreshold(theta, z, upper, UpperTau, atUpper);
        AddThreshold(theta, z, lower, LowerTau, -atLower);
        for (int i = 0; i < Size; i++)
        {
            for (int j = i; j < Size; j++)
            {
                Hessian[i, j] -= Score[i] * Score[j];
            }
        }

        Score[Mu] += z / sigma;
        Score[Sigma2] += ((z * z) - 1) / (2 * sigma2);
        Hessian[Mu, Mu] -= 1 / sigma2;
        Hessian[Mu, Sigma2] -= z / (sigma * sigma2);
        Hessian[Sigma2, Sigma2] += (1 - (2 * z * z)) / (2 * sigma2 * sigma2);
    }

    /// <summary>Adds the derivatives of ±Φ(τ*)/P, where τ* = (τ − ρz)/√(1−ρ²) and ratio = ±φ(τ*)/P.</summary>
    private void AddThreshold(PaperParameters theta, double z, double tauStar, int tau, double ratio)
    {
        if (ratio == 0)
        {
            return;
        }

        double rho = theta.Rho,
            sigma2 = theta.Sigma2,
            sigma = Math.Sqrt(sigma2);
        double s2 = 1 - (rho * rho),
            s = Math.Sqrt(s2);
        double[] slope = _tauStarSlope;
        Array.Clear(slope);
        slope[Rho] = ((rho * tauStar / s) - z) / s; // The paper's appendix lacks the last division by s.
        slope[Mu] = rho / (sigma * s);
        slope[Sigma2] = rho * z / (2 * sigma2 * s);
        slope[tau] = 1 / s;
        for (int i = 0; i < Size; i++)
        {
            Score[i] += ratio * slope[i];
            for (int j = i; j < Size; j++)
            {
                Hessian[i, j] -= ratio * tauStar * slope[i] * slope[j];
            }
        }

        Hessian[Rho, Rho] += ratio * ((tauStar / s2) + (2 * rho * slope[Rho])) / s2;
        Hessian[Rho, Mu] += ratio / (sigma * s * s2);
        Hessian[Rho, Sigma2] += ratio * z / (2 * sigma2 * s * s2);
        Hessian[Rho, tau] += ratio * rho / (s * s2);
        Hessian[Mu, Sigma2] -= ratio * rho / (2 * sigma * sigma2 * s);
        Hessian[Sigma2, Sigma2] -= ratio * 3 * rho * z / (4 * sigma2 * sigma2 * s);
    }
}
