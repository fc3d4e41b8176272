using Polyserial.Kernels.Rules;

namespace Polyserial.Engine.Optimizers;

/// <summary>
/// Damped Newton steps of limited length, with parameters held at the edges they reach, as
/// <see cref="StepControl"/> decides. It takes the last step without evaluating it.
/// </summary>
internal sealed class Newton(Problem problem, Precision precision = Precision.Double) : ISearch
{
    private readonly ArrowSolver _solver = new();
    private double[] _point = [];
    private double[] _step = [];
    private Hold[] _holds = [];
    private StepControl _control;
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
        _control = new(isNearMinimum, problem.FinalNeed, mayEndRough: precision == Precision.Single);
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
        StepAction action;
        if (_control.HasValue && !_control.Accepts(problem.ObjectiveIn(point[Psi.Lambda])))
        {
            action = _control.Backtrack();
        }
        else
        {
            asked.CopyTo(point);
            _sigma = problem.Request.Sigma;
            problem.ReadModel();
            HasCollapsed = problem.HasCollapsed();
            double damping = FindStep(point, step);
            _stepSize = HostSteps.SizeOf(step, point, point.Length);
            action = _control.Advance(problem.Model.Value, _stepSize, damping, _hasHeld, HasCollapsed);
        }

        switch (action)
        {
            case StepAction.Move:
                double safe = HostSteps.SafeFraction(step, point, point.Length, _stepSize);
                problem.Move(point, _control.StepLength * safe, step, _sigma, asked);
                return Ask();
            case StepAction.Repeat:
                point.CopyTo(asked);
                return Ask();
            case StepAction.Finish:
                TakeLastStep(point, step);
                if (_control.IsRough && !Settles(point))
                {
                    _control = new(isNearMinimum: true, problem.FinalNeed, mayEndRough: false);
                    point.CopyTo(asked);
                    return Ask();
                }

                return _hasHeld ? SearchState.AtEdge : SearchState.Converged;
            default:
                return action == StepAction.Collapse ? SearchState.AtEdge : SearchState.Failed;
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

    private bool Settles(ReadOnlySpan<double> point)
    {
        Evaluation sums = problem.Request;
        double variance = RhoVariance(sums);
        double magnification = _solver.Magnification(problem.Model, sums.SizeOfTerms);
        if (problem.Kind == EstimatorKind.MaximumLikelihood)
        {
            // Its standard errors may invert the outer products.
            bool isRegular = _solver.Factor(sums.OuterProducts, holds: stackalloc Hold[point.Length]);
            double ofOuter = _solver.Magnification(sums.OuterProducts, sums.SizeOfTerms);
            magnification = isRegular ? Math.Max(magnification, ofOuter) : double.PositiveInfinity;
        }

        return HostSteps.Settles(point, point.Length, magnification, variance);
    }

    /// <summary>N times the sandwich's vᵀKv, where v = J⁻¹·∂ρ/∂ψ over the free parameters and ∂ρ/∂β = s³.</summary>
    private double RhoVariance(Evaluation sums)
    {
        Span<double> v = stackalloc double[problem.Size];
        Span<double> product = stackalloc double[v.Length];
        double secant = Psi.Secant(sums.At);
        v[Psi.Beta] = (1 + sums.Alpha) / (secant * secant * secant);
        _solver.Solve(v);
        sums.OuterProducts.Multiply(v, product);
        double square = 0;
        double mean = 0;
        for (int i = 0; i < v.Length; i++)
        {
            square += v[i] * product[i];
            mean += v[i] * sums.Data.Vector(i);
        }

        return square - (mean * mean);
    }

    private SearchState Ask()
    {
        problem.Request.Need = _control.Need;
        problem.Request.MayBeRough = _control.IsRough;
        return SearchState.Asking;
    }

    private void TakeLastStep(Span<double> point, ReadOnlySpan<double> step)
    {
        double gain = HostSteps.Gain(problem.Model.Slots, step, step.Length);
        Objective = problem.Rescale(_control.Value + gain, point[Psi.Lambda]);
        problem.Move(point, 1, step, _sigma, point);
    }
}
