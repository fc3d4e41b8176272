using Polyserial.Engine.Optimizers;
using Polyserial.Engine.Samples;
using Polyserial.Kernels;
using Polyserial.Kernels.Formula;
using Polyserial.Kernels.Simd;

namespace Polyserial.Engine.Inference;

/// <summary>
/// The model itself as a weighted sample of z, on a grid so fine that its sums are the model's integrals. Whatever
/// works on data then gives the asymptotic value.
/// </summary>
internal sealed class Population
{
    private const double Reach = 12;

    private readonly double[] _psi;
    private readonly Sample _sample = new();

    public Population(ModelParameters parameters, long n = 1)
    {
        _psi = new double[parameters.Values.Length];
        Theta.ToPsi(parameters.Values, parameters.Mu, _psi);
        _psi[Psi.Lambda] = 0;
        double spacing = 0.15 / Bounds.Secant(_psi);
        List<(double Z, double Weight)>[] nodes = [.. Enumerable.Range(0, parameters.Levels).Select(k => Nodes(k, spacing))];
        _sample.Begin([.. Enumerable.Range(0, nodes.Length)], [.. nodes.Select(list => list.Count)], n, 0, hasSamplingWeights: false);
        for (int k = 0; k < nodes.Length; k++)
        {
            for (int i = 0; i < nodes[k].Count; i++)
            {
                (_sample.Points.XOf(k)[i], _sample.Points.WeightsOf(k)[i]) = nodes[k][i];
            }
        }

        _sample.Finish(parent: _sample);
    }

    /// <summary>The estimator's problem, evaluated at the true parameters.</summary>
    public Problem Evaluate(Estimator estimator)
    {
        var problem = new Problem();
        problem.Bind(_sample, estimator, Need.OuterProducts);
        _psi.CopyTo(problem.Request.At);
        problem.Request.Need = Need.OuterProducts;
        using IEvaluator evaluator = SimdEvaluator.Create();
        evaluator.Evaluate([problem.Request]);
        problem.ReadModel();
        return problem;
    }

    /// <summary>n times the variance of ρ.</summary>
    public double VarianceOfRho(double alpha) =>
        new Covariance().Sandwich(Evaluate(Estimator.Robust(alpha)).Request, 1) is [> 0 and var variance, ..]
            ? variance
            : throw new ArgumentException("A level is too improbable for the efficiency to be computed. Use less extreme thresholds.");

    private List<(double Z, double Weight)> Nodes(int k, double spacing)
    {
        var category = Category.Of(_psi, k);
        var nodes = new List<(double, double)>();
        for (int i = -(int)(Reach / spacing); i * spacing <= Reach; i++)
        {
            if (PointDensity.At(i * spacing, category).Log is > -80 and double log)
            {
                nodes.Add((i * spacing, spacing * Math.Exp(log)));
            }
        }

        return nodes.Count > 0 ? nodes : [(0, 0)];
    }
}
