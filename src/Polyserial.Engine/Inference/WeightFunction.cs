using Polyserial.Engine.Model;
using Polyserial.Kernels;
using Polyserial.Kernels.Formula;

namespace Polyserial.Engine.Inference;

/// <summary>The weights p(x, y)^α at an estimate, and their least upper bound.</summary>
internal sealed class WeightFunction
{
    private readonly Category[] _categories;
    private readonly double _mu,
        _sigma,
        _alpha,
        _highestLog;

    public WeightFunction(ModelParameters estimate, double alpha)
    {
        double[] psi = new double[estimate.Values.Length];
        Theta.ToPsi(estimate.Values, 0, psi);
        (_mu, _sigma, _alpha) = (estimate.Mu, Math.Sqrt(estimate.Sigma2), alpha);
        (_categories, _highestLog) = (new Category[estimate.Levels], double.NegativeInfinity);
        for (int k = 0; k < _categories.Length; k++)
        {
            _categories[k] = Category.Of(psi, k);
            _highestLog = Math.Max(_highestLog, HighestLog(_categories[k]));
        }
    }

    public double Bound => Math.Exp(_alpha * (_highestLog - Math.Log(_sigma)));

    public double Rescaled(double x, int category) =>
        _alpha == 0
            ? 1
            : Math.Exp(
                _alpha * Math.Min(PointDensity.At((x - _mu) / _sigma, _categories[category]).Log - _highestLog, 0)
            );

    /// <summary>The density is log-concave in z, so bisection on its slope finds the peak.</summary>
    private static double HighestLog(Category category)
    {
        double low = -16,
            high = 16;
        while (high - low > 1e-9)
        {
            double middle = 0.5 * (low + high);
            (low, high) = PointDensity.At(middle, category).Mu < 0 ? (middle, high) : (low, middle);
        }

        return PointDensity.At(low, category).Log;
    }
}
