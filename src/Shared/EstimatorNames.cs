using Polyserial.Engine;

namespace Polyserial.Shared;

/// <summary>How design files and the command line name estimators.</summary>
internal static class EstimatorNames
{
    /// <summary>Every <see cref="Estimator.Name"/>.</summary>
    public static IEnumerable<string> All => ["dpd", "ml", "two-step"];

    /// <summary>The estimators that a name stands for.</summary>
    public static IEnumerable<Estimator> Expand(string name, IEnumerable<double> alphas) =>
        name == Estimator.TwoStep.Name ? [Estimator.TwoStep]
        : name == Estimator.MaximumLikelihood.Name ? [Estimator.MaximumLikelihood]
        : alphas.Select(Estimator.Robust);
}
