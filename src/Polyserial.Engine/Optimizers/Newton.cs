using Polyserial.Kernels;

namespace Polyserial.Engine.Optimizers;

/// <summary>
/// Damped Newton steps of limited length, with parameters held at the edges they reach. It judges convergence by the
/// step, because the objective is very flat in places, and it takes the last step without evaluating it.
/// </summary>
internal sealed class Newton(Problem problem) : ISearch
{
    private const double Tolerance = 1e-6;

    // Convergence is quadratic, so the evaluation after a step this small is likely the last.
    private const double NearlyDone = 1.5e-3;

    // Rounding, and the change from one grid to the next.
    private const double Noise = 1e-11;
    private const int MostSteps = 200;
    private const int MostRetreats = 20;

    private readonly ArrowSolver _solver = new();
    private double[] _point = [];
    private double[] _step = [];
    private Hold[] _holds = [];
    private double _value, _fraction;
    private int _steps, _retreats;

    public ReadOnlySpan<double> Point => _point.AsSpan(0, problem.Size);

    /// <summary>The objective at <see cref="Point"/> in the units of x, once converged.</summary>
    public double Objective { get; private set; }

    public bool HasCollapsed { get; private set; }

    private Span<double> Step => _step.AsSpan(0, problem.Size);

    private Span<Hold> Holds => _holds.AsSpan(0, problem.Size);

    public void Begin(ReadOnlySpan<double> start)
    {
        start.CopyTo(Buffers.Reserve(ref _point, start.Length));
        Buffers.Reserve(ref _step, start.Length);
        Buffers.Reserve(ref _holds, start.Length);
        (_steps, _retreats, HasCollapsed) = (0, 0, false);
        start.CopyTo(problem.Request.At);
        problem.Request.Need = Need.Derivatives;
    }

    public SearchState Resume()
    {
        if (_steps > 0 && !(problem.ObjectiveIn(Point[Psi.Lambda]) <= _value + (Noise * (1 + Math.Abs(_value)))))
        {
            return ++_retreats > MostRetreats ? SearchState.Failed : Ask(0.4 * _fraction, Need.Derivatives);
        }

        problem.Request.At.CopyTo(_point);
        problem.ReadModel();
        (_value, _retreats) = (problem.Model.Value, 0);
        HasCollapsed = problem.HasCollapsed();
        if (HasCollapsed)
        {
            return SearchState.AtEdge;
        }

        (double damping, bool held) = FindStep();
        double size = Bounds.SizeOf(Step, Point);
        if (!double.IsFinite(damping + size + _value) || ++_steps > MostSteps)
        {
            return SearchState.Failed;
        }

        if (size <= Tolerance && damping > 0)
        {
            // A saddle or a plateau: Newton's method cannot leave it, and it is no minimum.
            return SearchState.Failed;
        }

        if (size <= Tolerance && (held || problem.Request.Need >= problem.FinalNeed))
        {
            TakeLastStep();
            return held ? SearchState.AtEdge : SearchState.Converged;
        }

        return Ask(Bounds.SafeFraction(Step, Point), size < NearlyDone ? problem.FinalNeed : Need.Derivatives);
    }

    private (double Damping, bool Held) FindStep()
    {
        problem.WriteHolds(Holds);
        for (bool held = false; ; held = true)
        {
            double damping = _solver.FactorDamped(problem.Model, Holds);
            for (int i = 0; i < Step.Length; i++)
            {
                _step[i] = -problem.Model.Vector(i);
            }

            _solver.Solve(Step);
            if (!Bounds.HoldAtEdges(problem.Sample, Point, Step, Holds))
            {
                return (damping, held);
            }
        }
    }

    private SearchState Ask(double fraction, Need need)
    {
        _fraction = fraction;
        problem.Move(Point, fraction, Step, Math.Exp(Point[Psi.Lambda]), problem.Request.At);
        problem.Request.Need = need;
        return SearchState.Asking;
    }

    private void TakeLastStep()
    {
        double gain = 0;
        for (int i = 0; i < Step.Length; i++)
        {
            gain += 0.5 * problem.Model.Vector(i) * _step[i];
        }

        Objective = problem.Rescale(_value + gain, Point[Psi.Lambda]);
        problem.Move(Point, 1, Step, Math.Exp(Point[Psi.Lambda]), _point.AsSpan(0, problem.Size));
    }
}
