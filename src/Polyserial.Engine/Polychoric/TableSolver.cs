using Polyserial.Kernels.Bivariate;
using Polyserial.Kernels.Lanes;

namespace Polyserial.Engine.Polychoric;

/// <summary>
/// The careful search of one table, which copes with tails, a steep ρ and levels that vanish. An instance serves one
/// thread.
/// </summary>
internal sealed class TableSolver(IPairKernels kernels)
{
    // The last step is taken too, so the error is far smaller.
    private const double Tolerance = 1e-6;

    private readonly TableSearch _search = new(new(), kernels);

    private TableProblem Problem => _search.Problem;

    private TableEvaluation Evaluation => Problem.Evaluation;

    /// <summary>The margins' thresholds, after a first ρ.</summary>
    public double[] StartOf(CrossTable table)
    {
        Problem.Begin(table, CellLimit.None);
        return [.. Evaluation.At];
    }

    /// <summary>A rough ρ from the levels' means, which even a staircase has.</summary>
    public double Guess(CrossTable table) => Problem.Begin(table, CellLimit.None);

    /// <summary>Writes where the search ended, also if that is no minimum.</summary>
    public FitStatus Minimise(TableFit fit, bool isJoint, CancellationToken cancellation)
    {
        double tolerance = fit.IsResample ? TableMinimum.ResampleTolerance : Tolerance;
        Problem.Begin(fit.Table, fit.Limit, fit.SetAside);
        fit.Start.Span.CopyTo(Evaluation.At);
        if (fit.Start.IsEmpty && !fit.Limit.IsNone)
        {
            fit.MlRho = FindMl(fit, TableMinimum.MlTolerance, cancellation);
            if (fit.MlRho is null || fit.Limit.Allowance == 0)
            {
                Problem.Begin(fit.Table, fit.Limit);
            }
        }

        FitStatus status = _search.Run(isJoint, tolerance, cancellation);
        if (!status.IsUsable() && !fit.Limit.IsNone && fit.SetAside is null)
        {
            // The likelihood's minimum leaves no cell without probability, so it is the safest second start.
            Problem.Begin(fit.Table, fit.Limit);
            FindMl(fit, tolerance, cancellation);
            status = _search.Run(isJoint, tolerance, cancellation);
        }

        Problem.WriteTo(fit);
        if (status.IsUsable() && !fit.IsResample)
        {
            fit.PlainError = TableInfluence<ScalarLane>.PlainError(Evaluation.View).Value;
            WriteInfluence(fit, parameter: 0, isJoint, fit.Influence);
            fit.Error = Math.Sqrt(Covariance(fit.Table, fit.Influence, fit.Influence));
        }

        return status;
    }

    /// <summary>Each cell's influence on a usable fit's ρ and thresholds, with NaN for an infinite one.</summary>
    public double[][] Influences(TableFit fit)
    {
        // The fit is at its minimum, so this only evaluates and factors the Hessian there.
        bool isJoint = fit.Options.Estimator.Kind != EstimatorKind.TwoStep;
        Problem.Resume(fit);
        _search.Run(isJoint, tolerance: 1, CancellationToken.None);

        int[] places = Problem.Places();
        double[][] all = new double[places.Length][];
        all[0] = fit.Influence.ToArray();
        for (int i = 1; i < all.Length; i++)
        {
            double[] own = all[i] = new double[fit.Table.CellCount];
            if (places[i] < 0)
            {
                Array.Fill(own, double.NaN);
                continue;
            }

            WriteInfluence(fit, places[i], isJoint, own);
            if (fit.ResampledErrors?[i] is > 0 and double error)
            {
                Spans.AddScaled(own, (error / Math.Sqrt(Covariance(fit.Table, own, own))) - 1, own);
            }
        }

        return all;
    }

    /// <summary>The sandwich covariance of two statistics of independent rows, from their influences by cell.</summary>
    public static double Covariance(CrossTable table, ReadOnlySpan<double> one, ReadOnlySpan<double> other)
    {
        ReadOnlySpan<double> squares = table.Squares;
        double sum = 0;
        for (int cell = 0; cell < squares.Length; cell++)
        {
            sum += squares[cell] * one[cell] * other[cell];
        }

        return sum / table.Total / table.Total;
    }

    private double? FindMl(TableFit fit, double tolerance, CancellationToken cancellation)
    {
        Evaluation.Limit = CellLimit.None;
        FitStatus status = _search.Run(freesThresholds: true, tolerance, cancellation);
        Evaluation.Limit = fit.Limit;
        return status.IsUsable() ? Evaluation.At[0] : null;
    }

    /// <summary>A cell in a level that was given up has no score, as one over its limit has none.</summary>
    private void WriteInfluence(TableFit fit, int parameter, bool isJoint, Span<double> influence)
    {
        Evaluation.Direction.Clear();
        Evaluation.Direction[parameter] = isJoint || parameter == 0 ? 1 : 0;
        _search.Curvature.Solve(Evaluation.Direction);
        double withoutScore = TableInfluence<ScalarLane>.Write(Evaluation.View, parameter, isJoint).Value;
        Problem.Expand(Evaluation.Influence, withoutScore, influence);
        if (fit.SetAside is { } cell)
        {
            influence[cell] = 0;
            Spans.AddScaled(influence, (fit.Table.Total / fit.FittedTotal) - 1, influence);
        }
    }
}
