using Polyserial.Engine.Inference;
using Polyserial.Engine.Polychoric;
using Polyserial.Engine.Samples;
using Polyserial.Kernels.Bivariate;

namespace Polyserial.Engine.Pearson;

/// <summary>
/// Minimum density power divergence for the bivariate normal, which at α = 0 is Pearson's correlation. One thread
/// reuses it for all of its pairs.
/// </summary>
/// <remarks>
/// The integral term is the peak density to the α, over 1 + α. In the coordinates of <see cref="PearsonEvaluation"/>,
/// with k = α/(1 + α)², the gradient is therefore k·(1, 0, 0, 1, 0) − Σe·∂ℓ, up to a constant factor.
/// </remarks>
internal sealed class PearsonSolver(IPairKernels kernels, double alpha)
{
    private const int Size = PearsonEvaluation.Size;
    private const double Tolerance = 1e-7;
    private const double LongestNewtonStep = 0.25;
    private const double SmallestScale = 1e-6;
    private const int MostSteps = 500;

    private readonly PearsonEvaluation _points = new() { Alpha = alpha };
    private readonly PearsonStart _start = new();
    private readonly Cholesky _curvature = new();
    private readonly double _k = alpha / ((1 + alpha) * (1 + alpha));

    public long N { get; private set; }

    /// <summary>The weight of the complete rows.</summary>
    public double Total { get; private set; }

    /// <summary>Why there is no estimate; null where the fit converged.</summary>
    public Defect? Defect { get; private set; }

    public PearsonEstimate? Estimate { get; private set; }

    /// <summary>ρ at the start, which even points on a line have.</summary>
    public double Guess { get; private set; }

    public void Fit(
        ReadOnlySpan<double> x,
        ReadOnlySpan<double> y,
        RowWeights weights,
        PearsonEstimate? start,
        CancellationToken cancellation
    )
    {
        Estimate = null;
        Defect = Load(x, y, weights) ?? Begin(ref start) ?? Search(start!, cancellation);
    }

    public PearsonInfluence Influence()
    {
        // ρ = −r/√(1 + r²) for r = VX/UX, and a step makes r into ((1 + d)·r + c)/(1 + a).
        double r = _points.At.VX / _points.At.UX,
            slope = -Math.Pow(1 + (r * r), -1.5);
        double[] direction = [-r * slope, 0, slope, r * slope, 0];
        _curvature.Solve(direction);
        return new(Estimate! with { At = _points.At }, alpha, direction, Spans.Dot(direction, _points.Scores));
    }

    /// <summary>Pearson's correlation of the last rows that had an estimate.</summary>
    public double MlRho() => alpha == 0 ? Estimate!.Rho : PearsonStart.Moments(_points).Rho;

    /// <summary>The share of rows with almost no weight. The log density falls by half the squared distance.</summary>
    public double ShareWithoutWeight() => _points.ShareBeyond(2 * WeightFunction.LowDrop(alpha));

    private Defect? Load(ReadOnlySpan<double> x, ReadOnlySpan<double> y, RowWeights weights)
    {
        _points.Layout(x.Length);
        Span<double> toX = _points.X;
        Span<double> toY = _points.Y;
        Span<double> toWeights = _points.Weights;
        ReadOnlySpan<double> given = weights.Values;
        int kept = 0;
        double total = 0;
        for (int row = 0; row < x.Length; row++)
        {
            double weight = given.IsEmpty ? 1 : given[row];
            if (weight > 0 && !double.IsNaN(x[row]) && !double.IsNaN(y[row]))
            {
                toX[kept] = x[row];
                toY[kept] = y[row];
                toWeights[kept++] = weight;
                total += weight;
            }
        }

        Total = total;
        N = weights.AreSampling ? kept : (long)total;
        _points.Keep(kept);
        foreach (ref double weight in _points.Weights)
        {
            weight *= 1 / total;
        }

        return N == 0 ? TableFitter.NoRows
            : !toX[..kept].ContainsAnyExcept(toX[0]) || !toY[..kept].ContainsAnyExcept(toY[0]) ? PearsonDefects.Constant
            : N <= Size ? PearsonDefects.FewRows(N)
            : null;
    }

    private Defect? Begin(ref PearsonEstimate? start)
    {
        if (start is null || alpha == 0)
        {
            (Spread x, Spread y, double rho) = alpha > 0 ? _start.Majority(_points) : PearsonStart.Moments(_points);
            if (!(x.IsInRange && y.IsInRange))
            {
                return PearsonDefects.OutOfRange;
            }

            Guess = rho;
            if (alpha == 0 && Math.Abs(rho) > ModelParameters.MaxRho)
            {
                return PearsonDefects.OnALine;
            }

            double most = alpha > 0 ? 0.999 : 1;
            start = PearsonEstimate.From(x, y, Math.Clamp(rho, -most, most));
        }

        Standardise(_points.X, start.X);
        Standardise(_points.Y, start.Y);
        return null;
    }

    private static void Standardise(Span<double> values, Spread spread)
    {
        double perScale = 1 / spread.Scale;
        foreach (ref double value in values)
        {
            value = PearsonEstimate.Standardise(value, spread.Location, perScale);
        }
    }

    private Defect? Search(PearsonEstimate start, CancellationToken cancellation)
    {
        Span<double> step = stackalloc double[Size];
        _points.At = start.At;
        for (int steps = 0; steps < MostSteps; steps++)
        {
            cancellation.ThrowIfCancellationRequested();
            kernels.Evaluate(_points);
            double size = WriteNewtonStep(step);
            if (size > LongestNewtonStep)
            {
                WriteFixedPointStep(step);
            }

            Whitening next = _points.At.Then(step);
            if (size <= Tolerance)
            {
                Estimate = Math.Abs(next.Rho) > ModelParameters.MaxRho ? null : start with { At = next };
                return Estimate is null ? PearsonDefects.OnALine : null;
            }

            if (next.UX * SmallestScale > 1 || next.VY * SmallestScale > 1)
            {
                return Math.Abs(next.Rho) > ModelParameters.MaxRho ? PearsonDefects.OnALine : PearsonDefects.Collapse;
            }

            _points.At = next;
        }

        return PearsonDefects.NoMinimum;
    }

    /// <summary>Returns its length; infinity where the Hessian is not positive definite.</summary>
    private double WriteNewtonStep(Span<double> step)
    {
        Span<double> hessian = stackalloc double[Size * Size];
        Spans.AddScaled(hessian, -1, _points.Curvature);
        hessian[0] += _k * (alpha - 1);
        hessian[3 * Size] += _k * alpha;
        hessian[(3 * Size) + 3] += _k * (alpha - 1);
        if (!_curvature.Factor(hessian, Size, Size))
        {
            return double.PositiveInfinity;
        }

        _points.Scores.CopyTo(step);
        step[0] -= _k;
        step[3] -= _k;
        _curvature.Solve(step);
        return Math.Sqrt(Spans.Dot(step, step));
    }

    /// <summary>
    /// Solves the estimating equations with the weights e held: the weighted mean, and the weighted sums of squares
    /// over Σe − k. It is slow but needs no line search. Ties and lines shrink a variance by at most a hundredfold a
    /// step.
    /// </summary>
    private void WriteFixedPointStep(Span<double> step)
    {
        double[] s = _points.Scores;
        double total = _points.Total,
            u = -s[1] / total,
            v = -s[4] / total,
            divisor = Math.Max(total - _k, 0.25 * total),
            uu = Math.Max((total - s[0] - (total * u * u)) / divisor, 0.01),
            uv = (-s[2] - (total * u * v)) / divisor,
            rest = Math.Max(((total - s[3] - (total * v * v)) / divisor) - (uv * uv / uu), 0.01),
            a = 1 / Math.Sqrt(uu),
            d = 1 / Math.Sqrt(rest),
            c = -d * uv / uu;
        step[0] = a - 1;
        step[1] = -a * u;
        step[2] = c;
        step[3] = d - 1;
        step[4] = -(c * u) - (d * v);
    }
}
