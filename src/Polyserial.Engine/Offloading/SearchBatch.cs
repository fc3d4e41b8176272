using Polyserial.Engine.Fitting;
using Polyserial.Engine.Inference;
using Polyserial.Engine.Model;
using Polyserial.Engine.Optimizers;
using Polyserial.Kernels.Gpu;

namespace Polyserial.Engine.Offloading;

/// <summary>
/// Thousands of Newton searches in flat arrays. The device evaluates them and solves for their steps and covariances;
/// the host decides by <see cref="StepControl"/>, as a single search does. It follows a search only while that stays clear of
/// every edge, and gives any other up.
/// </summary>
internal sealed class SearchBatch(Precision precision)
{
    // The few searches that take longer would hold up their whole batch, round by round.
    private const int MostEvaluations = 40;

    private readonly List<int> _waiting = [];
    private Search[] _searches = [];
    private int[] _running = [];
    private double[] _vectors = [];
    private double[] _covariances = [];
    private int _mostSize;

    public int Count { get; private set; }

    /// <summary>Whether a fit is one search by Newton's method, with standard errors from the kernels' sums.</summary>
    public static bool Takes(Estimator estimator, FitOptions options) =>
        estimator.Kind != EstimatorKind.TwoStep && options.Optimizer is Optimizer.Auto or Optimizer.Newton;

    public void Clear(int searches, int levels)
    {
        Count = 0;
        _mostSize = Psi.Length(levels);
        Buffers.Reserve(ref _searches, searches);
        Buffers.Reserve(ref _running, searches);
        Buffers.Reserve(ref _vectors, 3 * searches * _mostSize);
        Buffers.Reserve(ref _covariances, searches * _mostSize * _mostSize);
    }

    public void Add(Residence place, SampleOutline sample, Estimator estimator, FitOptions options, Span<double> start)
    {
        bool isMl = estimator.Kind == EstimatorKind.MaximumLikelihood;
        if (isMl)
        {
            start[Psi.Mu] = sample.Moments.Location;
            start[Psi.Lambda] = Math.Log(sample.Moments.Scale);
        }

        _searches[Count] = new()
        {
            Control = new(isNearMinimum: false, Need.OuterProducts, precision),
            Place = place,
            Solver =
                !isMl ? Solver.Robust
                : options.StandardErrors == StandardErrorMethod.Sandwich ? Solver.Likelihood
                : Solver.LikelihoodWithOpg,
            Alpha = Problem.AlphaOf(estimator),
            LeastSigma = isMl ? 0 : Problem.CollapsingScale * sample.Scale,
            Sigma = Math.Exp(start[Psi.Lambda]),
        };
        start.CopyTo(VectorsOf(Count));
        _running[Count] = Count++;
    }

    /// <summary>
    /// Searches that are ready for their last evaluation wait for the others. The many rounds of the slowest are
    /// then short, and the threads of a warp do alike.
    /// </summary>
    public void Run(Round round, CancellationToken cancellation)
    {
        _waiting.Clear();
        for (int running = Count; running > 0;)
        {
            running = RunRound(round, _running.AsSpan(0, running), cancellation);
            if (running == 0)
            {
                _waiting.CopyTo(_running);
                running = _waiting.Count;
                _waiting.Clear();
            }
        }
    }

    /// <summary>Completes the result of a search that converged with standard errors; false for any other.</summary>
    public bool TryComplete(int index, double center, ReusedFit fit)
    {
        ref Search search = ref _searches[index];
        if (!search.HasConverged)
        {
            return false;
        }

        FitResult result = fit.Result;
        double[] covariance = fit.Covariance;
        Span<double> timesRows = CovarianceOf(index);
        double perRow = 1.0 / result.N;
        for (int i = 0; i < covariance.Length; i++)
        {
            covariance[i] = timesRows[i] * perRow;
        }

        ReadOnlySpan<double> point = VectorsOf(index).Slice(search.Size, search.Size);
        result.Evaluations = search.Evaluations;
        result.Objective = search.Objective;
        Theta.FromPsi(point, center, fit.Theta);
        return Covariance.IsSound(covariance, search.Size) && Bounds.WidestGap(point) < Bounds.WideGap;
    }

    /// <summary>Moves the searches that go straight on to the front, and returns their number.</summary>
    private int RunRound(Round round, Span<int> running, CancellationToken cancellation)
    {
        int remaining = 0;
        for (int first = 0, end = 0; first < running.Length;)
        {
            cancellation.ThrowIfCancellationRequested();
            for (; end < running.Length && !round.IsFull; end++)
            {
                ref Search search = ref _searches[running[end]];
                Span<double> asked = VectorsOf(running[end])[..search.Size];
                Need need = search.Control.Need;
                bool isRough = search.Control.IsRough;
                round.Add(search.Place, search.Alpha, asked, search.Sigma, need, isRough, search.Solver);
            }

            for (ReadOnlySpan<double> answers = round.Solve(); first < end; first++)
            {
                int index = running[first];
                ref Search search = ref _searches[index];
                int length = SolutionField.Count(search.Size, search.Control.Need);
                bool wasFar = search.Control.Need != Need.OuterProducts;
                bool goesOn = Resume(index, answers[..length]);
                if (goesOn && wasFar && search.Control.Need == Need.OuterProducts)
                {
                    _waiting.Add(index);
                }
                else if (goesOn)
                {
                    running[remaining++] = index;
                }

                answers = answers[length..];
            }
        }

        return remaining;
    }

    /// <summary>Where the search is asking, its best point so far, and the step from there.</summary>
    private Span<double> VectorsOf(int index) => _vectors.AsSpan(3 * index * _mostSize, 3 * _searches[index].Size);

    private Span<double> CovarianceOf(int index) =>
        _covariances.AsSpan(index * _mostSize * _mostSize, _searches[index].Size * _searches[index].Size);

    /// <summary>True where the search has another question.</summary>
    private bool Resume(int index, ReadOnlySpan<double> answer)
    {
        ref Search search = ref _searches[index];
        int size = search.Size;
        Span<double> asked = VectorsOf(index)[..size],
            point = VectorsOf(index).Slice(size, size),
            step = VectorsOf(index)[(2 * size)..];
        double objective = answer[SolutionField.Objective];
        StepAction action;
        search.Evaluations++;
        if (
            search.Control.HasValue
            && !search.Control.Accepts(Problem.Rescale(search.Alpha, objective, asked[Psi.Lambda] - point[Psi.Lambda]))
        )
        {
            action = search.Control.Backtrack();
        }
        else if (Bounds.IsClear(asked) && search.Sigma >= search.LeastSigma)
        {
            asked.CopyTo(point);
            answer.Slice(SolutionField.Step, size).CopyTo(step);
            search.PointSigma = search.Sigma;
            double damping = answer[SolutionField.Damping];
            search.StepSize = Bounds.SizeOf(step, point);
            action = search.Control.Advance(objective, search.StepSize, damping, false, hasCollapsed: false);
        }
        else
        {
            return false;
        }

        if (action == StepAction.Finish)
        {
            answer[(SolutionField.Step + size)..^1].CopyTo(CovarianceOf(index));
            search.Objective = Problem.Rescale(search.Alpha, objective + answer[SolutionField.Gain], point[Psi.Lambda]);
            Bounds.Move(point, 1, step, search.PointSigma, point);
            search.HasConverged = !search.Control.IsRough || StepControl.Settles(point, answer[^1], CovarianceOf(index)[0]);
            if (!search.HasConverged)
            {
                search.Control = new(isNearMinimum: true, Need.OuterProducts, Precision.Double);
                action = StepAction.Repeat;
            }
        }

        if (action is not (StepAction.Move or StepAction.Repeat))
        {
            return false;
        }

        if (action == StepAction.Move)
        {
            double safe = Bounds.SafeFraction(step, point, search.StepSize);
            Bounds.Move(point, search.Control.StepLength * safe, step, search.PointSigma, asked);
        }
        else
        {
            point.CopyTo(asked);
        }

        search.Sigma = Math.Exp(asked[Psi.Lambda]);
        return search.Evaluations < MostEvaluations;
    }

    private struct Search
    {
        public StepControl Control;
        public Residence Place;
        public Solver Solver;
        public int Evaluations;
        public bool HasConverged;
        public double Alpha,
            LeastSigma,
            Sigma,
            PointSigma,
            StepSize,
            Objective;

        public readonly int Size => Psi.Length(Place.Categories);
    }
}
