using Polyserial.Engine.Inference;
using Polyserial.Engine.Optimizers;
using Polyserial.Kernels.Gpu;

namespace Polyserial.Engine.Offloading;

/// <summary>An estimator and its options, as a device's search takes them.</summary>
/// <param name="Alpha">Its α.</param>
/// <param name="Solver">Its free parameters and its covariance.</param>
/// <param name="Start">Its start on raw rows; null where only the host has that start.</param>
internal readonly record struct DeviceMethod(double Alpha, Solver Solver, RowStart? Start)
{
    /// <summary>Null unless the fit is Newton's method, with standard errors from the kernels' sums.</summary>
    public static DeviceMethod? Of(Estimator estimator, FitOptions options)
    {
        if (estimator.Kind == EstimatorKind.TwoStep || options.Optimizer is not (Optimizer.Auto or Optimizer.Newton))
        {
            return null;
        }

        bool isRobust = estimator.Kind != EstimatorKind.MaximumLikelihood;
        Solver solver =
            isRobust ? Solver.Robust
            : Covariance.IsOpg(estimator.Kind, options.StandardErrors) ? Solver.LikelihoodWithOpg
            : Solver.Likelihood;
        RowStart? start = options switch
        {
            { InitialValues: not null } => null,
            { CompareStarts: true } when isRobust => null,
            { Start: StartMethod.Auto } => isRobust ? RowStart.ShortestHalf : RowStart.Moments,
            { Start: StartMethod.ShortestHalf } => RowStart.ShortestHalf,
            { Start: StartMethod.Moments } => RowStart.Moments,
            _ => null,
        };
        return new(Problem.AlphaOf(estimator), solver, start);
    }

    public void AddTo(RowSearches searches) => searches.Add(Alpha, Solver, Start!.Value);
}
