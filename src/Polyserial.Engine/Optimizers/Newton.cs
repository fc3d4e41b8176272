using Polyserial.Kernels;

namespace Polyserial.Engine.Optimizers;

/// <summary>
/// Damped Newton steps of limited length, with parameters held at the edges they reach. It judges convergence by the
/// step, because the objective is very flat in places, and it takes the last step without evaluating it. Until
/// the end is near it makes do with rough sums.
/// </summary>
internal sealed class Newton(Problem problem) : ISearch
{
    private const double Tolerance = 1e-6;

    // Convergence is quadratic, so the evaluation after a step this small is likely the last.
    private const double NearlyDone = 6e-4;

    // Rounding, and the change from one grid to the next.
    private const double Noise = 1e-11;
    private const double RoughNoise = 1e-5;
    private const int MostSteps = 200;
    private const int MostRoughSteps = 24;
    private const int MostRetreats = 20;
    private const int MostRoughRetreats = 2;

    private readonly ArrowSolver _solver = new();
    private double[] _point = [];
    private double[] _step = [];
    private Hold[] _holds = [];
    private double _value,
        _noise,
        _fraction;
    private bool _hasValue,
        _isValueRough;
    private int _steps,
        _retreats;

    public ReadOnlySpan<double> Point => _point.AsSpan(0, problem.Size);

    /// <summary>The objective at <see cref="Point"/> in the units of x, once converged.</summary>
    public double Objective { get; private set; }

    public bool HasCollapsed { get; private set; }

    private Span<double> Step => _step.AsSpan(0, problem.Size);

    private Span<Hold> Holds => _holds.AsSpan(0, problem.Size);

    public void Begin(ReadOnlySpan<double> start) => Begin(start, isNearMinimum: false);

    public void Begin(ReadOnlySpan<double> start, bool isNearMinimum)
    {
        start.CopyTo(Buffers.Reserve(ref _point, start.Length));
        Buffers.Reserve(ref _step, start.Length);
        Buffers.Reserve(ref _holds, start.Length);
        (_steps, _retreats, _hasValue, HasCollapsed) = (0, 0, false, false);
        start.CopyTo(problem.Request.At);
        (problem.Request.Need, problem.Request.MayBeRough) = (
            isNearMinimum ? problem.FinalNeed : Need.Derivatives,
            !isNearMinimum
        );
    }

    public SearchState Resume()
    {
        bool rough = problem.Request.MayBeRough;
        if (_hasValue && !(problem.ObjectiveIn(Point[Psi.Lambda]) <= _value + _noise))
        {
            return ++_retreats > MostRetreats ? SearchState.Failed
                : _isValueRough && _retreats > MostRoughRetreats ? AskAgainPrecisely()
                : Ask(0.4 * _fraction, Need.Derivatives);
        }

        problem.Request.At.CopyTo(_point);
        problem.ReadModel();
        (_value, _hasValue, _isValueRough, _retreats) = (problem.Model.Value, true, rough, 0);
        _noise = (rough ? RoughNoise : Noise) * (1 + Math.Abs(_value));
        HasCollapsed = problem.HasCollapsed();
        (double damping, bool held) = FindStep();
        double size = Bounds.SizeOf(Step, Point);
        bool isLost = !double.IsFinite(damping + size + _value);
        if (rough && (HasCollapsed || isLost || held))
        {
            // Nothing is decided on rough sums.
            return AskAgainPrecisely();
        }

        if (HasCollapsed || isLost || ++_steps > MostSteps)
        {
            return HasCollapsed ? SearchState.AtEdge : SearchState.Failed;
        }

        if (!rough && size <= Tolerance && damping > 0)
        {
            // A saddle or a plateau: Newton's method cannot leave it, and it is no minimum.
            return SearchState.Failed;
        }

        if (!rough && size <= Tolerance && (held || problem.Request.Need >= problem.FinalNeed))
        {
            TakeLastStep();
            return held ? SearchState.AtEdge : SearchState.Converged;
        }

        problem.Request.MayBeRough = rough && size >= NearlyDone && _steps < MostRoughSteps;
        return Ask(Bounds.SafeFraction(Step, Point), size < NearlyDone ? problem.FinalNeed : Need.Derivatives);
    }

    private SearchState AskAgainPrecisely()
    {
        Point.CopyTo(problem.Request.At);
        (problem.Request.MayBeRough, problem.Request.Need, _hasValue) = (false, Need.Derivatives, false);
        return SearchState.Asking;
    }

    private (double Damping, bool Held) FindStep()
    {
        problem.WriteHolds(Holds);
        for (bool held = Bounds.HoldFlatCuts(problem.Model, Holds); ; held = true)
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
