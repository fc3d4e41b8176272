using Polyserial.Engine.Optimizers;
using Polyserial.Engine.Samples;
using Polyserial.Engine.Starts;
using Polyserial.Kernels.Rules;

namespace Polyserial.Engine.Fitting;

/// <summary>
/// One descent from one start, through the chain of optimisers to a status. Newton's method goes on from wherever
/// another search stops, because only the exact Hessian can confirm a minimum.
/// </summary>
internal sealed class FitRun
{
    // Two descents that come this close, in units where σ = 1, go on to the same end.
    private const double SamePath = 0.02;

    private readonly Newton _newton;
    private Bfgs? _bfgs;
    private NelderMead? _nelderMead;
    private ISearch _search;
    private double[] _start = [];
    private bool _mayFallBack;
    private FitRun? _main;

    public FitRun(Precision precision) => _search = _newton = new Newton(Problem, precision);

    public Problem Problem { get; } = new();

    /// <summary>The method that gave the start; <see cref="StartMethod.Auto"/> for one given from outside.</summary>
    public StartMethod Start { get; private set; }

    public FitStatus Status { get; private set; }

    public bool IsUsable => Status.IsUsable();

    /// <summary>Whether the fit ended inside the parameter space, where the standard errors' theory holds.</summary>
    public bool IsInterior { get; private set; }

    public Optimizer Optimizer { get; private set; }

    public bool UsedFallback { get; private set; }

    public int Evaluations { get; private set; }

    public ReadOnlySpan<double> Point => _newton.Point;

    public double Objective => _newton.Objective;

    public void Begin(
        Sample sample,
        Estimator estimator,
        StartMethod method,
        ReadOnlySpan<double> start,
        Optimizer optimizer,
        Need finalNeed,
        FitRun? main = null
    )
    {
        Problem.Bind(sample, estimator, finalNeed);
        Span<double> own = Buffers.Reserve(ref _start, start.Length);
        start.CopyTo(own);
        Problem.Complete(own);
        _main = main;
        Start = method;
        Evaluations = 0;
        UsedFallback = false;
        _mayFallBack = optimizer == Optimizer.Auto;
        BeginSearch(_mayFallBack ? Optimizer.Newton : optimizer);
    }

    /// <summary>Takes the answer to the request. True where the request now holds another question.</summary>
    public bool Resume()
    {
        Evaluations++;
        SearchState state = _search.Resume();
        if (state == SearchState.Asking)
        {
            // A second start that joins the main one's path has nothing new to tell, so it ends without an estimate.
            Status = FitStatus.NoConvergence;
            return _main is null || _search != _newton || !IsOnPathOf(_main);
        }

        if (_search != _newton)
        {
            UsedFallback |= state == SearchState.Failed;
            _newton.Begin(_search.Point, isNearMinimum: true);
            _search = _newton;
            return true;
        }

        IsInterior = state == SearchState.Converged;
        Status =
            _newton.HasCollapsed ? FitStatus.ScaleCollapse
            : Bounds.AtMaxBeta(Point) ? FitStatus.Separation
            : state == SearchState.Failed ? FitStatus.NoConvergence
            : !IsInterior || HasRunawayGap() ? FitStatus.UnstableThresholds
            : FitStatus.Converged;
        if (Status == FitStatus.NoConvergence && _mayFallBack && Optimizer != Optimizer.NelderMead)
        {
            UsedFallback = true;
            BeginSearch(Optimizer == Optimizer.Newton ? Optimizer.Bfgs : Optimizer.NelderMead);
            return true;
        }

        return false;
    }

    private bool IsOnPathOf(FitRun other)
    {
        ReadOnlySpan<double> own = Problem.Request.At;
        ReadOnlySpan<double> theirs = other.Problem.Request.At;
        bool isClose = other._search == other._newton && other.Optimizer == Optimizer;
        for (int i = 0; isClose && i < own.Length; i++)
        {
            isClose = Math.Abs(own[i] - theirs[i]) < SamePath * (i == Psi.Mu ? Math.Exp(own[Psi.Lambda]) : 1);
        }

        return isClose;
    }

    private void BeginSearch(Optimizer optimizer)
    {
        Optimizer = optimizer;
        _search = optimizer switch
        {
            Optimizer.Bfgs => _bfgs ??= new Bfgs(Problem),
            Optimizer.NelderMead => _nelderMead ??= new NelderMead(Problem),
            _ => _newton,
        };
        _search.Begin(_start.AsSpan(0, Problem.Size));
    }

    /// <summary>A wide gap is no fault where the level between really is that common.</summary>
    private bool HasRunawayGap()
    {
        ReadOnlySpan<double> cuts = Point[Psi.FirstCut..];
        Span<double> marginal = stackalloc double[cuts.Length];
        for (int k = 1; k < cuts.Length; k++)
        {
            double gap = (cuts[k] - cuts[k - 1]) / Psi.Secant(Point);
            if (gap >= Edges.WideGap)
            {
                StartingPoint.MarginalThresholds(Problem.Sample, marginal);
                if (gap > marginal[k] - marginal[k - 1] + 1)
                {
                    return true;
                }
            }
        }

        return false;
    }
}
