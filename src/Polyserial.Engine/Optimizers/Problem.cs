using Polyserial.Engine.Samples;
using Polyserial.Engine.Starts;
using Polyserial.Kernels.Rules;
using Polyserial.Kernels.Simd;

namespace Polyserial.Engine.Optimizers;

/// <summary>
/// One estimator's objective on one sample, as an optimiser sees it. ML has μ and σ in closed form and frees β and the
/// cuts; two-step frees only β, and the cuts follow it so that τ stays put.
/// </summary>
internal sealed class Problem
{
    // Below this, α·ℓ could be denormal, and the estimate is that of α = 0 to every digit.
    private const double LeastAlpha = 1e-100;

    private double[] _thresholds = [];

    public Sample Sample { get; private set; } = null!;

    public EstimatorKind Kind { get; private set; }

    public Evaluation Request { get; } = new();

    /// <summary>
    /// The objective with its derivatives along the free parameters, as <see cref="ReadModel"/> left it.
    /// </summary>
    public Sums Model { get; } = new();

    public int Size { get; private set; }

    public int FirstFree => Kind == EstimatorKind.Robust ? Psi.Mu : Psi.Beta;

    public int FreeCount => Kind == EstimatorKind.TwoStep ? 1 : Size - FirstFree;

    /// <summary>What the last evaluation must hold for the standard errors.</summary>
    public Need FinalNeed { get; private set; }

    /// <summary>The problem with all of its sums at one ψ, from the processor.</summary>
    public static Problem EvaluatedAt(Sample sample, Estimator estimator, ReadOnlySpan<double> psi)
    {
        var problem = new Problem();
        problem.Bind(sample, estimator, Need.OuterProducts);
        psi.CopyTo(problem.Request.At);
        problem.Request.Need = Need.OuterProducts;
        using IEvaluator evaluator = SimdEvaluator.Create();
        evaluator.Evaluate([problem.Request]);
        problem.ReadModel();
        return problem;
    }

    public static double AlphaOf(Estimator estimator) => estimator.Alpha < LeastAlpha ? 0 : estimator.Alpha;

    public void Bind(Sample sample, Estimator estimator, Need finalNeed)
    {
        Sample = sample;
        Kind = estimator.Kind;
        FinalNeed = finalNeed;
        Size = Psi.Length(sample.Categories);
        Request.Bind(sample.Points, AlphaOf(estimator));
        if (Kind == EstimatorKind.TwoStep)
        {
            StartingPoint.MarginalThresholds(sample, Buffers.Reserve(ref _thresholds, sample.Categories - 1));
        }
    }

    /// <summary>Sets the parameters that are not free.</summary>
    public void Complete(Span<double> psi)
    {
        if (Kind == EstimatorKind.Robust)
        {
            return;
        }

        psi[Psi.Mu] = Sample.Moments.Location;
        psi[Psi.Lambda] = Math.Log(Sample.Moments.Scale);
        if (Kind == EstimatorKind.TwoStep)
        {
            psi[Psi.Lambda] += 0.5 * Math.Log(Sample.N / (Sample.N - 1.0));
            for (int i = Psi.FirstCut; i < psi.Length; i++)
            {
                psi[i] = _thresholds[i - Psi.FirstCut] * Psi.Secant(psi);
            }
        }
    }

    /// <summary>to = from + fraction·step, where the step's μ is in units of <paramref name="sigma"/>.</summary>
    public void Move(
        ReadOnlySpan<double> from,
        double fraction,
        ReadOnlySpan<double> step,
        double sigma,
        Span<double> to
    )
    {
        HostSteps.Move(from, to.Length, fraction, step, sigma, to);
        Complete(to);
    }

    public void WriteHolds(Span<Hold> holds)
    {
        for (int i = 0, first = FirstFree, end = first + FreeCount; i < holds.Length; i++)
        {
            holds[i] = i >= first && i < end ? Hold.Free : Hold.Fixed;
        }
    }

    /// <summary>The answered objective, in units where σ = exp(<paramref name="lambda"/>) is 1.</summary>
    public double ObjectiveIn(double lambda) => Rescale(Request.Objective, Request.At[Psi.Lambda] - lambda);

    /// <summary>Converts an objective from units where its own σ is 1 to units where that σ is exp(logSigma).</summary>
    public double Rescale(double objective, double logSigma) => HostSteps.Rescale(Request.Alpha, objective, logSigma);

    public void ReadModel()
    {
        Request.WriteObjective(Model);
        if (Kind == EstimatorKind.TwoStep)
        {
            TieCutsToBeta();
        }
    }

    private void TieCutsToBeta()
    {
        // Along c = τ·√(1+β²), c′ = τρ and c″ = τ/√(1+β²)³.
        Span<double> direction = stackalloc double[Size],
            curvature = stackalloc double[Size];
        WriteTwoStepDirection(direction);
        Model.Multiply(direction, curvature);
        double slope = Model.Vector(Psi.Beta),
            bend = Spans.Dot(direction, curvature);
        for (int i = Psi.FirstCut; i < Size; i++)
        {
            slope += Model.Vector(i) * direction[i];
            bend += Model.Vector(i) * _thresholds[i - Psi.FirstCut] / Math.Pow(Psi.Secant(Request.At), 3);
        }

        Model.Vector(Psi.Beta) = slope;
        Model.Lower(Psi.Beta, Psi.Beta) = bend;
    }

    /// <summary>How ψ changes with β while μ, σ and τ stay put.</summary>
    public void WriteTwoStepDirection(Span<double> direction)
    {
        double rho = Request.At[Psi.Beta] / Psi.Secant(Request.At);
        direction[Psi.Mu] = 0;
        direction[Psi.Lambda] = 0;
        direction[Psi.Beta] = 1;
        for (int i = Psi.FirstCut; i < Size; i++)
        {
            direction[i] = _thresholds[i - Psi.FirstCut] * rho;
        }
    }

    /// <summary>Whether only one value of x still has weight, and a smaller σ would be better still.</summary>
    public bool HasCollapsed() => Request.Sigma < Edges.CollapsingScale * Sample.Bulk.Scale && HasOneValueLeft();

    private bool HasOneValueLeft()
    {
        var at = new Spread(Request.At[Psi.Mu], Request.Sigma);
        return Request.Alpha > 0
            && Model.Vector(Psi.Lambda) > 0
            && PointStatistics.Tighten(Sample.Points, at.Within(8 / Math.Sqrt(Request.Alpha))).Width == 0;
    }
}
