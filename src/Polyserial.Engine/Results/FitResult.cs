using Polyserial.Engine.Inference;
using Polyserial.Engine.Results;

namespace Polyserial.Engine;

/// <summary>One estimator's fit to one data set. Read <see cref="Status"/> first; what is not known is null.</summary>
public sealed class FitResult
{
    private WeightFunction? _weights;

    // Boxed, so that threads that share a result never see half of it.
    private object? _modelError;

    internal FitResult(Estimator estimator, FitOptions options)
    {
        Estimator = estimator;
        Options = options;
    }

    /// <summary>The estimator.</summary>
    public Estimator Estimator { get; }

    /// <summary>How the fit ended.</summary>
    public FitStatus Status { get; internal set; }

    /// <summary>Whether ρ can be used: the fit converged, perhaps with unstable thresholds.</summary>
    public bool IsUsable => Status.IsUsable();

    /// <summary>Why the fit did not converge, why it has no standard errors, or why it may mislead.</summary>
    public IReadOnlyList<string> Warnings => [.. CodedWarnings.Select(warning => warning.Message)];

    /// <summary>The <see cref="Warnings"/>, each with a code that a program can act on.</summary>
    public IReadOnlyList<Warning> CodedWarnings { get; internal set; } = [];

    /// <summary>
    /// The number of observations used: complete rows with a weight above 0, times their frequencies.
    /// </summary>
    public long N { get; internal init; }

    /// <summary>The number of rows left out because x or y is missing.</summary>
    public int Dropped { get; internal init; }

    /// <summary>The values of y that occur, in order.</summary>
    public IReadOnlyList<int> Levels => LevelCodes.AsReadOnly();

    /// <summary>The estimate, where the fit <see cref="IsUsable"/> or ended in separation.</summary>
    public ModelParameters? Estimate { get; internal set; }

    /// <summary>The standard errors and the covariance.</summary>
    public ParameterErrors? StandardErrors { get; internal set; }

    /// <summary>What the interval and the p-value are made from; null without standard errors.</summary>
    public RhoInference? Inference =>
        (Estimate, StandardErrors) is ({ } estimate, { } errors)
            ? SmallSample.Infer(estimate.Rho, errors.Rho, EffectiveClusters, Options.Interval, Options.Confidence)
            : null;

    /// <summary>The confidence interval for ρ.</summary>
    public Interval? Interval => Inference?.Interval;

    /// <summary>
    /// The two-sided p-value for ρ = 0. It is small exactly where the <see cref="Interval"/> omits 0.
    /// </summary>
    public double? PValue => Inference?.PValue;

    /// <summary>
    /// Whether the interval and the p-value use the fitted model's standard error, because few rows lie outside the
    /// commonest level and it is larger than that in <see cref="StandardErrors"/>.
    /// </summary>
    public bool IsIntervalWidened => Inference?.Error > StandardErrors?.Rho;

    /// <summary>
    /// This robust ρ minus ML's. Null unless ML is among the data set's estimators, both fits are usable and
    /// <see cref="FitOptions.Diagnose"/> holds.
    /// </summary>
    public MlDifference? MinusMl { get; internal set; }

    /// <summary>
    /// The number of clusters that the standard errors rest on; null where they take none into account.
    /// </summary>
    public int? ClusterCount { get; internal set; }

    /// <summary>The point polyserial correlation, with the data set's scores.</summary>
    public double? PointPolyserial => Estimate?.PointPolyserial(Scores);

    /// <summary>The paper's divergence in the units of x; at α = 0, the mean negative log-likelihood.</summary>
    public double? Objective { get; internal set; }

    /// <summary>The optimiser whose search gave the result, or <see cref="Optimizer.Auto"/> where none ran.</summary>
    public Optimizer Optimizer { get; internal set; }

    /// <summary>Whether the first optimiser failed, so that another had to take over.</summary>
    public bool UsedFallback { get; internal set; }

    /// <summary>How often the objective was evaluated, from the start that gave the result.</summary>
    public int Evaluations { get; internal set; }

    /// <summary>
    /// The back end that finished the fit: simd, gpu, gpu-emulator or reference. Null where none ran.
    /// </summary>
    public string? Backend { get; internal set; }

    /// <summary>The largest raw weight that any point could have, the paper's M.</summary>
    public double? WeightBound => Estimate is null ? null : Weights.Bound;

    /// <summary>
    /// The asymptotic efficiency for ρ if the fitted model were true. It takes about as long as three fits. Null for
    /// two-step, and unless a robust fit converged.
    /// </summary>
    public double? GetEfficiency() =>
        Estimator == Estimator.MaximumLikelihood ? 1
        : Status == FitStatus.Converged && Estimator.Alpha > 0 ? Efficiency.IfKnown(Estimate!, Estimator.Alpha)
        : null;

    /// <summary>The options that the fit was made with.</summary>
    public FitOptions Options { get; }

    internal int[] LevelCodes { get; init; } = [];

    internal double[]? Scores { get; init; }

    /// <summary>How many equal clusters those of the standard errors are worth; 0 without any.</summary>
    internal double EffectiveClusters { get; set; }

    internal RareLevels? RareLevels { get; set; }

    internal WeightFunction Weights =>
        _weights ??= new WeightFunction(
            Estimate ?? throw new InvalidOperationException($"A fit with status {Status} has no weights."),
            Estimator.Alpha
        );

    // Computed when it is first read, so that resamples do not pay for it.
    private SmallSample SmallSample =>
        RareLevels is { } rare && Options.Interval == IntervalMethod.Fisher
            ? new(LeastError: (double)(_modelError ??= rare.ModelError(Estimate!, Estimator)))
            : default;

    /// <summary>An observation's rescaled weight: near 0 where the model rules it out, 1 where it fits best.</summary>
    /// <exception cref="InvalidOperationException">There is no <see cref="Estimate"/>.</exception>
    /// <exception cref="ArgumentException">x is NaN, or y is not among the <see cref="Levels"/>.</exception>
    public double Weight(double x, int y) => Weights.Rescaled(Known(x), CategoryOf(y));

    /// <summary>
    /// An observation's raw weight p(x, y)^α, which is its <see cref="Weight"/> times <see cref="WeightBound"/>.
    /// </summary>
    /// <exception cref="InvalidOperationException">There is no <see cref="Estimate"/>.</exception>
    /// <exception cref="ArgumentException">x is NaN, or y is not among the <see cref="Levels"/>.</exception>
    public double RawWeight(double x, int y) => Weight(x, y) * Weights.Bound;

    /// <summary>Writes each row's <see cref="Weight"/>, in row order.</summary>
    /// <param name="data">The data that was fitted.</param>
    /// <param name="weights">Takes each row's: NaN where the row was left out, or the fit is not usable.</param>
    /// <exception cref="ArgumentException">The lengths differ, or the fit is not of this data.</exception>
    public void WriteWeights(DataSet data, Span<double> weights) => FittedRows.WriteWeights(this, data, weights);

    /// <summary>
    /// Writes each row's influence on ρ, in row order. Leaving an observation out changes ρ by about −influence/N;
    /// with sampling weights, its share of their sum takes the place of 1/N.
    /// </summary>
    /// <param name="data">The data that was fitted.</param>
    /// <param name="influence">
    /// Takes a value for each row: NaN where the row was left out, or the fit has no standard errors.
    /// </param>
    /// <exception cref="ArgumentException">The lengths differ, or the fit is not of this data.</exception>
    public void WriteInfluence(DataSet data, Span<double> influence) =>
        FittedRows.WriteInfluence(this, data, influence);

    /// <summary>The estimator, the status and ρ, in one line.</summary>
    public override string ToString() =>
        FormattableString.Invariant(
            $"{Estimator.Name} (alpha {Estimator.Alpha}): {Status.FieldName()}, rho {Estimate?.Rho:F5}"
        );

    internal void Warn(string code, Phrase message) => Warn(new(code, message));

    internal void Warn(Warning? warning) =>
        CodedWarnings = warning is null ? CodedWarnings : [.. CodedWarnings, warning];

    private static double Known(double x) =>
        double.IsNaN(x) ? throw new ArgumentException("A row with a missing x has no weight.", nameof(x)) : x;

    internal int CategoryOf(int y)
    {
        // Levels seldom have gaps, and a search would mispredict on most rows.
        int category = y - LevelCodes[0];
        category =
            (uint)category < (uint)LevelCodes.Length && LevelCodes[category] == y
                ? category
                : Array.BinarySearch(LevelCodes, y);
        return category >= 0
            ? category
            : throw new ArgumentException($"Level {y} does not occur in the fitted data.", nameof(y));
    }
}
