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
    private bool _hasHeld;
    private double _sigma,
        _stepSize;

    public ReadOnlySpan<double> Point => _point.AsSpan(0, problem.Size);

    /// <summary>The objective at <see cref="Point"/> in the units of x, once converged.</summary>
    public double Objective { get; private set; }

    public bool HasCollapsed { get; private set; }

    public void Begin(ReadOnlySpan<double> start) => Begin(start, isNearMinimum: false);

    public void Begin(ReadOnlySpan<double> start, bool isNearMinimum)
    {
        start.CopyTo(Buffers.Reserve(ref _point, start.Length));
        Buffers.Reserve(ref _step, start.Length);
        problem.WriteHolds(Buffers.Reserve(ref _holds, start.Length));
        _pace = new(isNearMinimum, problem.FinalNeed);
        HasCollapsed = false;
        _hasHeld = false;
        start.CopyTo(problem.Request.At);
        Ask();
    }

    public SearchState Resume()
    {
        Span<double> point = _point.AsSpan(0, problem.Size),
            step = _step.AsSpan(0, point.Length),
            asked = problem.Request.At;
        Turn turn;
        if (_pace.HasValue && !_pace.Accepts(problem.ObjectiveIn(point[Psi.Lambda])))
        {
            turn = _pace.Retreat();
        }
        else
        {
            asked.CopyTo(point);
            _sigma = problem.Request.Sigma;
            problem.ReadModel();
            HasCollapsed = problem.HasCollapsed();
            double damping = FindStep(point, step);
            _stepSize = Bounds.SizeOf(step, point);
            turn = _pace.Advance(problem.Model.Value, _stepSize, damping, _hasHeld, HasCollapsed);
        }

        switch (turn)
        {
            case Turn.Move:
                double safe = Bounds.SafeFraction(step, point, _stepSize);
                problem.Move(point, _pace.Reach * safe, step, _sigma, asked);
                return Ask();
            case Turn.Stay:
                point.CopyTo(asked);
                return Ask();
            case Turn.Finish:
                TakeLastStep(point, step);
                return _hasHeld ? SearchState.AtEdge : SearchState.Converged;
            default:
                return turn == Turn.Collapse ? SearchState.AtEdge : SearchState.Failed;
        }
    }

    private double FindStep(ReadOnlySpan<double> point, Span<double> step)
    {
        Span<Hold> holds = _holds.AsSpan(0, step.Length);
        Sums model = problem.Model;
        if (_hasHeld)
        {
            problem.WriteHolds(holds);
        }

        for (_hasHeld = Bounds.HoldFlatCuts(model, holds); ; _hasHeld = true)
        {
            double damping = _solver.FactorDamped(model, holds);
            for (int i = 0; i < step.Length; i++)
            {
                step[i] = -model.Vector(i);
            }

            _solver.Solve(step);
            if (!Bounds.HoldAtEdges(problem.Sample, point, step, holds))
            {
                return damping;
            }
        }
    }

    private SearchState Ask()
    {
        problem.Request.Need = _pace.Need;
        problem.Request.MayBeRough = _pace.IsRough;
        return SearchState.Asking;
    }

    private void TakeLastStep(Span<double> point, ReadOnlySpan<double> step)
    {
        double gain = 0;
        for (int i = 0; i < step.Length; i++)
        {
            gain += 0.5 * problem.Model.Vector(i) * step[i];
        }

        Objective = problem.Rescale(_pace.Value + gain, point[Psi.Lambda]);
        problem.Move(point, 1, step, _sigma, point);
    }
}
