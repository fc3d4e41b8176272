using Polyserial.Engine.Model;
using Polyserial.Engine.Optimizers;
using Polyserial.Engine.Samples;
using Polyserial.Kernels.Formula;

namespace Polyserial.Engine.Inference;

/// <summary>
/// The model itself as a weighted sample of z, on a grid so fine that its sums are the model's integrals. Whatever
/// works on data then gives the asymptotic value.
/// </summary>
internal sealed class Population
{
    private const double Reach = 12;

    // Past this variance of ML's, the model says so little of ρ that the grids' error would show.
    private const double LargestVariance = 1e6;

    private readonly double[] _psi;
    private readonly Sample _sample = new();

    public Population(ModelParameters parameters, long n = int.MaxValue)
    {
        _psi = new double[parameters.Values.Length];
        Theta.ToPsi(parameters.Values, parameters.Mu, _psi);
        _psi[Psi.Lambda] = 0;
        double spacing = 0.15 / Psi.Secant(_psi);
        int half = (int)(Reach / spacing);
        Span<int> levels = stackalloc int[parameters.Levels],
            counts = stackalloc int[parameters.Levels];
        counts.Fill((2 * half) + 1);
        _sample.Begin(levels, counts, n, 0, hasSamplingWeights: false);
        for (int k = 0; k < levels.Length; k++)
        {
            var category = Category.Of(_psi, k);
            Span<double> z = _sample.Points.XOf(k),
                weights = _sample.Points.WeightsOf(k);
            for (int i = 0; i < z.Length; i++)
            {
                z[i] = (i - half) * spacing;
                weights[i] = PointDensity.At(z[i], category).Log is > -100 and double log ? spacing * Math.Exp(log) : 0;
            }
        }

        _sample.Finish(parent: _sample);
    }

    /// <summary>The estimator's problem, evaluated at the true parameters.</summary>
    public Problem Evaluate(Estimator estimator) => Problem.EvaluatedAt(_sample, estimator, _psi);

    /// <summary>n times the covariance of θ; null where J is singular.</summary>
    public double[]? Covariance(Estimator estimator) =>
        estimator.Kind != EstimatorKind.TwoStep ? new Covariance().Sandwich(Evaluate(estimator).Request, 1)
        : Influence.Of(Evaluate(estimator))?.Covariance() is { } own ? Array.ConvertAll(own, entry => entry * _sample.N)
        : null;

    /// <summary>n times the variance of ρ.</summary>
    public double VarianceOfRho(double alpha) =>
        Covariance(Estimator.Robust(alpha)) is [> 0 and var variance, ..] && (alpha > 0 || variance < LargestVariance)
            ? variance
            : throw new ArgumentException(
                "A level is too improbable for the efficiency to be computed. Use less extreme thresholds."
            );
}
