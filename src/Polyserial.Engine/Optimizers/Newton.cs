using Polyserial.Kernels;

namespace Polyserial.Engine.Optimizers;

/// <summary>
/// Damped Newton steps of limited length, with parameters held at the edges they reach, as <see cref="Pace"/> decides.
/// It takes the last step without evaluating it.
/// </summary>
internal sealed class Newton(Problem problem) : ISearch
{
    private readonly ArrowSolver _solver = new();
    private double[] _point = [];
    private double[] _step = [];
    private Hold[] _holds = [];
    private Pace _pace;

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
        (_pace, HasCollapsed) = (new(isNearMinimum, problem.FinalNeed), false);
        start.CopyTo(problem.Request.At);
        Ask();
    }

    public SearchState Resume()
    {
        bool held = false;
        Turn turn;
        if (_pace.HasValue && !_pace.Accepts(problem.ObjectiveIn(Point[Psi.Lambda])))
        {
            turn = _pace.Retreat();
        }
        else
        {
            problem.Request.At.CopyTo(_point);
            problem.ReadModel();
            HasCollapsed = problem.HasCollapsed();
            (double damping, held) = FindStep();
            turn = _pace.Advance(problem.Model.Value, Bounds.SizeOf(Step, Point), damping, held, HasCollapsed);
        }

        switch (turn)
        {
            case Turn.Move:
                double fraction = _pace.Reach * Bounds.SafeFraction(Step, Point);
                problem.Move(Point, fraction, Step, Math.Exp(Point[Psi.Lambda]), problem.Request.At);
                return Ask();
            case Turn.Stay:
                Point.CopyTo(problem.Request.At);
                return Ask();
            case Turn.Finish:
                TakeLastStep();
                return held ? SearchState.AtEdge : SearchState.Converged;
            default:
                return turn == Turn.Collapse ? SearchState.AtEdge : SearchState.Failed;
        }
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

    private SearchState Ask()
    {
        (problem.Request.Need, problem.Request.MayBeRough) = (_pace.Need, _pace.IsRough);
        return SearchState.Asking;
    }

    private void TakeLastStep()
    {
        double gain = 0;
        for (int i = 0; i < Step.Length; i++)
        {
            gain += 0.5 * problem.Model.Vector(i) * _step[i];
        }

        Objective = problem.Rescale(_pace.Value + gain, Point[Psi.Lambda]);
        problem.Move(Point, 1, Step, Math.Exp(Point[Psi.Lambda]), _point.AsSpan(0, problem.Size));
    }
}
