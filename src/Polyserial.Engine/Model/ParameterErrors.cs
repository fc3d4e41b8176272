using Polyserial.Engine.Model;

namespace Polyserial.Engine;

/// <summary>The standard errors and covariance of an estimate.</summary>
public sealed class ParameterErrors
{
    private readonly double[] _covariance;

    internal ParameterErrors(double[] covariance, int size)
    {
        _covariance = covariance;
        Size = size;
    }

    /// <summary>The standard error of ρ.</summary>
    public double Rho => Of(Theta.Rho);

    /// <summary>The standard error of μ.</summary>
    public double Mu => Of(Theta.Mu);

    /// <summary>The standard error of σ².</summary>
    public double Sigma2 => Of(Theta.Sigma2);

    /// <summary>The standard errors of the thresholds.</summary>
    public IReadOnlyList<double> Thresholds =>
        [.. Enumerable.Range(Theta.FirstThreshold, Size - Theta.FirstThreshold).Select(Of)];

    internal int Size { get; }

    /// <summary>A copy of the covariance matrix, ordered ρ, μ, σ², thresholds.</summary>
    public double[,] GetCovariance()
    {
        double[,] matrix = new double[Size, Size];
        Buffer.BlockCopy(_covariance, 0, matrix, 0, _covariance.Length * sizeof(double));
        return matrix;
    }

    internal double Of(int parameter) => Math.Sqrt(_covariance[(parameter * Size) + parameter]);

    /// <summary>The standard error of a function of θ with this gradient.</summary>
    internal double Along(ReadOnlySpan<double> gradient)
    {
        double variance = 0;
        for (int i = 0; i < Size; i++)
        {
            variance += gradient[i] * Spans.Dot(_covariance.AsSpan(i * Size, Size), gradient);
        }

        return Math.Sqrt(Math.Max(variance, 0));
    }
}

/// <summary>A confidence interval.</summary>
/// <param name="Lower">The lower end.</param>
/// <param name="Upper">The upper end.</param>
public readonly record struct Interval(double Lower, double Upper);
