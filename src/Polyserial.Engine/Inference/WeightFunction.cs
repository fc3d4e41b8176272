using Polyserial.Engine.Model;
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
        _mu = estimate.Mu;
        _sigma = Math.Sqrt(estimate.Sigma2);
        _alpha = alpha;
        _categories = new Category[estimate.Levels];
        _highestLog = double.NegativeInfinity;
        for (int k = 0; k < _categories.Length; k++)
        {
            _categories[k] = Category.Of(psi, k);
            _highestLog = Math.Max(_highestLog, PeakLog(k));
        }
    }

    public double Bound => Math.Exp(_alpha * (_highestLog - Math.Log(_sigma)));

    /// <summary>The log density below which a row has almost no weight.</summary>
    public double LowLog => _highestLog - LowDrop(_alpha);

    /// <summary>
    /// How far below its peak the log density lies where the weight falls to 0.1. A larger α than the usual one takes
    /// that much from sound rows too, so the usual one's limit then holds.
    /// </summary>
    public static double LowDrop(double alpha) => -Math.Log(0.1) / Math.Min(alpha, Estimator.UsualAlpha);

    public double Rescaled(double x, int category) =>
        _alpha == 0
            ? 1
            : Math.Exp(
                _alpha * Math.Min(PointDensity.At((x - _mu) / _sigma, _categories[category]).Log - _highestLog, 0)
            );

    /// <summary>
    /// A category's highest log density. It is concave in z with slope −q, so Newton's method finds the root of q,
    /// and bisection takes over where a step leaves the bracket. ∂q/∂z = 1 − β²·(A(a + D) − B(b + D)).
    /// </summary>
    public double PeakLog(int category)
    {
        Category cuts = _categories[category];
        double low = -16;
        double high = 16;
        double z = 0;
        for (int step = 0; ; step++)
        {
            var point = PointDensity.At(z, cuts);
            if (Math.Abs(point.Mu) < 1e-7 || high - low < 1e-9 || step == 100)
            {
                return point.Log;
            }

            (low, high) = point.Mu < 0 ? (z, high) : (low, z);
            double shift = point.Hi + point.Lo - (cuts.Beta * z),
                bend = (-point.Lo * (cuts.Lo + shift)) - (point.Hi * (cuts.Hi + shift)),
                next = z - (point.Mu / (1 - (cuts.Beta * cuts.Beta * bend)));
            z = next > low && next < high ? next : 0.5 * (low + high);
        }
    }
}
