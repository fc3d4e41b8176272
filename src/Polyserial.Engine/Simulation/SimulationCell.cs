using Polyserial.Engine.Simulation.Designs;
using Polyserial.Engine.Simulation.Measures;

namespace Polyserial.Engine.Simulation;

/// <summary>A figure estimated from the repetitions.</summary>
/// <param name="Value">The figure.</param>
/// <param name="MonteCarloError">Its standard error from the finite number of repetitions; null with only one.</param>
public readonly record struct Measure(double Value, double? MonteCarloError);

/// <summary>
/// How one way of fitting did in one condition. Measures of the estimate use the converged fits, and those of standard
/// errors and intervals the converged fits that have them. A measure with nothing to go on is null.
/// A questionnaire has a cell for each kind of pair, which averages over its entries, with bias counted away from zero.
/// </summary>
public sealed class SimulationCell
{
    internal SimulationCell(CellTruth truth)
    {
        (Index, Baseline, Kind, Entries) = (truth.Index, truth.Baseline, truth.Kind, truth.Entries.Length);
        (Design, Condition, MethodIndex) = (truth.Design, truth.Condition, truth.MethodIndex);
        (TrueRho, Generator) = (truth.Rho, truth.Generator);
    }

    /// <summary>The cell's number, which the stored repetitions refer to.</summary>
    public int Index { get; }

    /// <summary>The number of the cell that the paired differences are from.</summary>
    public int Baseline { get; }

    /// <summary>How the data was drawn.</summary>
    public SimulationCondition Condition { get; }

    /// <summary>The kind of pair.</summary>
    public PairKind Kind { get; }

    /// <summary>How many pairs of that kind a data set has.</summary>
    public int Entries { get; }

    /// <summary>The true correlation; for a questionnaire, the mean size of the entries'.</summary>
    public double TrueRho { get; }

    /// <summary>The repetitions that the folder holds.</summary>
    public int Repetitions => (int)(Fits / Entries);

    /// <summary>How many fits ended with each status.</summary>
    public IReadOnlyDictionary<FitStatus, long> Statuses { get; internal init; } =
        Enum.GetValues<FitStatus>().ToDictionary(status => status, _ => 0L);

    /// <summary>The fits that did not converge, which every measure leaves out.</summary>
    public long Failed => Fits - Statuses[FitStatus.Converged];

    /// <summary>The converged fits without a standard error or an interval.</summary>
    public long MissingStandardErrors { get; internal init; }

    /// <summary>The converged polyserial fits whose data lacked a level, and so have no angle.</summary>
    public long MissingLevels { get; internal init; }

    /// <summary>The polyserial fits where the first optimiser failed.</summary>
    public long Fallbacks { get; internal init; }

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

    /// <summary>The share of intervals that leave out 0: the power, or at ρ = 0 the size.</summary>
    public Measure? Rejection { get; internal init; }

    /// <summary>The mean absolute error of the estimates.</summary>
    public Measure? MeanAbsoluteError { get; internal init; }

    /// <summary>The bias minus the baseline's, over the fits that converged in both.</summary>
    public Measure? BiasMinusBaseline { get; internal init; }

    /// <summary>The mean squared error minus the baseline's, over the fits that converged in both.</summary>
    public Measure? MseMinusBaseline { get; internal init; }

    /// <summary>The share of a questionnaire's matrices that are complete and positive definite.</summary>
    public Measure? DefiniteShare { get; internal init; }

    /// <summary>The share of the careless rows that screening left out.</summary>
    public Measure? Recall { get; internal init; }

    /// <summary>The share of the honest rows that screening left out.</summary>
    public Measure? FalseFlag { get; internal init; }

    /// <summary>The name of the generator that drew the data; null for the design's own.</summary>
    public string? Generator { get; }

    /// <summary>
    /// The 2.5%, 25%, 50%, 75% and 97.5% points of the estimates, to 1e-4; empty where there are none.
    /// </summary>
    public IReadOnlyList<double> Quantiles { get; internal init; } = [];

    internal SimulationDesign Design { get; }

    internal int MethodIndex { get; }

    internal FitMethod Method => Design.Methods[MethodIndex];

    internal FactorModel Model => Design.Model;

    private long Fits => Statuses.Values.Sum();

    /// <summary>One of the <see cref="CellFields"/>: null, text, a flag, a number or a list of numbers.</summary>
    /// <exception cref="ArgumentException">There is no such field.</exception>
    public object? this[string name] => CellFields.Named(name).Read(this);

    /// <summary>So many fits as a share of the cell's; null where it has none.</summary>
    public double? ShareOf(long count) => Fits == 0 ? null : (double)count / Fits;
}
