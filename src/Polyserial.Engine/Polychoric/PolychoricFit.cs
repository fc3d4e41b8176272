using Polyserial.Engine.Polychoric;

namespace Polyserial.Engine;

/// <summary>One ordinal variable of a polychoric fit.</summary>
public sealed class PolychoricMargin
{
    internal PolychoricMargin() { }

    /// <summary>The values that occur in the complete rows, in order. For a table, they count from 0.</summary>
    public IReadOnlyList<int> Levels { get; internal init; } = [];

    /// <summary>
    /// One fewer than the levels; empty unless the fit is usable. A level that the fit gave up lies between equal
    /// thresholds, or beyond an infinite one.
    /// </summary>
    public IReadOnlyList<double> Thresholds { get; internal init; } = [];

    /// <summary>The standard errors of the thresholds; NaN for an infinite one.</summary>
    public IReadOnlyList<double> ThresholdErrors { get; internal init; } = [];
}

/// <summary>A cell of a table of two ordinal variables, as a polychoric fit saw it.</summary>
/// <param name="FirstLevel">The value of the first variable.</param>
/// <param name="SecondLevel">The value of the second variable.</param>
/// <param name="Observed">The count. Sampling weights are scaled to add up to the number of rows.</param>
/// <param name="Expected">The count that the fitted model expects.</param>
/// <param name="Weight">
/// How much of the count the fit used: 1 for all of it, near 0 where the model rules it out.
/// </param>
public readonly record struct PolychoricCell(
    int FirstLevel,
    int SecondLevel,
    double Observed,
    double Expected,
    double Weight
)
{
    /// <summary>
    /// Observed/Expected − 1, the Pearson residual of Welz, Mair and Alfons: 0 for a perfect fit, −1 for an empty cell,
    /// and infinite for rows that the model rules out.
    /// </summary>
    public double PearsonResidual => Observed > 0 ? (Observed / Expected) - 1 : -1;

    /// <summary>
    /// The cell's share of the Poisson deviance, by which cells can be ranked from the worst-fitting. The expected
    /// count is taken as at least 0.01 in the ratio, so that a lone row in an impossible cell does not outrank a crowd.
    /// </summary>
    public double Deviance =>
        2 * ((Observed > 0 ? Observed * Math.Log(Observed / Math.Max(Expected, 0.01)) : 0) - Observed + Expected);
}

/// <summary>
/// The correlation of two ordinal variables. Read <see cref="Status"/> first; what is not known is null.
/// </summary>
public sealed class PolychoricFit
{
    private readonly TableFit _fit;
    private readonly double[] _covariance;

    internal PolychoricFit(TableFit fit, double[] covariance)
    {
        _fit = fit;
        _covariance = covariance;
        First = MarginOf(fit.Table.First, firstThreshold: 1);
        Second = MarginOf(fit.Table.Second, fit.Table.Rows);
    }

    /// <summary>How the fit ended.</summary>
    public FitStatus Status => _fit.Status;

    /// <summary>Why the fit did not converge, or which levels it gave up.</summary>
    public IReadOnlyList<Warning> Warnings { get; internal init; } = [];

    /// <summary>The number of observations used.</summary>
    public long N => _fit.Table.N;

    /// <summary>The polychoric correlation, where the fit converged, perhaps with unstable thresholds.</summary>
    public double? Rho => _fit.Rho;

    /// <summary>The standard error of ρ: the sandwich, or that of resampled tables where it is unstable.</summary>
    public double? StandardError { get; internal init; }

    /// <summary>
    /// The covariance of ρ, the first variable's thresholds and the second's, row by row. It has NaN for an
    /// infinite threshold, and is empty unless there is a <see cref="StandardError"/>.
    /// </summary>
    public ReadOnlyMemory<double> Covariance => _covariance;

    /// <summary>What the interval and the p-value are made from; null without a standard error.</summary>
    public RhoInference? Inference { get; internal init; }

    /// <summary>The confidence interval for ρ.</summary>
    public Interval? Interval => Inference?.Interval;

    /// <summary>The two-sided p-value for ρ = 0, on the scale of the interval.</summary>
    public double? PValue => Inference?.PValue;

    /// <summary>The minimised loss, which is 0 for a table that the model fits exactly.</summary>
    public double? Objective => Rho is null ? null : _fit.Loss;

    /// <summary>The first variable, whose levels are the table's rows.</summary>
    public PolychoricMargin First { get; }

    /// <summary>The second variable, whose levels are the table's columns.</summary>
    public PolychoricMargin Second { get; }

    /// <summary>The cells of the levels that occur, row by row; empty unless there is a <see cref="Rho"/>.</summary>
    public IReadOnlyList<PolychoricCell> Cells => _fit.Cells;

    /// <summary>The status and ρ, in one line.</summary>
    public override string ToString() => FormattableString.Invariant($"{Status.FieldName()}, rho {Rho:F5}");

    private PolychoricMargin MarginOf(TableSide side, int firstThreshold)
    {
        int[] levels = new int[side.Ranks.Length];
        double[] errors = new double[Rho is null ? 0 : levels.Length - 1];
        for (int k = 0; k < levels.Length; k++)
        {
            levels[k] = side.LevelAt(k);
        }

        for (int k = 0; k < errors.Length; k++)
        {
            errors[k] = _covariance is []
                ? double.NaN
                : Math.Sqrt(_covariance[(firstThreshold + k) * (_fit.Table.Size + 1)]);
        }

        double[] thresholds = Rho is null ? [] : _fit.At.Slice(firstThreshold, errors.Length).ToArray();
        return new() { Levels = levels, Thresholds = thresholds, ThresholdErrors = errors };
    }
}
