namespace Polyserial.Kernels.Rules;

/// <summary>Where a search starts: from the sums of a sample's levels, or from the θ of another fit.</summary>
internal static class Start<T>
    where T : struct, INumbers, allows ref struct
{
    // θ = (ρ, μ, σ², τ) has its thresholds where ψ has its cuts.
    private const int Rho = 0;
    private const int Mu = 1;
    private const int Sigma2 = 2;

    // The closed form is too noisy to be trusted closer to ±1.
    private const double LargestRho = 0.97;
    private const double SqrtTwoPi = 2.5066282746310005;

    /// <summary>
    /// Takes the thresholds from the smoothed counts, and ρ by regressing each level's mean z on its mean latent
    /// value, which E[z | y] = ρ·E[η | y] allows.
    /// </summary>
    /// <param name="weights">Each level's share of the sample, over the x that the start heeds.</param>
    /// <param name="moments">Their weighted sums of x, about the spread's location.</param>
    /// <param name="levels">The number of levels.</param>
    /// <param name="n">The number of observations.</param>
    /// <param name="spread">The start's μ and σ.</param>
    /// <param name="psi">Takes the start.</param>
    public static void FromLevels(T weights, T moments, int levels, double n, Spread spread, T psi)
    {
        double smoothing = 0.25 / n,
            total = 0;
        for (int k = 0; k < levels; k++)
        {
            total += weights[k] + smoothing;
        }

        double below = 0,
            lowerDensity = 0,
            covariance = 0,
            variance = 0;
        for (int k = 0; k < levels; k++)
        {
            double share = (weights[k] + smoothing) / total,
                upperDensity = 0;
            below += share;
            if (k < levels - 1)
            {
                double threshold = T.NormalQuantile(Math.Min(below, 1 - 1e-15));
                psi[Psi.FirstCut + k] = threshold;
                upperDensity = T.Exp(-0.5 * threshold * threshold) / SqrtTwoPi;
            }

            double latentMean = (lowerDensity - upperDensity) / share;
            covariance += latentMean * moments[k] / (spread.Scale * total);
            variance += latentMean * latentMean * share;
            lowerDensity = upperDensity;
        }

        psi[Psi.Mu] = spread.Location;
        psi[Psi.Lambda] = T.Log(spread.Scale);
        psi[Psi.Beta] = 0;
        SetRho(psi, Psi.Length(levels), Math.Max(Math.Min(covariance / variance, LargestRho), -LargestRho));
    }

    /// <summary>Changes ρ and keeps the thresholds τ.</summary>
    public static void SetRho(T psi, int size, double rho)
    {
        double secant = 1 / Math.Sqrt(1 - (rho * rho));
        double change = secant / Psi.Secant(psi[Psi.Beta]);
        psi[Psi.Beta] = rho * secant;
        for (int i = Psi.FirstCut; i < size; i++)
        {
            psi[i] *= change;
        }
    }

    /// <summary>The ψ of a θ, for x from which the centre has been taken.</summary>
    public static void FromTheta(T theta, int size, double center, T psi)
    {
        double s = Math.Sqrt(1 - (theta[Rho] * theta[Rho]));
        psi[Psi.Mu] = theta[Mu] - center;
        psi[Psi.Lambda] = 0.5 * T.Log(theta[Sigma2]);
        psi[Psi.Beta] = theta[Rho] / s;
        for (int i = Psi.FirstCut; i < size; i++)
        {
            psi[i] = theta[i] / s;
        }
    }

    /// <summary>Adds the move to θ, unless it is too large for a straight line to be trusted.</summary>
    public static void Shift(T theta, int size, T move)
    {
        bool isSmall =
            Math.Abs(move[Rho]) < 0.5 * (Edges.MaxRho - Math.Abs(theta[Rho]))
            && move[Mu] * move[Mu] < theta[Sigma2]
            && Math.Abs(move[Sigma2]) < 0.5 * theta[Sigma2];
        for (int i = Psi.FirstCut; i < size; i++)
        {
            isSmall &=
                Math.Abs(move[i]) < 0.5
                && (i == Psi.FirstCut || move[i - 1] - move[i] < 0.5 * (theta[i] - theta[i - 1]));
        }

        for (int i = 0; isSmall && i < size; i++)
        {
            theta[i] += move[i];
        }
    }
}
