using Polyserial.Kernels;

namespace Polyserial.Engine.Offloading;

/// <summary>
/// A converged fit's result, whose numbers are overwritten for each next sample of its kind, since collecting garbage
/// stops every thread.
/// </summary>
internal sealed class ReusedFit
{
    public ReusedFit(Estimator estimator, FitOptions options, int rows, int[] levels, string backend)
    {
        int size = Psi.Length(levels.Length);
        Theta = new double[size];
        Covariance = new double[size * size];
        Result = new(estimator, options)
        {
            N = rows,
            LevelCodes = levels,
            Backend = backend,
            Status = FitStatus.Converged,
            Optimizer = Optimizer.Newton,
            Estimate = new(Theta),
            StandardErrors = new(Covariance, size),
        };
    }

    public FitResult Result { get; }

    public double[] Theta { get; }

    public double[] Covariance { get; }
}
