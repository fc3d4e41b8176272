namespace Polyserial.Engine.Optimizers;

/// <summary>BFGS with backtracking. It works in the units of its seed, where it took the exact curvature.</summary>
internal sealed class Bfgs(Problem problem) : ISearch
{
    private const double Tolerance = 1e-8;
    private const double Noise = 1e-11;
    private const int MostSteps = 500;
    private const int MostRetreats = 25;

    // Once σ has changed by this factor's logarithm, the seed's curvature is of no more use.
    private const double StaleLambda = 1;

    private readonly ArrowSolver _solver = new();
    private double[] _point = [];
    private double[] _gradient = [];
    private double[] _step = [];
    private double[] _inverse = [];
    private double _seedLambda,
        _value,
        _fraction;
    private int _steps,
        _retreats;

    public ReadOnlySpan<double> Point => _point.AsSpan(0, Size);

    private int Size => problem.Size;

    private Span<double> Gradient => _gradient.AsSpan(0, Size);

    private Span<double> Step => _step.AsSpan(0, Size);

    public void Begin(ReadOnlySpan<double> start)
    {
        start.CopyTo(Buffers.Reserve(ref _point, Size));
        Buffers.Reserve(ref _gradient, Size);
        Buffers.Reserve(ref _step, Size);
        Buffers.Reserve(ref _inverse, Size * Size);
        _steps = 0;
        _retreats = 0;
        start.CopyTo(problem.Request.At);
        problem.Request.Need = Need.Derivatives;
        problem.Request.MayBeRough = false;
    }

    public SearchState Resume()
    {
        if (_steps > 0 && !HasDescended())
        {
            return ++_retreats > MostRetreats ? SearchState.Failed : Ask(0.4 * _fraction);
        }

        problem.Request.At.CopyTo(_point);
        problem.ReadModel();
        if (problem.HasCollapsed() || Bounds.Touches(problem.Sample, Point))
        {
            return SearchState.AtEdge;
        }

        if (_steps == 0 || Math.Abs(Point[Psi.Lambda] - _seedLambda) > StaleLambda || !Update())
        {
            Seed();
        }

        _value = problem.ObjectiveIn(_seedLambda);
        _retreats = 0;
        for (int i = 0; i < Size; i++)
        {
            _step[i] = -Spans.Dot(Row(i), Gradient);
        }

        double size = HostSteps.SizeOf(Step, Point, problem.Size);
        return !double.IsFinite(size) || ++_steps > MostSteps ? SearchState.Failed
            : size <= Tolerance ? SearchState.Converged
            : Ask(HostSteps.SafeFraction(Step, Point, problem.Size, size));
    }

    private bool HasDescended() =>
        problem.ObjectiveIn(_seedLambda)
        <= _value + (1e-4 * _fraction * Spans.Dot(Gradient, Step)) + (Noise * (1 + Math.Abs(_value)));

    private Span<double> Row(int i) => _inverse.AsSpan(i * Size, Size);

    private SearchState Ask(double fraction)
    {
        _fraction = fraction;
        problem.Move(Point, fraction, Step, Math.Exp(_seedLambda), problem.Request.At);
        return SearchState.Asking;
    }

    private void Seed()
    {
        Span<Hold> holds = stackalloc Hold[Size];
        problem.WriteHolds(holds);
        _solver.FactorDamped(problem.Model, holds);
        _seedLambda = Point[Psi.Lambda];
        ReadGradient(Gradient);
        for (int i = 0; i < Size; i++)
        {
            Row(i).Clear();
            Row(i)[i] = 1;
            _solver.Solve(Row(i));
        }
    }

    /// <summary>False where the objective did not curve upward along the step, so that no update exists.</summary>
    private bool Update()
    {
        Span<double> change = stackalloc double[Size],
            mapped = stackalloc double[Size];
        ReadGradient(change);
        for (int i = 0; i < Size; i++)
        {
            (change[i], _gradient[i]) = (change[i] - _gradient[i], change[i]);
            _step[i] *= _fraction;
        }

        double curvature = Spans.Dot(Step, change);
        if (!(curvature > 0))
        {
            return false;
        }

        for (int i = 0; i < Size; i++)
        {
            mapped[i] = Spans.Dot(Row(i), change) / curvature;
        }

        double along = (1 + Spans.Dot(change, mapped)) / curvature;
        for (int i = 0; i < Size; i++)
        {
            Spans.AddScaled(Row(i), (along * _step[i]) - mapped[i], Step);
            Spans.AddScaled(Row(i), -_step[i], mapped);
        }

        return true;
    }

    private void ReadGradient(Span<double> gradient)
    {
        double logSigma = Point[Psi.Lambda] - _seedLambda,
            factor = Math.Exp(-problem.Request.Alpha * logSigma);
        for (int i = 0; i < Size; i++)
        {
            gradient[i] = factor * problem.Model.Vector(i);
        }

        gradient[Psi.Mu] *= Math.Exp(-logSigma);
    }
}
