using Polyserial.Kernels.Bivariate;
using Polyserial.Kernels.Lanes;

namespace Polyserial.Engine.Polychoric;

/// <summary>
/// Damped Newton steps on a table, in atanh ρ and the thresholds. It judges convergence by the step, and takes the last
/// one without evaluating it.
/// </summary>
internal sealed class TableSearch(TableProblem problem, IPairKernels kernels)
{
    private const double Noise = 1e-12;
    private const double LeastDamping = 1e-4;
    private const double MostNarrowing = 0.9;
    private const int MostSteps = 200;
    private const int MostRetreats = 30;

    private readonly TableEvaluation _table = problem.Evaluation;
    private double[] _from = [];
    private double[] _step = [];
    private double[] _damping = [];

    public TableProblem Problem => problem;

    /// <summary>The factor of the last Hessian, in atanh ρ and the thresholds that were free.</summary>
    public Cholesky Curvature { get; } = new();

    /// <summary>Searches from the evaluation's parameters, and leaves them at the end of the search.</summary>
    public FitStatus Run(bool freesThresholds, double tolerance, CancellationToken cancellation)
    {
        problem.Evaluate(kernels);
        for (int steps = 0; steps < MostSteps && double.IsFinite(_table.Loss) && !problem.ExpectsSetAside; steps++)
        {
            if (IsSeparated())
            {
                return FitStatus.Separation;
            }

            Span<double> step = Buffers.Reserve(ref _step, freesThresholds ? _table.Size : 1);
            _table.At.CopyTo(Buffers.Reserve(ref _from, _table.Size));
            (double damping, bool isHeld) = FindStep(step);
            double size = 0;
            foreach (double part in step)
            {
                size = Math.Max(size, Math.Abs(part));
            }

            if (size <= tolerance && !isHeld)
            {
                // The least damping mends a threshold that is merely not determined. More means a saddle.
                Move(step, 1);
                return damping > LeastDamping ? FitStatus.NoConvergence
                    : damping > 0 || !problem.KeepsAll ? FitStatus.UnstableThresholds
                    : FitStatus.Converged;
            }

            double whole = Math.Min(1, TableMinimum.LongestStep / size);
            if (!(double.IsFinite(size) && Descend(step, whole, cancellation)))
            {
                break;
            }

            if (!_table.Limit.IsNone && problem.TryGiveUp())
            {
                if (_table.Rows == 1 || _table.Columns == 1)
                {
                    break;
                }

                problem.Evaluate(kernels);
            }
        }

        return FitStatus.NoConvergence;
    }

    private bool IsSeparated()
    {
        double rho = _table.At[0];
        return (Math.Abs(rho) >= ModelParameters.MaxRho && _table.Gradient[0] * rho <= 0)
            || (!_table.Limit.IsNone && Math.Abs(rho) > 0.5 && problem.IsStaircase());
    }

    /// <summary>
    /// Finds a step that keeps the thresholds in order. Where two would meet, a spring between them holds them apart,
    /// so that the other parameters can go on. The Hessian is left in atanh ρ.
    /// </summary>
    private (double Damping, bool IsHeld) FindStep(Span<double> step)
    {
        Span<double> hessian = _table.Hessian,
            gradient = _table.Gradient;
        int stride = _table.Stride;
        TableSums<ScalarLane>.ToFisherScale(_table.View);
        for (double stiffness = 1; ; stiffness *= 2)
        {
            double damping = Solve(step);
            bool meets = false;
            for (int i = 2; i < step.Length; i++)
            {
                double gap = _from[i] - _from[i - 1];
                if (i != _table.Rows && step[i - 1] - step[i] > MostNarrowing * gap)
                {
                    double spring = stiffness * ((0.25 * Math.Abs(gradient[i] - gradient[i - 1])) + 1e-9) / gap;
                    hessian[(i * stride) + i] += spring;
                    hessian[((i - 1) * stride) + i - 1] += spring;
                    hessian[(i * stride) + i - 1] -= spring;
                    meets = true;
                }
            }

            if (!meets)
            {
                return (damping, stiffness > 1);
            }
        }
    }

    /// <summary>
    /// Returns the damping that made the Hessian positive definite. Where none does, the step is NaN.
    /// </summary>
    private double Solve(Span<double> step)
    {
        ReadOnlySpan<double> hessian = _table.Hessian,
            gradient = _table.Gradient;
        double damping = 0;
        for (Span<double> added = []; !Curvature.Factor(hessian, _table.Stride, step.Length, added);)
        {
            damping =
                damping == 0 ? LeastDamping
                : damping == LeastDamping ? 0.03
                : 4 * damping;
            if (damping > 1e12)
            {
                step.Fill(double.NaN);
                return damping;
            }

            added = Buffers.Reserve(ref _damping, step.Length);
            for (int i = 0; i < added.Length; i++)
            {
                added[i] = damping * (Math.Abs(hessian[i * (_table.Stride + 1)]) + Math.Abs(gradient[i]) + 1e-6);
            }
        }

        for (int i = 0; i < step.Length; i++)
        {
            step[i] = -gradient[i];
        }

        Curvature.Solve(step);
        return damping;
    }

    private bool Descend(ReadOnlySpan<double> step, double fraction, CancellationToken cancellation)
    {
        double loss = _table.Loss;
        for (int retreats = 0; retreats < MostRetreats; retreats++, fraction *= TableMinimum.Retreat)
        {
            cancellation.ThrowIfCancellationRequested();
            Move(step, fraction);
            problem.Evaluate(kernels);
            if (_table.Loss <= loss + Noise)
            {
                return true;
            }
        }

        return false;
    }

    private void Move(ReadOnlySpan<double> step, double fraction)
    {
        Span<double> at = _table.At;
        double turn = Math.Tanh(fraction * step[0]);
        at[0] = Math.Clamp(
            (_from[0] + turn) / (1 + (_from[0] * turn)),
            -ModelParameters.MaxRho,
            ModelParameters.MaxRho
        );
        for (int i = 1; i < step.Length; i++)
        {
            at[i] = _from[i] + (fraction * step[i]);
        }
    }
}
