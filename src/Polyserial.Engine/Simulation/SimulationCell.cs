using Polyserial.Engine.Simulation.Designs;

namespace Polyserial.Engine.Simulation;

/// <summary>A figure estimated from the repetitions.</summary>
/// <param name="Value">The figure.</param>
/// <param name="MonteCarloError">Its standard error from the finite number of repetitions; null with only one.</param>
public readonly record struct Measure(double Value, double? MonteCarloError);

/// <summary>
/// How one way of fitting did in one condition. Measures of the estimate use the converged fits, and those of standard
/// errors and intervals the converged fits that have them. A measure with nothing to go on is null.
/// </summary>
public sealed class SimulationCell
{
    internal SimulationCell(int index, SimulationCondition condition, FitMethod method, string? generator)
    {
        Index = index;
        Condition = condition;
        Method = method;
        Generator = generator;
    }

    /// <summary>The cell's number, which the stored repetitions refer to.</summary>
    public int Index { get; }

    /// <summary>How the data was drawn.</summary>
    public SimulationCondition Condition { get; }

    /// <summary>The estimator.</summary>
    public Estimator Estimator => Method.Estimator;

    /// <summary>The start and the interval.</summary>
    public FitOptions Options => Method.Options;

    /// <summary>The repetitions that the folder holds.</summary>
    public int Repetitions => Statuses.Values.Sum();

    /// <summary>How many fits ended with each status.</summary>
    public IReadOnlyDictionary<FitStatus, int> Statuses { get; internal init; } = new Dictionary<FitStatus, int>();

    /// <summary>The fits that did not converge, which every measure leaves out.</summary>
    public int Failed => Repetitions - Statuses[FitStatus.Converged];

    /// <summary>The converged fits without a standard error.</summary>
    public int MissingStandardErrors { get; internal init; }

    /// <summary>The converged fits whose data lacked a level, which <see cref="AngleRmse"/> leaves out.</summary>
    public int MissingLevels { get; internal init; }

    /// <summary>The fits where the first optimiser failed.</summary>
    public int Fallbacks { get; internal init; }

    /// <summary>The mean estimate of ρ.</summary>
    public Measure? Mean { get; internal init; }

    /// <summary>The mean estimate minus the true ρ.</summary>
    public Measure? Bias { get; internal init; }

    /// <summary>The standard deviation of the estimates.</summary>
    public Measure? StandardDeviation { get; internal init; }

    /// <summary>The root mean squared error of the estimates.</summary>
    public Measure? Rmse { get; internal init; }

    /// <summary>The mean standard error.</summary>
    public Measure? MeanStandardError { get; internal init; }

    /// <summary>The mean standard error minus the standard deviation.</summary>
    public Measure? StandardErrorBias { get; internal init; }

    /// <summary>The share of intervals that hold the true ρ.</summary>
    public Measure? Coverage { get; internal init; }

    /// <summary>The mean length of the intervals.</summary>
    public Measure? IntervalLength { get; internal init; }

    /// <summary>The bias of the point polyserial correlation, with scores 1, 2, 3 and so on.</summary>
    public Measure? PointPolyserialBias { get; internal init; }

    /// <summary>The root mean square of the angle between the estimated and the true θ, in degrees.</summary>
    public Measure? AngleRmse { get; internal init; }

    /// <summary>The name of the generator that drew the data; null for the design's own.</summary>
    public string? Generator { get; }

    /// <summary>
    /// The 2.5%, 25%, 50%, 75% and 97.5% points of the estimates, to 1e-4; empty where there are none.
    /// </summary>
    public IReadOnlyList<double> Quantiles { get; internal init; } = [];

    private FitMethod Method { get; }
}
