namespace Polyserial.Kernels.Reference;

/// <summary>Σe·s and Σe·(κssᵀ + γ∂² log p) over θ, and their change of coordinates to ψ.</summary>
internal sealed class ThetaSums(PaperParameters theta, double kappa, double gamma)
{
    private readonly double[] _vector = new double[theta.Size];
    private readonly double[,] _matrix = new double[theta.Size, theta.Size];

    public double Value { get; set; }

    public void Add(double e, LogDensity density, int y)
    {
        // An infinite threshold is no parameter.
        ReadOnlySpan<int> index =
        [
            PaperParameters.RhoIndex,
            PaperParameters.MuIndex,
            PaperParameters.Sigma2Index,
            y > 1 ? PaperParameters.FirstTau + y - 2 : -1,
            y <= theta.Tau.Length ? PaperParameters.FirstTau + y - 1 : -1,
        ];
        for (int i = 0; i < LogDensity.Size; i++)
        {
            for (int j = i; j < LogDensity.Size && index[i] >= 0; j++)
            {
                if (index[j] >= 0)
                {
                    double entry = (kappa * density.Score[i] * density.Score[j]) + (gamma * density.Hessian[i, j]);
                    _matrix[index[j], index[i]] = _matrix[index[i], index[j]] += e * entry;
                }
            }

            if (index[i] >= 0)
            {
                _vector[index[i]] += e * density.Score[i];
            }
        }
    }

    /// <summary>The chain rule, for ρ = βs, σ² = exp(2λ), τ = cs and s = 1/√(1+β²).</summary>
    public void WriteTo(Sums sums)
    {
        double rho = theta.Rho,
            s2 = 1 - (rho * rho),
            s = Math.Sqrt(s2);
        (int Row, double Slope)[][] jacobian =
        [
            [(PaperParameters.MuIndex, Math.Sqrt(theta.Sigma2))],
            [(PaperParameters.Sigma2Index, 2 * theta.Sigma2)],
            [
                (PaperParameters.RhoIndex, s * s2),
                .. theta.Tau.Select((tau, k) => (PaperParameters.FirstTau + k, -tau * rho * s)),
            ],
            .. theta.Tau.Select((_, k) => new[] { (PaperParameters.FirstTau + k, s) }),
        ];
        sums.Reset(theta.Size);
        sums.Value = Value;
        for (int i = 0; i < theta.Size; i++)
        {
            foreach ((int row, double slope) in jacobian[i])
            {
                sums.Vector(i) += slope * _vector[row];
                for (int j = 0; j <= i; j++)
                {
                    foreach ((int column, double otherSlope) in Sums.IsStored(i, j) ? jacobian[j] : [])
                    {
                        sums.Lower(i, j) += slope * _matrix[row, column] * otherSlope;
                    }
                }
            }
        }

        sums.Lower(Psi.Lambda, Psi.Lambda) += gamma * _vector[PaperParameters.Sigma2Index] * 4 * theta.Sigma2;
        sums.Lower(Psi.Beta, Psi.Beta) -= gamma * _vector[PaperParameters.RhoIndex] * 3 * rho * s2 * s2;
        for (int k = 0; k < theta.Tau.Length; k++)
        {
            double score = gamma * _vector[PaperParameters.FirstTau + k];
            sums.Lower(Psi.Beta, Psi.Beta) += score * theta.Tau[k] * s2 * ((3 * rho * rho) - 1);
            sums.Lower(Psi.FirstCut + k, Psi.Beta) -= score * rho * s2;
        }
    }
}
