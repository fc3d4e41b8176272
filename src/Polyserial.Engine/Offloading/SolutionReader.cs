using Polyserial.Engine.Fitting;
using Polyserial.Engine.Inference;
using Polyserial.Engine.Model;
using Polyserial.Kernels.Gpu;
using Polyserial.Kernels.Rules;

namespace Polyserial.Engine.Offloading;

/// <summary>Turns a device's solutions into results.</summary>
/// <param name="backend">What the results record as their back end.</param>
internal sealed class SolutionReader(string backend)
{
    private readonly List<ReusedFit?> _reused = [];
    private (uint Bits, int Lowest, int[] Codes) _levels = (0, 0, []);

    /// <summary>Whether the interval must be widened, which takes the sample that only the processor has.</summary>
    public static bool HasRareLevels(Solution solution, int rows) =>
        RareLevels.AreFew(solution.MinorRows, solution.MinorRows, rows);

    /// <summary>
    /// The codes of the levels that occur. Results keep the array, so it is replaced and never changed.
    /// </summary>
    public int[] LevelsOf(Solution solution, int lowest)
    {
        if (solution.Levels != _levels.Bits || lowest != _levels.Lowest)
        {
            _levels = (solution.Levels, lowest, CodesOf(solution.Levels, lowest));
        }

        return _levels.Codes;
    }

    /// <summary>
    /// The result of an item's fit of this number, which is overwritten for the next item; null unless it converged
    /// with standard errors.
    /// </summary>
    public FitResult? Reused(Solution solution, int fit, Estimator estimator, FitOptions options, int rows)
    {
        if (!solution.HasConverged)
        {
            return null;
        }

        var reused = ReusedFit.From(_reused, fit, estimator, options, rows, LevelsOf(solution, lowest: 1));
        return TryRead(solution, reused.Result, reused.Theta, reused.Covariance) ? reused.Result : null;
    }

    /// <summary>Completes the result of a search that converged. False where it needs a warning.</summary>
    public bool TryRead(Solution solution, FitResult result, double[] theta, double[] covariance)
    {
        ReadOnlySpan<double> point = solution.Point;
        solution.WriteCovariance((int)result.N, covariance);
        Theta.FromPsi(point, solution.Center, theta);
        result.Backend = backend;
        result.Evaluations = solution.Evaluations;
        result.Objective = solution.Objective;
        return Covariance.IsSound(covariance, point.Length) && HostSteps.WidestGap(point, point.Length) < Edges.WideGap;
    }

    private static int[] CodesOf(uint bits, int lowest) =>
        [.. Enumerable.Range(0, SearchBatch.MostLevels).Where(k => ((bits >> k) & 1) == 1).Select(k => lowest + k)];
}
