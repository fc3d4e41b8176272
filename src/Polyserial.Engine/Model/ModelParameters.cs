using Polyserial.Engine.Model;

namespace Polyserial.Engine;

/// <summary>The parameters θ = (ρ, μ, σ², τ) of the polyserial model.</summary>
public sealed class ModelParameters
{
    internal const double MaxRho = Kernels.Rules.Edges.MaxRho;
    internal const int MaxLevels = 200;

    private readonly double[] _theta;

    /// <summary>Checks and holds a set of parameters.</summary>
    /// <param name="rho">The correlation of x with the latent normal, from −0.9999 to 0.9999.</param>
    /// <param name="mu">The mean of x.</param>
    /// <param name="sigma2">The variance of x.</param>
    /// <param name="thresholds">The increasing points at which the latent normal is cut into levels.</param>
    /// <exception cref="ArgumentException">The values lie outside the model.</exception>
    public ModelParameters(double rho, double mu, double sigma2, params IEnumerable<double> thresholds)
        : this([rho, mu, sigma2, .. thresholds])
    {
        if (Fault(_theta) is { } fault)
        {
            throw new ArgumentException(fault);
        }
    }

    internal ModelParameters(double[] theta) => _theta = theta;

    /// <summary>The polyserial correlation; with two levels, the biserial correlation.</summary>
    public double Rho => _theta[Theta.Rho];

    /// <summary>The mean of x.</summary>
    public double Mu => _theta[Theta.Mu];

    /// <summary>The variance of x.</summary>
    public double Sigma2 => _theta[Theta.Sigma2];

    /// <summary>The thresholds, one fewer than the levels.</summary>
    public IReadOnlyList<double> Thresholds => _theta[Theta.FirstThreshold..];

    internal ReadOnlySpan<double> Values => _theta;

    internal int Levels => Psi.Categories(_theta.Length);

    /// <summary>The correlation of x with scored y that these parameters imply.</summary>
    /// <param name="scores">One score for each level, not all equal. None means 1, 2, 3 and so on.</param>
    /// <exception cref="ArgumentException">The scores do not suit the levels.</exception>
    public double PointPolyserial(params ReadOnlySpan<double> scores) =>
        !scores.IsEmpty && PointPolyserialFormula.Fault(scores, Levels) is { } fault
            ? throw new ArgumentException(fault, nameof(scores))
            : PointPolyserialFormula.Value(_theta, scores, gradient: []);

    private static string? Fault(double[] theta)
    {
        double[] thresholds = theta[Theta.FirstThreshold..];
        return !theta.All(double.IsFinite) ? "Every parameter must be a finite number."
            : Math.Abs(theta[Theta.Rho]) > MaxRho ? "rho must be from -0.9999 to 0.9999."
            : theta[Theta.Sigma2] <= 0 ? "sigma2 must be above 0."
            : thresholds.Length is 0 or >= MaxLevels ? $"There must be from 1 to {MaxLevels - 1} thresholds."
            : thresholds.Zip(thresholds.Skip(1)).Any(pair => pair.First >= pair.Second)
                ? "The thresholds must increase."
            : thresholds[0] < -8 || thresholds[^1] > 8
                ? "The thresholds are normal quantiles, and must be from -8 to 8."
            : null;
    }
}
